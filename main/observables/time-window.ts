// A sum over evenly spaced frequencies repeats in time. What still sounds late in one period wraps
// round to its start, so a quiet stretch there shows that the period is long enough.
import { InputError } from '../../common/input-error.js';
import type { ComplexArray } from '../../native/addon.js';
import { percentText } from '../contract/check.js';
import type { Dataset, Verdict } from '../contract/dataset.js';
import { formatNumber } from '../contract/format.js';
import type { Span } from './arrivals.js';
import type { Surroundings } from './observable.js';
import { crossingTime } from './travel.js';

/** Of the time that is left after the last arrival. The end has the next period's precursors. */
const QUIET_SHARES = [0.5, 0.85];
/** The window and the band may take these shares of what the solves leave of the accuracy. */
const [WINDOW_SHARE, BAND_SHARE] = [0.35, 0.8];
const LEAST_ROOM = 0.3;
/** A trace under this share of the loudest is judged against that share. */
const FAINTEST_SHARE = 1e-3;
/** Independent errors of the solves reach this many times their root mean square. */
const NOISE_CREST = 1.5;
const USUAL_ACCURACY = 0.01;
const UNDAMPED =
  'The sound never dies away, because no wall of this interior absorbs, so it fits in no window of time. Give a wall the absorption that the real one has.';

/** One receiver's sound from one source. All are absolute. */
export interface Trace {
  peak: number;
  /** The most that sounds in the quiet stretch. */
  tail: number;
  /** What the errors of the solves do where they add up, and where they do not. */
  solveError: number;
  noise: number;
  /** What the frequencies that were left out would add. */
  omitted: number;
}

export interface Judgement {
  errors: number[];
  /** The largest error and the largest tail, each over its trace's peak. */
  error: number;
  tail: number;
  accuracy: number;
  needsTime: boolean;
  /** The traces that need a wider band. */
  narrow: number[];
}

/** The samples of the quiet stretch, where the arrivals take up the share `busy` of the period. */
export function quietSamples(size: number, busy: number): Span {
  const taken = Math.min(busy, QUIET_SHARES[1]);
  const [first, last] = QUIET_SHARES.map((share) => size * (taken + share * (1 - taken)));
  return [Math.floor(first), Math.ceil(last)];
}

/** The mean of the real part over a stretch, under a raised cosine. It is what 0 Hz must cancel. */
export function offsetOf(samples: ComplexArray, [first, last]: Span): number {
  let sum = 0;
  for (let at = first; at < last; at++)
    sum += samples[2 * at] * Math.sin((Math.PI * (at - first + 0.5)) / (last - first)) ** 2;
  return (2 * sum) / (last - first);
}

/**
 * The error from a pressure that stays, as in a closed space. It comes out as a slope that takes the
 * whole step back in each period, so it looks far smaller in the quiet stretch than it is.
 */
export function stepError(samples: ComplexArray, [first, last]: Span): number {
  const middle = (first + last) >> 1;
  const fall = offsetOf(samples, [first, middle]) - offsetOf(samples, [middle, last]);
  // The step, and what the slope adds to it between the middle of the stretch and its end.
  return (Math.abs(fall) * (samples.length / 2 + last - middle)) / ((last - first) / 2) || 0;
}

export function largest(sizes: Float64Array): number {
  return sizes.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
}

export function judge(
  traces: Trace[],
  { check }: Pick<Dataset, 'check'>,
  asked = USUAL_ACCURACY,
): Judgement {
  const accuracy = check?.accuracy ?? asked;
  const loudest = traces.reduce((most, { peak }) => Math.max(most, peak || 0), 0);
  const found: Judgement = {
    errors: [],
    error: 0,
    tail: 0,
    accuracy,
    needsTime: false,
    narrow: [],
  };
  traces.forEach(({ peak, tail, solveError, noise, omitted }, at) => {
    const isNoise = tail <= NOISE_CREST * noise;
    const error = Math.hypot((isNoise ? Math.max : Math.hypot)(solveError, tail), omitted);
    found.errors.push(error);
    // A null has no relative error, and keeps the scale that the check of the solves gave it.
    const scale = Math.max(
      peak,
      check?.errorEstimate ? solveError / check.errorEstimate : 0,
      FAINTEST_SHARE * loudest,
    );
    if (!(scale > 0)) return;
    const room = 1 - (solveError / scale / accuracy) ** 2;
    // Where the solves miss the accuracy by themselves, nothing is gained by being strict.
    const allowed = accuracy * scale * (room > 0 ? Math.max(Math.sqrt(room), LEAST_ROOM) : 1);
    found.error = Math.max(found.error, error / scale);
    if (omitted > BAND_SHARE * allowed) found.narrow.push(at);
    const explained = Math.max(omitted / 2, Math.min(NOISE_CREST * noise, accuracy * scale));
    if (tail <= Math.max(WINDOW_SHARE * allowed, explained)) return;
    found.needsTime = true;
    found.tail = Math.max(found.tail, tail / scale);
  });
  return found;
}

/** Refuses an undamped interior before any work, where a band of this width must hold several modes. */
export function requireDamping(surroundings: Surroundings, bandwidth: number): void {
  if (surroundings.isLossless && bandwidth * crossingTime(surroundings) > 2)
    throw new InputError(UNDAMPED);
}

/** Where nothing absorbs, a longer window helps only a tail that is no ringing, and so is faint. */
export function mayDieAway(
  { tail, accuracy }: Judgement,
  { isLossless }: Surroundings,
  hasGrown: boolean,
): boolean {
  return !isLossless || (!hasGrown && tail < 10 * accuracy);
}

/** The verdict on the traces. Refuses those that wrap round the longest window that may be tried. */
export function verdictInTime(
  { check, warnings }: Verdict,
  { error, tail, accuracy }: Judgement,
  { isLossless }: Surroundings,
  longest?: number,
): Verdict {
  if (longest && tail > accuracy)
    throw new InputError(
      isLossless
        ? UNDAMPED
        : `The sound still has ${percentText(tail)} of its peak after ${formatNumber(longest, 3)} s, the longest window that fits. A resonance is hardly damped, or a closed space keeps its pressure. Add the damping or the leak that the real body has.`,
    );
  const warning = `These values in time may be wrong by about ${percentText(error)} of their peak, above the ${percentText(accuracy)} target.`;
  return {
    check: check && { ...check, errorEstimate: error },
    warnings: [...warnings, ...(check && error > accuracy ? [warning] : [])],
  };
}
