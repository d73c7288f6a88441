// The echo of a pulse in time, from the response at evenly spaced frequencies.
import { complexArray, complexAt, polar, times, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { coordinateValues, numbered, rowCount } from '../contract/dataset.js';
import { maximumDirections, unitVectors } from '../contract/directions.js';
import { formatCount, formatNumber } from '../contract/format.js';
import { MOST_FREQUENCIES, tidied } from '../contract/frequency-range.js';
import type { Signal } from '../contract/question.js';
import { farFieldValues, measureFarField, sourcesOf } from './far-field.js';
import { fourierSums } from './fourier.js';
import { sourceAxis } from './loads.js';
import type { Asked, Observable, Surroundings } from './observable.js';
import { measurePressure, pointAxis } from './pressure.js';
import { crossingTime, travelPaths } from './travel.js';

/** Frequencies at which the pulse is weaker than this share of its peak are left out. */
const WEAKEST_SHARE = 2e-3;
/** A chirp rises and falls over this share of its length. A tone has a whole raised cosine. */
const CHIRP_TAPER = 0.1;
/** The echo is given this many crossings of the body to die away. */
const RINGING_CROSSINGS = 8;
const SAMPLES_PER_CYCLE = 8;

export function signalAt({ start, stop = start, duration }: Signal, time: number): number {
  const edge = Math.min(time, duration - time) / (duration * (stop === start ? 0.5 : CHIRP_TAPER));
  if (edge <= 0) return 0;
  const cycles = time * (start + ((stop - start) * time) / (2 * duration));
  return Math.sin((Math.PI / 2) * Math.min(edge, 1)) ** 2 * Math.sin(2 * Math.PI * cycles);
}

/** The times between which the echo is given, in seconds from the pulse's start at the origin. */
function windowOf(
  question: Asked<'pulse'>,
  surroundings: Surroundings,
): { start: number; period: number } {
  const { signal, receivers, points = [] } = question.result;
  const sources = sourcesOf(question);
  const axes = receivers
    ? farFieldValues(sources, receivers, new Float64Array()).axes
    : [
        ...(Array.isArray(sources) ? [sourceAxis(sources)] : []),
        pointAxis(Float64Array.from(points)),
      ];
  const delays = travelPaths({ axes }, question.excitation, surroundings.bounds)
    .map((path) => path / surroundings.soundSpeed)
    .sort();
  const crossing = crossingTime(surroundings);
  const lead = crossing + 0.1 * signal.duration;
  const usual = 1.2 * signal.duration + RINGING_CROSSINGS * crossing;
  const period = lead + delays[delays.length - 1] - delays[0] + (signal.window ?? usual);
  return { start: delays[0] - lead, period: 1 / Number((1 / period).toPrecision(3)) };
}

/** ∫ s(t) exp(iωt) dt over the period, at each multiple of 1 / period. */
function spectrumOf(signal: Signal, period: number): Complex[] {
  const top = Math.max(signal.start, signal.stop ?? 0) + 60 / signal.duration;
  const size = Math.ceil(4 * top * period);
  if (size > 200 * MOST_FREQUENCIES) throw tooLong();
  const sums = fourierSums(
    complexArray(size, (at) => ({ re: signalAt(signal, (at * period) / size) / size, im: 0 })),
    size,
  );
  return Array.from({ length: Math.ceil(top * period) }, (_, bin) => ({
    re: sums[2 * bin],
    im: -sums[2 * bin + 1],
  }));
}

function tooLong(): InputError {
  return new InputError(
    `The pulse needs over ${formatCount(MOST_FREQUENCIES)} frequencies. Shorten it, or its window.`,
  );
}

export const pulse: Observable<'pulse'> = {
  async measure(factorization, question, options) {
    const { receivers, points = [] } = question.result;
    if (receivers) return measureFarField(factorization, question, { receivers }, options);
    const measured = await measurePressure(
      factorization,
      question,
      Float64Array.from(points),
      options,
    );
    return { ...measured, quantities: measured.quantities.slice(0, 1) };
  },

  frequencies(question, surroundings) {
    const { period } = windowOf(question, surroundings);
    const sizes = spectrumOf(question.result.signal, period).map(({ re, im }) =>
      Math.hypot(re, im),
    );
    const least = WEAKEST_SHARE * sizes.reduce((a, b) => Math.max(a, b));
    const [first, last] = [
      Math.max(
        sizes.findIndex((size) => size > least),
        1,
      ),
      sizes.findLastIndex((size) => size > least),
    ];
    if (last - first >= MOST_FREQUENCIES) throw tooLong();
    const { receivers, points = [] } = question.result;
    const sources = sourcesOf(question);
    const traces =
      ((receivers ? unitVectors(receivers) : points).length / 3) *
      (Array.isArray(sources) ? sources.length : 1);
    if (traces * SAMPLES_PER_CYCLE * last > maximumDirections)
      throw new InputError(
        `The echoes would have over ${formatCount(maximumDirections)} rows. Ask for fewer receivers.`,
      );
    return Array.from({ length: last - first + 1 }, (_, at) => tidied((first + at) / period));
  },

  present(dataset, question, surroundings) {
    const { start, period } = windowOf(question, surroundings);
    const spectrum = spectrumOf(question.result.signal, period);
    const bins = Array.from(coordinateValues(dataset, 'frequency'), (frequency) =>
      Math.round(frequency * period),
    );
    const [{ values, errors }] = dataset.quantities;
    const [traces, size] = [
      rowCount({ axes: dataset.axes.slice(1) }),
      SAMPLES_PER_CYCLE * bins[bins.length - 1],
    ];
    const [echo, envelope, bounds] = [0, 1, 2].map(() => new Float64Array(size * traces));
    let leftOver = 0;
    for (let trace = 0; trace < traces; trace++) {
      const terms = new Float64Array(2 * (bins[bins.length - 1] + 1));
      let squaredError = 0;
      bins.forEach((bin, row) => {
        const weight = times(spectrum[bin], polar(2, (-2 * Math.PI * bin * start) / period));
        const { re, im } = times(weight, complexAt(values, row * traces + trace));
        terms.set([re, im], 2 * bin);
        squaredError +=
          (Math.hypot(weight.re, weight.im) * (errors?.[row * traces + trace] ?? 0)) ** 2;
      });
      const analytic = fourierSums(terms, size);
      const sizes = new Float64Array(size).map((_, at) =>
        Math.hypot(analytic[2 * at], analytic[2 * at + 1]),
      );
      const peak = sizes.reduce((a, b) => Math.max(a, b));
      // What still sounds at the end of the window wraps round to its start.
      const tail = sizes.subarray(Math.floor(0.95 * size)).reduce((a, b) => Math.max(a, b));
      const relative = Math.sqrt(squaredError) / Math.hypot(...terms);
      if (peak > 0) leftOver = Math.max(leftOver, tail / peak);
      sizes.forEach((each, at) => {
        [echo[at * traces + trace], envelope[at * traces + trace]] = [analytic[2 * at], each];
        bounds[at * traces + trace] = (relative + WEAKEST_SHARE) * peak + tail;
      });
    }
    const unit = question.result.receivers ? 'Pa·m' : 'Pa';
    const warning = `The echo still has ${formatNumber(100 * leftOver, 2)} % of its peak at the end of its window of ${formatNumber(period)} s. Give the pulse a longer window.`;
    const moments = Array.from({ length: size }, (_, at) => tidied(start + (at * period) / size));
    return {
      ...dataset,
      axes: [
        { name: 'time', coordinates: [numbered('time', 's', moments)] },
        ...dataset.axes.slice(1),
      ],
      quantities: [
        { name: 'echo', unit, values: echo, errors: errors && bounds },
        { name: 'envelope', unit, values: envelope },
      ],
      warnings: [
        ...dataset.warnings,
        ...(leftOver > (dataset.check?.accuracy ?? 0.01) ? [warning] : []),
      ],
    };
  },
};
