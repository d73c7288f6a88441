// Which patches to refine: the dual-weighted residual (Becker and Rannacher, 2001).
import type { ComplexArray } from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';
import { firstNodes } from '../surface/patches.js';

/** The transposed solution lacks the finest detail, which this share of ‖z‖ ‖r‖ stands in for. */
const DETAIL_SHARE = 0.1;

/**
 * Each patch's part in the change of the values. That change is Σ z r, where r is the residual and
 * z solves the transposed equation for the values.
 */
export function contributions(
  orders: Uint8Array,
  duals: ComplexArray[],
  residuals: ComplexArray[],
): Float64Array {
  const firsts = firstNodes(orders);
  const parts = new Float64Array(orders.length);
  duals.forEach((z, index) => {
    const r = residuals[index];
    for (let patch = 0; patch < orders.length; patch++) {
      let [re, im, zz, rr] = [0, 0, 0, 0];
      for (let at = 2 * firsts[patch]; at < 2 * firsts[patch + 1]; at += 2) {
        re += z[at] * r[at] - z[at + 1] * r[at + 1];
        im += z[at] * r[at + 1] + z[at + 1] * r[at];
        zz += z[at] ** 2 + z[at + 1] ** 2;
        rr += r[at] ** 2 + r[at + 1] ** 2;
      }
      parts[patch] += Math.hypot(re, im) + DETAIL_SHARE * Math.sqrt(zz * rr);
    }
  });
  return parts;
}

/** Marks the largest parts, until those that are left hold no more than `spared` of the sum. */
export function markLargest(parts: Float64Array, spared: number): Uint8Array {
  let allowance = spared * sum(parts);
  const least = parts.toSorted().find((part) => (allowance -= part) < 0) ?? 0;
  // Patches that are alike by symmetry are treated alike.
  return Uint8Array.from(parts, (part) => Number(part >= 0.99 * least));
}
