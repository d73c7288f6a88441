// The pressure at a few points in time, for an impulse that comes as a plane wave.
import {
  complexArray,
  complexAt,
  polar,
  quotient,
  times,
  type Complex,
} from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { length, pointAt } from '../../geometry/vector.js';
import { coordinateValues, numbered, quantityOf, rowCount } from '../contract/dataset.js';
import { formatFrequency, formatNumber } from '../contract/format.js';
import { tidied } from '../contract/frequency-range.js';
import { directionList } from '../contract/question.js';
import { fourierSums } from './fourier.js';
import { sourceAxis } from './loads.js';
import type { Asked, Observable, Surroundings } from './observable.js';
import { measurePressure } from './pressure.js';
import { crossingTime } from './travel.js';

const USUAL_RATES = [48_000, 96_000, 192_000];
/** Above the highest frequency the spectrum fades out, until this many times that. */
const FADED_AT = 1.5;
const LEAST_FADE = 1.15;
/** The fade rings for about this many of its own periods before each arrival. */
const RINGING_CYCLES = 2.5;
const RINGING_CROSSINGS = 5;

/** In seconds: how long before it reaches the origin the wave can be heard at a point. */
function leadOf(
  { result: { points } }: Asked<'impulseResponses'>,
  { soundSpeed }: Surroundings,
  highest: number,
): number {
  let reach = 0;
  for (let at = 0; at < points.length / 3; at++)
    reach = Math.max(reach, length(pointAt(points, at)));
  return reach / soundSpeed + RINGING_CYCLES / ((FADED_AT - 1) * highest);
}

/** The samples in one period of the frequency step. */
function lengthFor(step: number, highest: number, sampleRate?: number): number {
  const isWhole = (rate: number): boolean => Math.abs(rate / step - Math.round(rate / step)) < 1e-6;
  if (sampleRate !== undefined && (sampleRate < 2 * highest || !isWhole(sampleRate))) {
    throw new InputError(
      `The sample rate must be a multiple of the step of ${formatFrequency(step)}, and twice the highest frequency at least.`,
    );
  }
  const rate =
    sampleRate ?? USUAL_RATES.find((usual) => usual >= 2 * LEAST_FADE * highest && isWhole(usual));
  return rate ? Math.round(rate / step) : 2 * Math.ceil((FADED_AT * highest) / step);
}

export const impulseResponses: Observable<'impulseResponses'> = {
  async measure(factorization, question, options) {
    const measured = await measurePressure(
      factorization,
      question,
      Float64Array.from(question.result.points),
      options,
    );
    if (measured.quantities[0].values.some(Number.isNaN))
      throw new InputError('A point lies inside the body, where it has no impulse response.');
    const { excitation } = question;
    const sources = excitation.kind === 'planeWaves' ? directionList(excitation.directions) : [];
    return { ...measured, axes: [sourceAxis(sources), ...measured.axes.slice(-1)] };
  },

  /** The multiples of the range's own step or, if it has none, of one that leaves time enough. */
  frequencies(question, surroundings, given) {
    if (given.length < 2)
      throw new InputError('Impulse responses need a range of frequencies, such as 200:16kHz:200.');
    const [highest, own] = [given[given.length - 1], tidied(given[1] - given[0])];
    const { sampleRate } = question.result;
    const period =
      2 * leadOf(question, surroundings, highest) + RINGING_CROSSINGS * crossingTime(surroundings);
    const isEven = given.every(
      (frequency, at) => Math.abs(frequency / own - Math.round(given[0] / own) - at) < 1e-6,
    );
    const rate = sampleRate ?? USUAL_RATES[0];
    const step = isEven ? own : rate / 2 ** Math.ceil(Math.log2(rate * period));
    const count = Math.ceil(highest / step - 1e-6);
    lengthFor(step, count * step, sampleRate);
    return Array.from({ length: count }, (_, at) => tidied((at + 1) * step));
  },

  present(dataset, question, surroundings) {
    const frequencies = coordinateValues(dataset, 'frequency');
    const [count, step] = [frequencies.length, frequencies[0]];
    const size = lengthFor(step, count * step, question.result.sampleRate);
    const rate = tidied(size * step);
    const lead = Math.min(
      Math.ceil(rate * leadOf(question, surroundings, count * step)),
      size >> 1,
    );
    const last = Math.max(Math.min(Math.floor(FADED_AT * count), Math.floor(size / 2)), count);
    const { values } = quantityOf(dataset, 'total');
    const traces = rowCount({ axes: dataset.axes.slice(1) });
    const responses = new Float64Array(size * traces);
    let [late, whole] = [0, 0];
    for (let trace = 0; trace < traces; trace++) {
      const solved = (bin: number): Complex => complexAt(values, (bin - 1) * traces + trace);
      const turn = quotient(solved(count), solved(count - 1));
      const spectrumAt = (bin: number): Complex => {
        // The real part is even in the frequency.
        if (bin === 0) return { re: (4 * solved(1).re - solved(2).re) / 3, im: 0 };
        if (bin <= count) return solved(bin);
        const fade = Math.cos(((Math.PI / 2) * (bin - count)) / (last + 1 - count)) ** 2;
        return times(
          solved(count),
          polar(fade, (bin - count) * (Math.atan2(turn.im, turn.re) || 0)),
        );
      };
      const terms = complexArray(last + 1, (bin) =>
        times(
          spectrumAt(bin),
          polar((bin === 0 || 2 * bin === size ? 1 : 2) / size, (2 * Math.PI * bin * lead) / size),
        ),
      );
      const sums = fourierSums(terms, size);
      for (let at = 0; at < size; at++) {
        responses[at * traces + trace] = sums[2 * at];
        whole += sums[2 * at] ** 2;
        if (at >= 0.9 * size) late += sums[2 * at] ** 2;
      }
    }
    const warning = `The impulse responses have not died away within their ${formatNumber(1000 / step)} ms, so their ends wrap round. Take a finer step of frequency.`;
    return {
      ...dataset,
      axes: [
        {
          name: 'time',
          coordinates: [
            numbered(
              'time',
              's',
              Array.from({ length: size }, (_, at) => (at - lead) / rate),
            ),
          ],
        },
        ...dataset.axes.slice(1),
      ],
      quantities: [{ name: 'impulse_response', unit: '', values: responses }],
      warnings: [...dataset.warnings, ...(late > 1e-3 * whole ? [warning] : [])],
    };
  },
};
