// The echo of a pulse in time, from the response at evenly spaced frequencies.
import { complexAt, modulus, norm, polar, times, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import type { ComplexArray } from '../../native/addon.js';
import { moduli } from '../../solver/check/value-errors.js';
import { incidentPressure } from '../../solver/field/incident.js';
import {
  coordinateValues,
  rowCount,
  timeAxis,
  type Dataset,
  type Quantity,
} from '../contract/dataset.js';
import { formatNumber } from '../contract/format.js';
import { tidied } from '../contract/frequency-range.js';
import type { Span } from './arrivals.js';
import { farFieldReading } from './far-field.js';
import { fourierSums } from './fourier.js';
import { incidentLoads } from './loads.js';
import type { Asked, Observable, Surroundings } from './observable.js';
import { omissionsOf, type Omission } from './omission.js';
import { pressureReading } from './pressure.js';
import {
  doubled,
  firstBand,
  frequenciesIn,
  longEnough,
  objectionTo,
  samplesIn,
  shownSamples,
  timingOf,
  type Band,
  type Timing,
} from './pulse-timing.js';
import { binCount, SKIRT, spectrumOf } from './signal.js';
import {
  judge,
  largest,
  mayDieAway,
  offsetOf,
  quietSamples,
  requireDamping,
  stepError,
  verdictInTime,
  type Trace,
} from './time-window.js';
import { wavenumberIn } from '../../solver/boundaries/fluid.js';

/** A band widens by this share of itself at a time, and up to this many times its first top. */
const [WIDENING, WIDEST] = [0.2, 4];

interface Echo extends Trace, Omission {
  /** Analytic, over one period from the timing's start. */
  samples: ComplexArray;
}

function bandOf(dataset: Dataset, timing: Timing): Band {
  const frequencies = coordinateValues(dataset, 'frequency');
  const doublings = Math.round(-Math.log2((frequencies[1] - frequencies[0]) * timing.basePeriod));
  const period = timing.basePeriod * 2 ** doublings;
  const first = Math.round(frequencies[0] * period);
  return { period, first, last: first + frequencies.length - 1 };
}

/** The pulse's terms in a band, for samples that begin at `start`. */
function weightsOf(
  spectrum: ComplexArray,
  { period, first, last }: Band,
  start: number,
): Complex[] {
  return Array.from({ length: last - first + 1 }, (_, row) =>
    times(
      complexAt(spectrum, first + row),
      polar(1, (-2 * Math.PI * (first + row) * start) / period),
    ),
  );
}

function termsOf(band: Band, weights: Complex[], valueAt: (row: number) => Complex): ComplexArray {
  const terms = new Float64Array(2 * (band.last + 1));
  weights.forEach((weight, row) => {
    const { re, im } = times(weight, valueAt(row));
    terms.set([re, im], 2 * (band.first + row));
  });
  return terms;
}

function echoesOf(
  dataset: Dataset,
  { result: { signal } }: Asked<'pulse'>,
  timing: Timing,
): Echo[] {
  const band = bandOf(dataset, timing);
  const { period, first } = band;
  const spectrum = spectrumOf(signal, period);
  const weights = weightsOf(spectrum, band, timing.start);
  const omissions = omissionsOf(dataset.quantities[0], signal, band, spectrum);
  const size = samplesIn(band);
  const sums = fourierSums(size);
  const quiet = quietSamples(size, timing.busy / period);
  // Over less than the pulse, a slow ringing would be taken for an offset.
  const hasOffset = first === 1 && ((quiet[1] - quiet[0]) * period) / size > signal.duration;
  const [{ values, errors }] = dataset.quantities;
  const count = rowCount({ axes: dataset.axes.slice(1) });
  return Array.from({ length: count }, (_, trace) => {
    const valueAt = (row: number): Complex => complexAt(values, row * count + trace);
    const terms = termsOf(band, weights, valueAt);
    const samples = sums(terms);
    if (hasOffset) {
      const offset = offsetOf(samples, quiet);
      for (let at = 0; at < size; at++) samples[2 * at] -= offset;
    }
    const sizes = moduli(samples);
    const noise = norm(
      Float64Array.from(
        weights,
        (each, row) => modulus(each) * (errors?.[row * count + trace] ?? 0),
      ),
    );
    const peak = largest(sizes);
    return {
      samples,
      peak,
      tail: Math.max(largest(sizes.subarray(...quiet)), hasOffset ? stepError(samples, quiet) : 0),
      solveError: noise && (peak * noise) / (norm(terms) || 1),
      noise,
      ...omissions[trace],
    };
  });
}

/** The incident sound at the points, trace by trace, on the samples of the table. It is exact. */
function directSound(
  question: Asked<'pulse'>,
  { walls = [], ...medium }: Surroundings,
  { period, first, last }: Band,
  start: number,
  count: number,
): ComplexArray[] {
  const { signal, points = [] } = question.result;
  // A longer period with the same samples and the same band, so that the two cancel in a shadow.
  const repeats = Math.ceil(count / samplesIn({ last }));
  const band = { period: repeats * period, first: repeats * (first - 1) + 1, last: repeats * last };
  const spectrum = spectrumOf(signal, band.period);
  const weights = weightsOf(spectrum, band, start);
  const sums = fourierSums(samplesIn(band));
  const places = Float64Array.from(points);
  return incidentLoads(question).flatMap((load) => {
    const pressureAt = (bin: number): ComplexArray =>
      incidentPressure(load, wavenumberIn(medium, bin / band.period), walls, places);
    const [steady, fields] = [pressureAt(0), weights.map((_, row) => pressureAt(band.first + row))];
    return Array.from({ length: points.length / 3 }, (_, point) => {
      const terms = termsOf(band, weights, (row) => complexAt(fields[row], point));
      if (band.first === 1) terms[0] = (spectrum[0] * steady[2 * point]) / 2;
      return sums(terms);
    });
  });
}

/** A column of values with their errors, and one of their envelope. */
function columnsOf(
  names: [values: string, envelope: string],
  unit: string,
  traces: ComplexArray[],
  errors?: number[],
): Quantity[] {
  const rows = new Float64Array((traces[0].length / 2) * traces.length);
  const sampleAt = (row: number): Complex =>
    complexAt(traces[row % traces.length], Math.floor(row / traces.length));
  return [
    {
      name: names[0],
      unit,
      values: rows.map((_, row) => sampleAt(row).re),
      errors: errors && rows.map((_, row) => errors[row % traces.length]),
    },
    { name: names[1], unit, values: rows.map((_, row) => modulus(sampleAt(row))) },
  ];
}

/** The samples from `first` to `last`, which are silent outside the period. */
function stretchOf(samples: ComplexArray, [first, last]: Span): ComplexArray {
  const stretch = new Float64Array(2 * (last - first));
  stretch.set(samples.subarray(0, 2 * last), -2 * first);
  return stretch;
}

/** A longer period where the echoes wrap round, or else a wider band where they lack some of it. */
function nextBand(
  dataset: Dataset,
  question: Asked<'pulse'>,
  surroundings: Surroundings,
  timing: Timing,
  echoes: Echo[],
): Band | undefined {
  const { signal } = question.result;
  const band = bandOf(dataset, timing);
  const { period, first, last } = band;
  if (period < timing.leastPeriod) return longEnough(band, timing);
  const judgement = judge(echoes, dataset, question.accuracy);
  const { needsTime, narrow } = judgement;
  if (!needsTime && narrow.length === 0) return undefined;
  const initial = longEnough(firstBand(signal, timing), timing);
  if (needsTime && !mayDieAway(judgement, surroundings, period > initial.period)) return undefined;
  const step = Math.ceil(WIDENING * (last - first));
  const needs = (side: 'below' | 'above'): boolean =>
    narrow.some((at) => echoes[at][side] > echoes[at].omitted / 3);
  const highest = Math.min(
    WIDEST * Math.round((initial.last * period) / initial.period),
    binCount(signal, period) - Math.ceil((SKIRT * period) / signal.duration / 2),
  );
  const wider = {
    period,
    first: needs('below') ? Math.max(first - step, 1) : first,
    last: needs('above') ? Math.max(Math.min(last + step, highest), last) : last,
  };
  const next = needsTime ? doubled(band) : wider;
  return next.last - next.first > last - first && !objectionTo(next, timing) ? next : undefined;
}

export const pulse: Observable<'pulse'> = {
  title: 'Echo of a pulse',
  keys: ['signal'],
  optionalKeys: ['receivers', 'points'],
  objection: ({ result }) =>
    !result.receivers === !result.points && 'A pulse is heard either by receivers or at points.',

  declare(problem, question) {
    const { receivers, points = [] } = question.result;
    return receivers
      ? farFieldReading(problem, question, { receivers })
      : pressureReading(problem, question, Float64Array.from(points));
  },

  frequencies(question, surroundings) {
    const { start, stop = start, duration } = question.result.signal;
    requireDamping(surroundings, Math.abs(stop - start) + 2 / duration);
    const timing = timingOf(question, surroundings);
    const band = firstBand(question.result.signal, timing);
    const objection = objectionTo(longEnough(band, timing), timing);
    if (objection) throw new InputError(objection);
    return frequenciesIn(band);
  },

  moreFrequencies(dataset, question, surroundings) {
    const timing = timingOf(question, surroundings);
    const echoes = echoesOf(dataset, question, timing);
    const chosen = nextBand(dataset, question, surroundings, timing, echoes);
    return chosen && frequenciesIn(chosen);
  },

  present(dataset, question, surroundings) {
    const timing = timingOf(question, surroundings);
    const band = bandOf(dataset, timing);
    const echoes = echoesOf(dataset, question, timing);
    const judgement = judge(echoes, dataset, question.accuracy);
    const interval = band.period / samplesIn(band);
    const { shown, hasTotal } = shownSamples(band, timing);
    const timeAt = (sample: number): number => timing.start + (shown[0] + sample) * interval;
    const count = shown[1] - shown[0];
    const unit = question.result.receivers ? 'Pa·m' : 'Pa';
    const errors = dataset.quantities[0].errors && judgement.errors;
    const traces = echoes.map(({ samples }) => stretchOf(samples, shown));
    const quantities = columnsOf(['echo', 'envelope'], unit, traces, errors);
    const warnings = [...dataset.warnings];
    if (hasTotal) {
      const direct = directSound(question, surroundings, band, timeAt(0), count);
      const totals = traces.map((own, at) => own.map((part, place) => part + direct[at][place]));
      const { signal } = question.result;
      const [measured] = dataset.quantities.slice(-1);
      const omissions = omissionsOf(measured, signal, band, spectrumOf(signal, band.period));
      const whole = judge(
        totals.map((own, at) => ({ ...echoes[at], ...omissions[at], peak: largest(moduli(own)) })),
        dataset,
        question.accuracy,
      );
      judgement.error = Math.max(judgement.error, whole.error);
      quantities.push(
        ...columnsOf(['total', 'total_envelope'], unit, totals, errors && whole.errors),
      );
    } else if (timing.direct)
      warnings.push(
        'The total pressure is left out: the direct sound comes so long before the echo that both would not fit in one table.',
      );
    const cut = echoes.reduce((most, { samples, peak }) => {
      const [, end] = quietSamples(samplesIn(band), timing.busy / band.period);
      const after = largest(moduli(samples.subarray(2 * shown[1], 2 * end)));
      return Math.max(most, after / peak || 0);
    }, 0);
    if (question.result.signal.window && cut > judgement.accuracy)
      warnings.push(
        `The echo still has ${formatNumber(100 * cut, 2)} % of its peak when its window ends. Leave the window out to get all of it.`,
      );
    const isLongest = !nextBand(dataset, question, surroundings, timing, echoes);
    const moments = Array.from({ length: count }, (_, at) => tidied(timeAt(at)));
    return {
      ...dataset,
      ...verdictInTime(
        { ...dataset, warnings },
        judgement,
        surroundings,
        isLongest ? band.period : undefined,
      ),
      axes: [timeAxis(moments), ...dataset.axes.slice(1)],
      quantities,
    };
  },
};
