// What the frequencies outside its band would add to the echo of a pulse.
import type { ComplexArray } from '../../native/addon.js';
import { moduli } from '../../solver/check/value-errors.js';
import { countOf, modulusAt, type Quantity } from '../contract/dataset.js';
import type { Signal } from '../contract/question.js';
import { fourierSums, powerOfTwo } from './fourier.js';
import type { Band } from './pulse-timing.js';
import { largest } from './time-window.js';

/** A response that rises to the top goes on rising, at most by this power, as a small body's does. */
const STEEPEST = 2;
/** Then the terms fall only as 1 / f², and those past the end of the spectrum add up to a quarter. */
const STEEP_MARGIN = 1.25;

/** Peaks in time. */
export interface Omission {
  below: number;
  above: number;
  omitted: number;
}

function peakOf(terms: ComplexArray): number {
  return largest(moduli(fourierSums(powerOfTwo(terms.length))(terms)));
}

/** By trace. Past each end the response is taken as its largest within 1 / duration of that end. */
export function omissionsOf(
  measured: Quantity,
  { duration }: Signal,
  { period, first, last }: Band,
  spectrum: ComplexArray,
): Omission[] {
  const low = peakOf(spectrum.subarray(2, 2 * first));
  const [flat, steep] = [0, STEEPEST].map((power) =>
    peakOf(
      spectrum.subarray(2 * last + 2).map((part, at) => part * (1 + (at >> 1) / last) ** power),
    ),
  );
  const [rows, edge] = [last - first + 1, Math.ceil(period / duration)];
  const halfway = Math.max(Math.round(last / 2), first);
  const traces = countOf(measured) / rows;
  return Array.from({ length: traces }, (_, trace) => {
    const sizes = new Float64Array(rows).map((_, row) => modulusAt(measured, row * traces + trace));
    const top = largest(sizes.subarray(-edge));
    const power =
      Math.log(top / largest(sizes.subarray(0, halfway - first + 1))) / Math.log(last / halfway);
    const steepness = Math.min(Math.max(power / STEEPEST || 0, 0), 1);
    const below = low * largest(sizes.subarray(0, edge));
    const above = top * flat ** (1 - steepness) * (STEEP_MARGIN * steep) ** steepness;
    return { below, above, omitted: below + above };
  });
}
