// Chooses the factors' tolerance from the job, where the user left it open.
import type { Body } from '../geometry/mesh.js';
import type { Arrangement } from './layout/arrangement.js';
import { copyCount } from './layout/copies.js';
import { hasOwnTolerance, wavenumberOf, type Settings } from './settings.js';
import type { Discretization } from './surface/discretize.js';
import { unknownCount } from './surface/patches.js';
import { hasStructure } from './equation/conditions.js';

/** Factors that only precondition are this much looser. The error of looser ones would pass for that of the patches. */
export const MOST_UNPOLISHED = 10;
/** From this many nodes up it pays to take that error out with a product, and to go this much looser. */
const [FEWEST_POLISHED, POLISHED_LOOSENESS] = [12_000, 60];
/** Up to this k √area a body factors in seconds, and keeps the usual tolerance. */
const LARGEST_TIGHT = 60;
/** At this looseness the compression adds about a tenth of the accuracy to a typical echo. */
const MOST_LOOSENESS = 8;
/** For the factors of a damped cavity that serve once. The wave that it passes is faint. */
const DAMPED_LOOSENESS = 3;
const LOOSEST = 1e-2;

/** Factors that serve once are first made as if a shallow cavity were none. See `mayAmplify` for the test of that. */
export function countsAsCavity(
  { hasCavity, isShallow }: Pick<Discretization, 'hasCavity' | 'isShallow'>,
  isSingleUse: boolean,
): boolean {
  return hasCavity && !(isShallow && isSingleUse);
}

/**
 * How many times looser than the settings' tolerance the factors may be. `isSingleUse` says that a few
 * loads will each be corrected, and that the factors then go.
 */
export function looseness(
  body: Body,
  settings: Settings,
  {
    hasCavity,
    isShallow,
    arrangement,
    orders,
  }: Pick<Discretization, 'hasCavity'> & {
    isShallow?: boolean;
    orders?: Uint8Array;
    arrangement: Arrangement;
  },
  isSingleUse = false,
): number {
  // A cavity, a fluid or a structure amplifies the error of the factors.
  if (hasOwnTolerance(settings) || hasCavity || hasStructure(settings)) return 1;
  if (arrangement.fillers.length > 1) return isShallow && isSingleUse ? DAMPED_LOOSENESS : 1;
  const size = (wavenumberOf(settings) * Math.sqrt(body.report.area)) / LARGEST_TIGHT;
  const isPolished = !!orders && unknownCount(orders) / copyCount(arrangement) >= FEWEST_POLISHED;
  const forOneUse = isPolished ? POLISHED_LOOSENESS : MOST_UNPOLISHED;
  const wanted = isSingleUse ? forOneUse : Math.min(Math.floor(size ** 2), MOST_LOOSENESS);
  return Math.max(Math.min(wanted, LOOSEST / settings.tolerance), 1);
}
