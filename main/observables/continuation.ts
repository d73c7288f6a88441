// Continues a spectrum by linear prediction, so that each arrival in it keeps its own time.
import { addMultiple, innerProduct, joined, norm, scaled } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';

const MOST_POLES = 16;
/** What is left under this share is the noise of the solves. */
const LEAST_RESIDUAL = 1e-4;

/** The `count` values that follow, by Burg's lattice, none of whose poles grows. */
export function continuation(values: ComplexArray, count: number): ComplexArray {
  const mostPoles = Math.min(Math.max(Math.floor(values.length / 6), 1), MOST_POLES);
  const least = LEAST_RESIDUAL * norm(values);
  let [forward, backward]: ComplexArray[] = [values, values];
  let filter: ComplexArray = Float64Array.of(1, 0);
  while (filter.length / 2 <= mostPoles && forward.length > 2 && norm(forward) > least) {
    const [ahead, behind] = [forward.slice(2), backward.slice(0, -2)];
    const energy = norm(ahead) ** 2 + norm(behind) ** 2;
    const reflection = scaled(innerProduct(behind, ahead), -2 / energy);
    [forward, backward] = [ahead.slice(), behind.slice()];
    addMultiple(forward, reflection, behind);
    addMultiple(backward, { re: reflection.re, im: -reflection.im }, ahead);
    filter = joined([filter, new Float64Array(2)]);
    // The conjugate of the filter, in reverse.
    const mirrored = filter.map((_, at, own) =>
      at % 2 ? -own[own.length - at] : own[own.length - at - 2],
    );
    addMultiple(filter, reflection, mirrored);
  }
  const all = joined([values, new Float64Array(2 * count)]);
  for (let at = values.length; at < all.length; at += 2)
    for (let lag = 2; lag < filter.length; lag += 2) {
      all[at] -= filter[lag] * all[at - lag] - filter[lag + 1] * all[at - lag + 1];
      all[at + 1] -= filter[lag] * all[at - lag + 1] + filter[lag + 1] * all[at - lag];
    }
  return all.slice(values.length);
}
