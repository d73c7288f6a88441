import {
  addon,
  borrowing,
  type ComplexArray,
  type Equation,
  type QuadraturePlan,
  type Surface,
  type SurfaceNodes,
} from '../../native/addon.js';
import type { Operator } from '../factor/operator.js';
import type { FormulationName } from '../physics/formulation.js';
import { formulationOf } from '../physics/formulations.js';
import type { Problem } from '../problem.js';
import { sharedCopy } from '../shared-arrays.js';
import { createSurface, unknownCount, type Patches } from '../surface/patches.js';
import { isHypersingular } from './coefficients.js';
import { quadraturePlans } from './quadrature-plan.js';

/** All that fixes the matrix. A project keeps it, so that its factors outlive a change of defaults. */
export interface SystemDefinition {
  patches: Patches;
  wavenumber: number;
  formulation: FormulationName;
  coefficients: ComplexArray;
  plans: QuadraturePlan[];
}

/** The discrete integral equation, alive in the addon. Its arrays are shared between threads. */
export interface System extends SystemDefinition {
  surface: Surface;
  equation: Equation;
  operator: Operator;
  unknowns: number;
}

export function formulateSystem(
  patches: Patches & { hasCavity?: boolean },
  problem: Problem,
): System {
  return onSurface(patches, (nodes) => {
    const { wavenumber, formulation, tolerance } = problem;
    const coefficients = formulationOf(problem).coefficients(problem, patches, nodes);
    const plans = quadraturePlans(tolerance, isHypersingular(coefficients), patches.hasCavity);
    return { patches, wavenumber, formulation, coefficients, plans };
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

export function releaseSystem({ surface, equation, operator }: System): void {
  addon().release(operator.handle);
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
    const definition = define(addon().surfaceNodes(surface));
    const { wavenumber, coefficients, plans } = definition;
    const equation = addon().createEquation(surface, wavenumber, coefficients, plans);
    const unknowns = unknownCount(orders);
    return {
      ...definition,
      patches: {
        geometry: { degree: geometry.degree, points: sharedCopy(Float64Array, geometry.points) },
        orders: sharedCopy(Uint8Array, orders),
        regions: sharedCopy(Uint32Array, regions),
      },
      coefficients: sharedCopy(Float64Array, coefficients),
      surface,
      equation,
      operator: { handle: addon().createOperator(equation), unknowns, wavenumber },
      unknowns,
    };
  } catch (error) {
    addon().release(surface);
    throw error;
  }
}
