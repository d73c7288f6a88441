import {
  addon,
  borrowing,
  type ComplexArray,
  type Equation,
  type QuadraturePlan,
  type Surface,
} from '../../native/addon.js';
import { sum } from '../mesh/measure.js';
import { wavenumberOf, type Settings } from '../settings.js';
import { sharedCopy } from '../shared-arrays.js';
import { createSurface, sumByPatch, unknownCount, type Patches } from '../surface/patches.js';
import { regionConditions } from './conditions.js';
import { equivalentRadius, formulate, isCombinedField } from './formulation.js';
import { quadraturePlans } from './quadrature-plan.js';

/** All that fixes the matrix. A project keeps it, so that its factors outlive a change of defaults. */
export interface SystemDefinition {
  patches: Patches;
  wavenumber: number;
  coefficients: ComplexArray;
  plans: QuadraturePlan[];
}

/** The discrete integral equation, alive in the addon. Its arrays are shared between threads. */
export interface System extends SystemDefinition {
  surface: Surface;
  equation: Equation;
  unknowns: number;
}

/**
 * The residual that the far field needs. A rigid body far smaller than the wavelength scatters
 * only (ka)², as a difference of terms of size ka, so there it falls in proportion to ka.
 */
export function workingTolerance(settings: Settings, area: number): number {
  const size = wavenumberOf(settings) * equivalentRadius(area);
  const share =
    settings.boundary === 'soft' && !settings.regionBoundaries?.length ? 1 : Math.min(size, 1);
  return Math.max(settings.tolerance * share, Math.min(settings.tolerance, 1e-11));
}

export function formulateSystem(
  patches: Patches,
  settings: Settings,
  regionNames: string[],
): System {
  return onSurface(patches, (surface) => {
    const areas = sumByPatch(patches.orders, addon().surfaceNodes(surface).weights);
    const accuracy = workingTolerance(settings, sum(areas));
    const wavenumber = wavenumberOf(settings);
    const coefficients = formulate(
      wavenumber,
      regionConditions(settings, regionNames),
      patches,
      areas,
    );
    return {
      patches,
      wavenumber,
      coefficients,
      plans: quadraturePlans(accuracy, !isCombinedField(coefficients)),
    };
  });
}

export function restoreSystem(definition: SystemDefinition): System {
  return onSurface(definition.patches, () => definition);
}

/** Lends `use` another kernel on the same surface. */
export function withCoefficients<Result>(
  { surface, wavenumber, plans }: System,
  coefficients: ComplexArray,
  use: (equation: Equation) => Result,
): Result {
  return borrowing(addon().createEquation(surface, wavenumber, coefficients, plans), use);
}

export function releaseSystem({ surface, equation }: System): void {
  addon().release(equation);
  addon().release(surface);
}

function onSurface(patches: Patches, define: (surface: Surface) => SystemDefinition): System {
  const { geometry, orders, regions, edgeError } = patches;
  const surface = createSurface(patches);
  try {
    const { wavenumber, coefficients, plans } = define(surface);
    return {
      patches: {
        geometry: { degree: geometry.degree, points: sharedCopy(Float64Array, geometry.points) },
        orders: sharedCopy(Uint8Array, orders),
        regions: sharedCopy(Uint32Array, regions),
        edgeError,
      },
      wavenumber,
      coefficients: sharedCopy(Float64Array, coefficients),
      plans,
      surface,
      equation: addon().createEquation(surface, wavenumber, coefficients, plans),
      unknowns: unknownCount(orders),
    };
  } catch (error) {
    addon().release(surface);
    throw error;
  }
}
