import { addon } from '../../native/addon.js';
import { complexArray } from '../../common/complex.js';
import { ONE, packCoefficients, ZERO } from '../equation/coefficients.js';
import { quadraturePlans } from '../equation/quadrature-plan.js';
import { withCoefficients } from '../equation/system.js';
import type { Solver } from './solve.js';

/** Shares under the first are inside the body, and over the second in the fluid. */
export const INSIDE = 0.07;
export const OUTSIDE = 0.97;

/**
 * The share of fluid around each point: 1, 0, or ½ on a smooth part of the surface. It is 1 plus
 * the static double layer of a unit density, so it agrees with the patches however close a point is.
 */
export function immersion({ system, team }: Solver, points: Float64Array): Float64Array {
  const { weights } = addon().surfaceNodes(system.surface);
  const unit = complexArray(system.unknowns, (node) => ({ re: Math.sqrt(weights[node]), im: 0 }));
  const double = packCoefficients(system.patches.orders.length, () => ({
    a: ONE,
    b: ZERO,
    c: ZERO,
    d: ONE,
    jump: ZERO,
  }));
  const still = { ...system, wavenumber: 0, plans: quadraturePlans(1e-4, false) };
  const layer = withCoefficients(still, double, (equation) =>
    addon().evaluateField(equation, team, points, unit, 1e-4),
  );
  return new Float64Array(points.length / 3).map((_, point) => 1 + layer[2 * point]);
}
