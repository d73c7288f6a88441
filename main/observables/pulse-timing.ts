// The frequencies that a pulse starts with, and the times at which its echo is given.
import { InputError } from '../../common/input-error.js';
import { moduli } from '../../solver/check/value-errors.js';
import { rowCount } from '../contract/dataset.js';
import { maximumDirections, unitVector } from '../contract/directions.js';
import { formatCount } from '../contract/format.js';
import { MOST_FREQUENCIES, tidied } from '../contract/frequency-range.js';
import { directionList, type Signal } from '../contract/question.js';
import { directTimes, echoTimes, placesOf, sourceEnds, spanOver, type Span } from './arrivals.js';
import { farFieldValues, sourcesOf } from './far-field.js';
import { sourceAxis } from './loads.js';
import type { Asked, Surroundings } from './observable.js';
import { pointAxis } from './pressure.js';
import { binCount, spectrumOf } from './signal.js';
import { largest, quietSamples } from './time-window.js';
import { crossingTime, travelPaths } from './travel.js';

/** At first, frequencies at which the pulse is weaker than this share of its peak are left out. */
const WEAKEST_SHARE = 2e-3;
/** At first the echo is given this many crossings of the body to die away, and never under the second. */
const [RINGING_CROSSINGS, FEWEST_CROSSINGS] = [8, 6];
/** Of the pulse's duration: the silence before the first arrival. */
const LEAD_SHARE = 0.1;
const SAMPLES_PER_CYCLE = 8;
const MOST_BINS = maximumDirections / SAMPLES_PER_CYCLE;

/** In seconds, from the pulse's start at the origin or at its sources. */
export interface Timing {
  start: number;
  /** From `start` until the pulse has last met the body once. */
  busy: number;
  /** Where the user's own window ends. */
  end?: number;
  /** While the points hear the incident sound, with a silence at each end. */
  direct?: Span;
  /** Every period is this one times a power of two, so that a longer one keeps what is solved. */
  basePeriod: number;
  leastPeriod: number;
  traces: number;
}

/** The multiples of 1 / period from `first` to `last`. */
export interface Band {
  period: number;
  first: number;
  last: number;
}

export function timingOf(question: Asked<'pulse'>, surroundings: Surroundings): Timing {
  const { excitation, result } = question;
  const { signal, receivers, points = [] } = result;
  const { duration, window } = signal;
  const waves = sourcesOf(question);
  const axes = receivers
    ? farFieldValues(waves, receivers, new Float64Array()).axes
    : [...(Array.isArray(waves) ? [sourceAxis(waves)] : []), pointAxis(Float64Array.from(points))];
  const paths = travelPaths({ axes }, excitation, surroundings.bounds).sort();
  const [crossing, lead] = [crossingTime(surroundings), LEAD_SHARE * duration];
  const spread = (paths[paths.length - 1] - paths[0]) / surroundings.soundSpeed;
  const rough =
    crossing + lead + spread + (window ?? 1.2 * duration + RINGING_CROSSINGS * crossing);

  const ends = receivers
    ? directionList(receivers).map((each) => ({ direction: unitVector(each) }))
    : placesOf(points);
  const sources = excitation.kind === 'monostatic' ? ends : sourceEnds(excitation);
  const echoFrom = echoTimes(ends, surroundings);
  const [first, last] = sources.length > 0 ? spanOver(sources.map(echoFrom)) : echoFrom();
  const direct =
    !receivers && sources.length > 0
      ? spanOver(sources.map(directTimes(points, surroundings)))
      : undefined;
  const busy = lead + last - first + duration;
  return {
    start: first - lead,
    busy,
    end: window && last + window,
    direct: direct && [direct[0] - lead, direct[1] + duration + lead],
    basePeriod: 1 / Number((1 / rough).toPrecision(3)),
    leastPeriod: Math.max(
      busy + lead + FEWEST_CROSSINGS * crossing,
      busy - duration + (window ?? 0),
    ),
    traces: rowCount({ axes }),
  };
}

const TOO_MANY_ROWS = `The echoes would have over ${formatCount(maximumDirections)} rows. Shorten the pulse or its window, or ask for fewer receivers.`;

export function firstBand(signal: Signal, { basePeriod: period }: Timing): Band {
  if (binCount(signal, period) > 2 * MOST_BINS) throw new InputError(TOO_MANY_ROWS);
  const sizes = moduli(spectrumOf(signal, period));
  const least = WEAKEST_SHARE * largest(sizes);
  const first = sizes.findIndex((size) => size > least);
  return { period, first: Math.max(first, 1), last: sizes.findLastIndex((size) => size > least) };
}

export function doubled({ period, first, last }: Band): Band {
  return { period: 2 * period, first: first > 1 ? 2 * first : 1, last: 2 * last };
}

/** With a period that holds every first arrival. */
export function longEnough(band: Band, timing: Timing): Band {
  return band.period < timing.leastPeriod ? longEnough(doubled(band), timing) : band;
}

export function objectionTo({ first, last }: Band, { traces }: Timing): string | undefined {
  if (last - first >= MOST_FREQUENCIES)
    return `The pulse needs over ${formatCount(MOST_FREQUENCIES)} frequencies. Shorten it, or its window.`;
  return traces * last > MOST_BINS ? TOO_MANY_ROWS : undefined;
}

export function frequenciesIn({ period, first, last }: Band): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => tidied((first + at) / period));
}

export function samplesIn({ last }: Pick<Band, 'last'>): number {
  return SAMPLES_PER_CYCLE * last;
}

/** Those of the table, counted from the timing's start. They take in the direct sound if it fits. */
export function shownSamples(band: Band, timing: Timing): { shown: Span; hasTotal: boolean } {
  const { start, busy, end, direct, traces } = timing;
  const size = samplesIn(band);
  const sampleAt = (time: number): number => (size * (time - start)) / band.period;
  const own: Span = [0, end ? Math.ceil(sampleAt(end)) : quietSamples(size, busy / band.period)[1]];
  if (!direct) return { shown: own, hasTotal: false };
  const both = spanOver([own, [Math.floor(sampleAt(direct[0])), Math.ceil(sampleAt(direct[1]))]]);
  const hasTotal = (both[1] - both[0]) * traces <= maximumDirections;
  return { shown: hasTotal ? both : own, hasTotal };
}
