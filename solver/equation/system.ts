import {
  addon,
  borrowing,
  type ComplexArray,
  type Equation,
  type QuadraturePlan,
  type Surface,
  type SurfaceNodes,
} from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';
import { wavenumberOf, type Settings } from '../settings.js';
import { sharedCopy } from '../shared-arrays.js';
import { createSurface, unknownCount, type Patches } from '../surface/patches.js';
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
 * The share of the density that the far field comes from. A rigid body far smaller than the
 * wavelength scatters only (ka)², as a difference of terms of size ka.
 */
export function signalShare(settings: Settings, area: number): number {
  const isSoft = settings.boundary === 'soft' && !settings.regionBoundaries?.length;
  return isSoft ? 1 : Math.min(wavenumberOf(settings) * equivalentRadius(area), 1);
}

/** The residual that the far field needs. */
export function workingTolerance(settings: Settings, area: number): number {
  return Math.max(
    settings.tolerance * signalShare(settings, area),
    Math.min(settings.tolerance, 1e-11),
  );
}

export function formulateSystem(
  patches: Patches & { hasCavity?: boolean },
  settings: Settings,
  regionNames: string[],
): System {
  return onSurface(patches, (nodes) => {
    const accuracy = workingTolerance(settings, sum(nodes.weights));
    const wavenumber = wavenumberOf(settings);
    const coefficients = formulate(
      wavenumber,
      regionConditions(settings, regionNames),
      patches,
      nodes,
    );
    return {
      patches,
      wavenumber,
      coefficients,
      plans: quadraturePlans(accuracy, !isCombinedField(coefficients), patches.hasCavity),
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

export function onSurface(
  patches: Patches,
  define: (nodes: SurfaceNodes) => SystemDefinition,
): System {
  const { geometry, orders, regions } = patches;
  const surface = createSurface(patches);
  try {
    const { wavenumber, coefficients, plans } = define(addon().surfaceNodes(surface));
    return {
      patches: {
        geometry: { degree: geometry.degree, points: sharedCopy(Float64Array, geometry.points) },
        orders: sharedCopy(Uint8Array, orders),
        regions: sharedCopy(Uint32Array, regions),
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
