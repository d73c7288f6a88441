import { complexArray } from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import { addon } from '../../native/addon.js';
import { NOTHING, ONE, ZERO } from '../equation/coefficients.js';
import { quadraturePlans } from '../equation/quadrature-plan.js';
import { changedDomain, withDomains } from '../equation/system.js';
import { wallBefore, wallsIn } from '../layout/arrangement.js';
import type { Solver } from './solve.js';

/** Shares under the first are inside the body, and over the second in the fluid. */
export const INSIDE = 0.07;
export const OUTSIDE = 0.97;

/** For each point: the domain that has most of the space around it, and that share. */
export interface Immersion {
  shares: Float64Array;
  domains: Uint32Array;
}

export function immersion(solver: Solver, points: Float64Array): Immersion {
  const [shares, domains] = [
    new Float64Array(points.length / 3),
    new Uint32Array(points.length / 3),
  ];
  solver.system.domains.forEach((_, domain) =>
    sharesOf(solver, domain, points).forEach((share, point) => {
      if (share > shares[point]) [shares[point], domains[point]] = [share, domain];
    }),
  );
  return { shares, domains };
}

/**
 * 1 in a domain, 0 out of it, and ½ on a smooth part of its surface. It is the static double layer
 * of a unit density, so it agrees with the patches however close a point is. `only` chooses patches.
 */
export function sharesOf(
  { system, team }: Solver,
  domain: number,
  points: Float64Array,
  only?: Set<number>,
): Float64Array {
  const { arrangement, patches } = system;
  const { weights } = addon().surfaceNodes(system.surface);
  const unit = complexArray(system.unknowns, (node) => ({ re: Math.sqrt(weights[node]), im: 0 }));
  const double = changedDomain(system.domains[domain], (_, side, patch) =>
    arrangement.zones[patches.regions[patch]].isSecond || only?.has(patch) === false
      ? NOTHING
      : { ...NOTHING, a: ONE, d: { re: side, im: 0 } },
  );
  // Every image closes the surface, whatever sign it has for sound.
  const still = {
    ...double,
    wavenumber: ZERO,
    mirrors: double.mirrors.map((value, at) => (at % 3 === 2 ? 1 : value)),
  };
  const layer = withDomains(
    { ...system, plans: quadraturePlans(1e-4, false) },
    [still],
    ({ equation }) => addon().evaluateField(equation, team, points, unit, 1e-4),
  );
  const open = Number(domain === 0 && !arrangement.isInterior);
  return new Float64Array(points.length / 3).map((_, point) =>
    wallBefore(wallsIn(arrangement, domain), pointAt(points, point)) ? 0 : open + layer[2 * point],
  );
}
