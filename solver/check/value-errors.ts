// From the change between two levels to an error for each value, and to one figure for them all.
import type { ComplexArray } from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';

/**
 * A level's error over its change from the level before. Errors that fall by a ratio r leave
 * r / (1 − r) of the change; the slowest that a level allows is about 0.4.
 */
const ERROR_PER_CHANGE = 0.7;
/** One value's change may vanish by chance, so it borrows this much of the median change. */
const BORROWED_SHARE = 1;

/** The values that were asked for, from one solution. */
export interface Observation {
  values: ComplexArray;
  /** What each value's error is relative to: see lobes.ts. */
  scales: Float64Array;
  /** Each value's share of a field, such as its area. Without them, all count alike. */
  weights?: Float64Array;
}

export function moduli(values: ComplexArray): Float64Array {
  return new Float64Array(values.length / 2).map((_, at) =>
    Math.hypot(values[2 * at], values[2 * at + 1]),
  );
}

/** What is left in a level that changed the values by this much. `noise` is relative. */
export function errorsAfter(
  changes: Float64Array,
  scales: Float64Array,
  noise: number,
): Float64Array {
  const typical = median(relative(changes, scales).filter((change) => change > 0));
  return changes.map(
    (change, at) =>
      ERROR_PER_CHANGE * Math.hypot(change, BORROWED_SHARE * typical * scales[at]) +
      noise * scales[at],
  );
}

/**
 * The relative error that every value meets or, given weights, all but a hundredth of a surface.
 * A field is singular at an edge, where some must miss.
 */
export function overallError(
  errors: Float64Array,
  scales: Float64Array,
  weights?: Float64Array,
): number {
  const ratios = relative(errors, scales);
  if (!weights) return ratios.reduce((worst, ratio) => (ratio > worst ? ratio : worst), 0);
  let spared = 0.01 * sum(weights);
  const worstFirst = [...ratios.keys()].sort((a, b) => ratios[b] - ratios[a]);
  return ratios[worstFirst.find((at) => (spared -= weights[at]) < 0) ?? 0];
}

export function median(values: Float64Array): number {
  return values.length > 0 ? values.toSorted()[values.length >> 1] : 0;
}

function relative(errors: Float64Array, scales: Float64Array): Float64Array {
  return errors.map((error, at) => (scales[at] > 0 ? error / scales[at] : 0));
}
