// What one box costs.
import type { Constants } from './constants.js';

export interface BoxSetting {
  /** Active unknowns. */
  own: number;
  /** k times the side of the box. */
  waves: number;
  /** The standard deviation of its normals: 0 on a plane, 1 for both sides of a plate. */
  bend: number;
  /** The surface in its shell of boxes, in faces of one. Unset if a proxy sphere stands for that. */
  fillAround?: number;
}

export interface BoxSizes {
  /** Unknowns of the box, and of those that touch it. */
  own: number;
  near: number;
  /** The number of its own unknowns that are left. */
  skeleton: number;
  /** The digits of its threshold. */
  digits: number;
  /** The number of boxes like it. */
  count: number;
}

export interface BoxCost {
  /** The entries of its step of the factors. */
  entries: number;
  /** On one core, in single precision. */
  seconds: number;
}

/** Up to this many unknowns the root has no blocks of low rank. */
const LARGEST_DENSE_ROOT = 2000;

/** `fullShell` is the surface that sees a box from every side, and `knee` is how sharply the skeleton goes over from all of the unknowns to the rank. */
export function skeletonSize(
  { own, waves, bend, fillAround }: BoxSetting,
  digits: number,
  fit: Constants,
): number {
  const smooth =
    digits *
    (fit.rankPerDigit * digits + fit.rankPerWave * waves) *
    (1 + fit.bendGain * bend ** fit.bendPower);
  const rank =
    fillAround === undefined
      ? smooth + fit.proxyRank * waves ** 2
      : (fit.trueRowsShare * smooth + fit.trueRowsRank * bend * waves ** 2) *
        Math.min(fillAround / fit.fullShell, 1);
  return own / (1 + (own / Math.max(rank, 1)) ** fit.knee) ** (1 / fit.knee);
}

export function boxCost({ own, near, skeleton, digits, count }: BoxSizes, fit: Constants): BoxCost {
  const redundant = own - skeleton;
  return {
    entries:
      count *
      redundant *
      (fit.ownEntries * own + (fit.nearEntries * near + fit.leastEntries) * digits),
    seconds:
      count *
      (fit.ownSeconds * own ** 3 + fit.nearSeconds * near ** 2 * Math.sqrt(redundant) * digits),
  };
}

export function rootCost(size: number, fit: Constants): BoxCost {
  return {
    entries: size ** 2 * Math.min(1, (LARGEST_DENSE_ROOT / size) ** fit.rootPower),
    seconds: size ** 2 * (fit.rootSeconds + fit.rootCubedSeconds * size),
  };
}
