// The pressure at a few points in time, for an impulse that comes as a plane wave or from a point.
import { complexArray, complexAt, joined, norm, polar, times } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { placeText } from '../../geometry/planes/half-space.js';
import { distance, dot, length, type Vector } from '../../geometry/vector.js';
import {
  coordinateValues,
  quantityOf,
  rowCount,
  timeAxis,
  triples,
  type Axis,
  type Dataset,
} from '../contract/dataset.js';
import { formatCount, formatFrequency } from '../contract/format.js';
import { MOST_FREQUENCIES, tidied } from '../contract/frequency-range.js';
import { directionList, type Excitation } from '../contract/question.js';
import {
  directTimes,
  echoTimes,
  placesOf,
  sourceEnds,
  spanOver,
  type End,
  type Span,
} from './arrivals.js';
import { continuation } from './continuation.js';
import { fourierSums } from './fourier.js';
import { listenerOf } from './listener.js';
import { sourceAxis } from './loads.js';
import { andThen, type Asked, type Observable, type Surroundings } from './observable.js';
import { pressureReading } from './pressure.js';
import {
  judge,
  largest,
  mayDieAway,
  offsetOf,
  quietSamples,
  requireDamping,
  verdictInTime,
  type Judgement,
  type Trace,
} from './time-window.js';
import { crossingTime } from './travel.js';

const USUAL_RATES = [48_000, 96_000, 192_000];
/** Above the highest frequency the spectrum fades out, until this many times that. */
const FADED_AT = 1.5;
const LEAST_FADE = 1.15;
/** The fade rings for about this many of its own periods on each side of an arrival. */
const RINGING_CYCLES = 2.5;
/** After the last arrival: time for an echo to cross the body and return, or for the fade to end. */
const [LEAST_CROSSINGS, LEAST_RINGINGS] = [2, 1.5];
const USUAL_CROSSINGS = 5;
/** Of all the responses together. */
const MOST_SAMPLES = 50_000_000;

type Question = Asked<'impulseResponses'>;

/** The path in metres from a source to the listener, and the size of its free wave there. */
function freeWave(source: End, centre: Vector): { path: number; size: number } {
  if ('direction' in source) return { path: -dot(source.direction, centre), size: 1 };
  const path = distance(source.place, centre);
  // A source at the listener keeps its own strength, of 1 Pa at 1 m.
  return { path, size: path > 1e-9 ? 1 / path : 1 };
}

/** In seconds, from when each source's free wave passes the listener. */
function arrivalsOf(
  { excitation, result: { points } }: Question,
  surroundings: Surroundings,
): Span {
  const { centre } = listenerOf(points);
  const ways = [echoTimes(placesOf(points), surroundings), directTimes(points, surroundings)];
  const spans = sourceEnds(excitation).map((source): Span => {
    const delay = freeWave(source, centre).path / surroundings.soundSpeed;
    const [first, last] = spanOver(ways.map((timesFrom) => timesFrom(source)));
    return [first - delay, last - delay];
  });
  return spanOver([...spans, [0, 0]]);
}

/** The rate in hertz at which one period of the frequency step has a whole number of samples. */
function rateFor(step: number, highest: number, sampleRate?: number): number {
  const isWhole = (rate: number): boolean => Math.abs(rate / step - Math.round(rate / step)) < 1e-6;
  if (sampleRate !== undefined && (sampleRate < 2 * highest || !isWhole(sampleRate))) {
    throw new InputError(
      `The sample rate must be a multiple of the step of ${formatFrequency(step)}, and twice the highest frequency at least.`,
    );
  }
  return (
    sampleRate ??
    USUAL_RATES.find((usual) => usual >= 2 * LEAST_FADE * highest && isWhole(usual)) ??
    tidied(2 * Math.ceil((FADED_AT * highest) / step) * step)
  );
}

function ringingAt(highest: number): number {
  return RINGING_CYCLES / ((FADED_AT - 1) * highest);
}

/** In seconds: the silence before time 0, all the arrivals with it, and the shortest period. */
function windowOf(
  question: Question,
  surroundings: Surroundings,
  highest: number,
): { lead: number; busy: number; leastPeriod: number } {
  const [first, last] = arrivalsOf(question, surroundings);
  const ringing = ringingAt(highest);
  const busy = ringing + last - first;
  const rest = Math.max(LEAST_CROSSINGS * crossingTime(surroundings), LEAST_RINGINGS * ringing);
  return { lead: ringing - first, busy, leastPeriod: busy + rest };
}

function multiples(step: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => tidied((at + 1) * step));
}

function fits({ excitation, result }: Question, step: number, count: number): boolean {
  const traces = (sourceEnds(excitation).length * result.points.length) / 3;
  const size = rateFor(step, count * step, result.sampleRate) / step;
  return count <= MOST_FREQUENCIES && traces * size <= MOST_SAMPLES;
}

/** The power of two by which a step must be cut for its period to hold every first arrival. */
function partsNeeded(
  question: Question,
  surroundings: Surroundings,
  step: number,
  count: number,
): number {
  const { leastPeriod } = windowOf(question, surroundings, count * step);
  return 2 ** Math.max(Math.ceil(Math.log2(step * leastPeriod)), 0);
}

function finerSteps(
  dataset: Dataset,
  question: Question,
  surroundings: Surroundings,
  judgement: Judgement,
): number[] | undefined {
  const frequencies = coordinateValues(dataset, 'frequency');
  const [step, count] = [frequencies[0], frequencies.length];
  const parts = Math.max(
    partsNeeded(question, surroundings, step, count),
    judgement.needsTime && mayDieAway(judgement, surroundings, true) ? 2 : 1,
  );
  return parts > 1 && fits(question, step / parts, count * parts)
    ? multiples(step / parts, count * parts)
    : undefined;
}

/** By time and then by trace. Time 0 is at the sample `lead`. */
function responsesOf(
  dataset: Dataset,
  question: Question,
  surroundings: Surroundings,
): { responses: Float64Array; traces: Trace[]; rate: number; lead: number } {
  const frequencies = coordinateValues(dataset, 'frequency');
  const [count, step] = [frequencies.length, frequencies[0]];
  const { points, sampleRate } = question.result;
  const rate = rateFor(step, count * step, sampleRate);
  const size = Math.round(rate / step);
  const window = windowOf(question, surroundings, count * step);
  const lead = Math.min(Math.ceil(rate * window.lead), size - 1);
  const quiet = quietSamples(size, window.busy * step);
  const last = Math.max(Math.min(Math.floor(FADED_AT * count), Math.floor(size / 2)), count);
  const { values, errors } = quantityOf(dataset, 'total');
  const { centre } = listenerOf(points);
  const waves = sourceEnds(question.excitation).map((source) => freeWave(source, centre));
  const sums = fourierSums(size);
  const width = rowCount({ axes: dataset.axes.slice(1) });
  const responses = new Float64Array(size * width);
  const traces = Array.from({ length: width }, (_, trace): Trace => {
    const wave = waves[Math.floor((3 * trace) / points.length)];
    const shift = lead / size - (step * wave.path) / surroundings.soundSpeed;
    const solved = complexArray(count, (row) => complexAt(values, row * width + trace));
    const spectrum = joined([new Float64Array(2), solved, continuation(solved, last - count)]);
    const terms = complexArray(last + 1, (bin) => {
      const fade = Math.cos(((Math.PI / 2) * Math.max(bin - count, 0)) / (last + 1 - count)) ** 2;
      const weight = (fade * (2 * bin === size ? 1 : 2)) / size / wave.size;
      return times(complexAt(spectrum, bin), polar(weight, 2 * Math.PI * bin * shift));
    });
    const samples = sums(terms);
    const offset = offsetOf(samples, quiet);
    const own = new Float64Array(size).map((_, at) => samples[2 * at] - offset);
    own.forEach((value, at) => (responses[at * width + trace] = value));
    const uncertainty = norm(
      new Float64Array(count).map((_, row) => errors?.[row * width + trace] ?? 0),
    );
    const peak = largest(own);
    return {
      peak,
      tail: largest(own.subarray(...quiet)),
      solveError: (peak * uncertainty) / (norm(solved) || 1),
      noise: (2 * uncertainty) / size / wave.size,
      omitted: 0,
    };
  });
  return { responses, traces, rate, lead };
}

function measurementAxis(excitation: Excitation): Axis {
  if (excitation.kind === 'planeWaves') return sourceAxis(directionList(excitation.directions));
  const sources = excitation.kind === 'pointSources' ? excitation.sources : [];
  const places = Float64Array.from(sources.flatMap(({ position }) => position));
  return { name: 'drive', coordinates: triples('source_', 'm', places) };
}

function listenerWarnings(points: number[]): string[] {
  const { turned } = listenerOf(points);
  const way = (vector: Vector): string => placeText(vector).replace(/ m$/, '');
  return turned
    ? [
        `The ears do not lie along y. The first is taken as the left one, so the head faces ${way(turned[0])} with ${way(turned[2])} up, and the sources of a SOFA file are given as it sees them.`,
      ]
    : [];
}

export const impulseResponses: Observable<'impulseResponses'> = {
  title: 'Impulse responses',
  keys: ['points'],
  optionalKeys: ['sampleRate'],
  objection: ({ excitation: { kind } }) =>
    kind !== 'planeWaves' &&
    kind !== 'pointSources' &&
    'Impulse responses are those of plane waves or of point sources.',

  declare: (problem, question) =>
    andThen(
      pressureReading(problem, question, Float64Array.from(question.result.points)),
      (measured) => {
        if (measured.quantities[0].values.some(Number.isNaN))
          throw new InputError('A point lies inside the body, where it has no impulse response.');
        return {
          ...measured,
          axes: [measurementAxis(question.excitation), ...measured.axes.slice(-1)],
        };
      },
    ),

  /** The multiples of the range's own step or, if it has none, of one that usually leaves time enough. */
  frequencies(question, surroundings, given) {
    if (given.length < 2)
      throw new InputError('Impulse responses need a range of frequencies, such as 200:16kHz:200.');
    const [highest, own] = [given[given.length - 1], tidied(given[1] - given[0])];
    requireDamping(surroundings, highest);
    const { points, sampleRate: rate = USUAL_RATES[0] } = question.result;
    const isEven = given.every(
      (frequency, at) => Math.abs(frequency / own - Math.round(given[0] / own) - at) < 1e-6,
    );
    const reach = largest(Float64Array.from(placesOf(points), ({ place }) => length(place)));
    const usualPeriod =
      2 * (reach / surroundings.soundSpeed + ringingAt(highest)) +
      USUAL_CROSSINGS * crossingTime(surroundings);
    const step = isEven ? own : rate / 2 ** Math.ceil(Math.log2(rate * usualPeriod));
    const count = Math.ceil(highest / step - 1e-6);
    const parts = partsNeeded(question, surroundings, step, count);
    if (!fits(question, step / parts, count * parts))
      throw new InputError(
        `In steps of ${formatFrequency(step / parts)}, these responses need over ${formatCount(MOST_FREQUENCIES)} frequencies or ${formatCount(MOST_SAMPLES)} samples. Lower the highest frequency, or ask for fewer sources.`,
      );
    return multiples(step, count);
  },

  moreFrequencies(dataset, question, surroundings) {
    const { traces } = responsesOf(dataset, question, surroundings);
    return finerSteps(dataset, question, surroundings, judge(traces, dataset, question.accuracy));
  },

  present(dataset, question, surroundings) {
    const { responses, traces, rate, lead } = responsesOf(dataset, question, surroundings);
    const judgement = judge(traces, dataset, question.accuracy);
    const size = responses.length / traces.length;
    const isLongest = !finerSteps(dataset, question, surroundings, judgement);
    const moments = Array.from({ length: size }, (_, at) => (at - lead) / rate);
    const warnings = [...dataset.warnings, ...listenerWarnings(question.result.points)];
    return {
      ...dataset,
      ...verdictInTime(
        { ...dataset, warnings },
        judgement,
        surroundings,
        isLongest ? size / rate : undefined,
      ),
      axes: [timeAxis(moments), ...dataset.axes.slice(1)],
      quantities: [
        {
          name: 'impulse_response',
          unit: '',
          values: responses,
          errors: dataset.check && responses.map((_, at) => judgement.errors[at % traces.length]),
        },
      ],
    };
  },
};
