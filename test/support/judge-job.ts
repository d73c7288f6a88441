// Compares the table of a generated job with its closed form.
import { complexAt, modulus, polar, times, type Complex } from '../../common/complex.js';
import { gaussLegendre } from '../../geometry/measure.js';
import { coordinateValues, quantityOf, type Dataset } from '../../main/contract/dataset.js';

import { minus, plus, real } from './exact-layers.js';
import type { GeneratedJob } from './generated-jobs.js';

/** A value in a null is judged against this share of the largest one at its frequency. */
const NULL_SHARE = 0.2;

/** The worst relative error of any value. */
export function errorOf(job: GeneratedJob, dataset: Dataset): number {
  const [{ result }] = job.study.questions;
  if (result.kind === 'pulse') return errorInTime(job, result.signal, dataset);
  const quantity = quantityOf(dataset, job.quantity);
  const [lows, highs] = ['band_low', 'band_high'].map((name) => coordinateValues(dataset, name));
  const errors = [...coordinateValues(dataset, 'frequency')].flatMap((frequency, at) => {
    const right = job.study.bands ? meanOver(job, lows[at], highs[at]) : job.exact(frequency);
    const least = NULL_SHARE * Math.max(...right.map(modulus));
    return right.map((value, row) => {
      const place = at * right.length + row;
      const own = quantity.values[place];
      const found = quantity.isComplex
        ? complexAt(quantity.values, place)
        : real(quantity.unit === 'dB' ? 10 ** (own / 10) : own);
      return modulus(minus(found, value)) / Math.max(modulus(value), least);
    });
  });
  return Math.max(...errors);
}

function meanOver(
  { exact, corners = [], samples = 400, fromBand }: GeneratedJob,
  low: number,
  high: number,
): Complex[] {
  const even = Array.from(
    { length: samples / 4 + 1 },
    (_, at) => low + ((high - low) * 4 * at) / samples,
  );
  const ends = [...even, ...corners.filter((each) => each > low && each < high)].sort(
    (a, b) => a - b,
  );
  const sums: number[] = [];
  ends.slice(1).forEach((end, at) => {
    const step = end - ends[at];
    for (const [node, weight] of gaussLegendre(4))
      exact(ends[at] + node * step).forEach((value, row) => {
        sums[row] = (sums[row] ?? 0) + (weight * step * modulus(value) ** 2) / (high - low);
      });
  });
  const means = sums.map(Math.sqrt);
  return (fromBand?.(means) ?? means).map(real);
}

/** A tone under a raised cosine. */
const toneAt = ({ start, duration }, time: number) =>
  Math.sin((Math.PI * time) / duration) ** 2 * Math.sin(2 * Math.PI * start * time);

/** Against the Fourier integral, in steps so fine that nothing wraps round. Relative to each trace's peak. */
function errorInTime({ exact }: GeneratedJob, signal, dataset: Dataset): number {
  const moments = [...coordinateValues(dataset, 'time')];
  const step = 1 / (4 * (moments[moments.length - 1] - moments[0]));
  const instants = Array.from({ length: 400 }, (_, at) => (signal.duration * (at + 0.5)) / 400);
  const count = Math.ceil((signal.start + 8 / signal.duration) / step);
  const terms = Array.from({ length: count }, (_, at) => {
    const frequency = (at + 0.5) * step;
    const spectrum = instants
      .map((time) =>
        polar((toneAt(signal, time) * signal.duration) / 400, 2 * Math.PI * frequency * time),
      )
      .reduce(plus);
    // The series lose their digits far below the pulse's own band.
    const isHeard = frequency > 0.02 * signal.start;
    return {
      frequency,
      values: isHeard ? exact(frequency).map((value) => times(value, spectrum)) : [],
    };
  }).filter(({ values }) => values.length > 0);
  const [{ values }] = dataset.quantities;
  const traces = terms[0].values.length;
  const errors = Array.from({ length: traces }, (_, trace) => {
    const right = moments.map((time) =>
      terms.reduce(
        (sum, term) =>
          sum + times(term.values[trace], polar(2 * step, -2 * Math.PI * term.frequency * time)).re,
        0,
      ),
    );
    const misses = right.map((value, at) => Math.abs(values[at * traces + trace] - value));
    return Math.max(...misses) / Math.max(...right.map(Math.abs));
  });
  return Math.max(...errors);
}
