// Values over frequency, from a few solved frequencies. Each gap between two is filled by a rational
// fit to the samples around it, or by kriging: whichever does better when samples beside the gap are left out.
import { addMultiple, difference, joined, norm, split } from '../../common/complex.js';
import { countBelow, countUpTo } from '../../common/sorted.js';
import type { ComplexArray } from '../../native/addon.js';
import { median, moduli, overallError } from '../check/value-errors.js';
import { Kriging, type Prediction } from './kriging.js';
import { Rational, type Sample } from './rational.js';
import { WITNESSES } from '../check/witnesses.js';

/** Samples to each side of a gap. */
const REACH = 9;
export const WINDOW = 2 * REACH;
/** The poles are found from this many random sums of the values. */
const SKETCH_SIZE = 24;
/** The fit aims at this share of the accuracy. */
const FIT_SHARE = 0.04;
/** A pole matters if its peak rises by this share of the values at the nearest sample. */
const LEAST_PROMINENCE = 0.3;
const STARTS = [0.1, 0.3, 0.5, 0.7, 0.9];

/** A pole of the response, in Hz. */
export interface Peak {
  frequency: number;
  halfWidth: number;
  /** How far it moves when a sample beside it is left out. */
  uncertainty: number;
}

type Method = (frequency: number) => Prediction;

export class ResponseFit {
  /** Rising. */
  private readonly samples: Sample[] = [];
  private readonly places: number[] = [];
  private readonly fits = new Map<string, Rational>();

  private readonly krigings = new Map<string, Kriging>();
  private readonly witnesses = new Map<Sample, Sample>();
  /** For each gap, by the place of the sample above it. */
  private readonly methods = new Map<number, Method[]>();

  /**
   * `crossing` is the time in seconds that sound takes to cross the body. No fit reaches over one of
   * the rising `corners`.
   */
  constructor(
    private readonly accuracy: number,
    private readonly crossing: number,
    private readonly corners: number[] = [],
  ) {}

  /** `witnesses` are other values with the same poles: see check/witnesses.ts. */
  add(sample: Sample, witnesses?: ComplexArray): void {
    const place = countBelow(this.places, sample.at);
    this.samples.splice(place, 0, sample);
    this.places.splice(place, 0, sample.at);
    this.methods.clear();
    if (!witnesses) return;
    const sizes = split(witnesses, witnesses.length / (2 * WITNESSES)).map(norm);
    const scales = moduli(witnesses).map((_, at) => sizes[Math.floor(at / WITNESSES)]);
    this.witnesses.set(sample, { at: sample.at, values: witnesses, scales });
  }

  /** At a frequency between two samples. With `chosenAt`, by the fit that is the best one there. */
  predict(frequency: number, chosenAt = frequency): Prediction {
    const above = countUpTo(this.places, chosenAt);
    const methods = this.methods.get(above) ?? this.methodsAround(chosenAt);
    this.methods.set(above, methods);
    const tried = methods.map((method) => method(chosenAt));
    const { scales } = this.samples.at(above) ?? this.samples[0];
    const errors = tried.map(({ uncertainties }) => overallError(uncertainties, scales));
    const best = Math.max(errors.indexOf(Math.min(...errors)), 0);
    return frequency === chosenAt ? tried[best] : methods[best](frequency);
  }

  private methodsAround(frequency: number): Method[] {
    const window = this.windowAround(frequency);
    const key = window.map(({ at }) => at).join();
    const kriging = this.krigings.get(key) ?? Kriging.fitted(sketched(window), this.crossing);
    this.krigings.set(key, kriging);
    const known = window.map(({ values }) => values);
    const above = window.findIndex(({ at }) => at > frequency);
    const ends = window.slice(Math.max(above - 1, 0), above + 1);
    const rationals = [false, ...(this.isWitnessed(window) ? [true] : [])].map((isWitnessed) => {
      const fits = this.fitsAround(frequency, isWitnessed);
      const missed = ends.filter(({ at }) => !fits[0].support.includes(at));
      return withMisses((at) => this.predictRationally(fits, at), missed);
    });
    return [...rationals, withMisses((at) => kriging.predict(at, known), ends)];
  }

  private isWitnessed(samples: Sample[]): boolean {
    const [first, ...others] = samples.map((sample) => this.witnesses.get(sample)?.scales.length);
    return first !== undefined && others.every((length) => length === first);
  }

  /** Its uncertainties are how far each value moves when an end of the gap is left out. */
  private predictRationally(fits: Rational[], frequency: number): Prediction {
    const [values, ...others] = fits.map((fit) => fit.valuesAt(frequency, this.supported(fit)));
    const [left, right] = others.map((other) => moduli(difference(other, values)));
    return {
      values,
      uncertainties: left.map((uncertainty, at) => Math.max(uncertainty, right[at])),
    };
  }

  /** The resonances that peak between two neighbouring samples. */
  peaksBetween(low: number, high: number): Peak[] {
    const width = high - low;
    const middle = low + width / 2;
    const [fit, ...others] = this.fitsAround(middle, this.isWitnessed(this.windowAround(middle)));
    const { scales } = this.sampleAt(low);
    const peaks: Peak[] = [];
    for (const share of STARTS) {
      const pole = fit.poleNear({ re: low + share * width, im: -0.05 * width });
      if (!pole || pole.re <= low || pole.re > high || Math.abs(pole.im) > width) continue;
      const [frequency, halfWidth] = [pole.re, Math.abs(pole.im)];
      const isKnown = (peak: Peak): boolean =>
        Math.hypot(peak.frequency - frequency, peak.halfWidth - halfWidth) < 1e-6 * width;
      if (peaks.some(isKnown)) continue;
      // Noise makes poles too, but they move when a sample is left out.
      const moves = others.map((other) => {
        const moved = other.poleNear(pole);
        return moved ? Math.hypot(moved.re - pole.re, moved.im - pole.im) : Infinity;
      });
      if (Math.min(...moves) >= 0.1 * width) continue;
      const residues = moduli(fit.residuesAt(pole, this.supported(fit)));
      if (
        residues.some(
          (size, at) =>
            scales[at] > 0 &&
            size > LEAST_PROMINENCE * scales[at] * Math.max(halfWidth, 0.03 * width),
        )
      )
        peaks.push({ frequency, halfWidth, uncertainty: Math.max(...moves) });
    }
    return peaks;
  }

  /** With every sample, and without the one below or above. The two ends of a window always stay. */
  private fitsAround(frequency: number, isWitnessed: boolean): Rational[] {
    const window = this.windowAround(frequency);
    const above = window.findIndex(({ at }) => at > frequency);
    const lower = Math.min(Math.max(above - 1, 1), window.length - 3);
    return [undefined, window[lower], window[lower + 1]].map((left) => {
      const used = window.filter((sample) => sample !== left);
      const key = [isWitnessed, ...used.map(({ at }) => at)].join();
      const fit =
        this.fits.get(key) ??
        Rational.fitted(this.sketchOf(used, isWitnessed), FIT_SHARE * this.accuracy);
      this.fits.set(key, fit);
      return fit;
    });
  }

  private sketchOf(samples: Sample[], isWitnessed: boolean): Sample[] {
    const own = sketched(samples);
    if (!isWitnessed) return own;
    const others = sketched(samples.flatMap((sample) => this.witnesses.get(sample) ?? []));
    return own.map(({ at, values, scales }, place) => ({
      at,
      values: joined([values, others[place].values]),
      scales: joined([scales, others[place].scales]),
    }));
  }

  private windowAround(frequency: number): Sample[] {
    const { places, corners } = this;
    const corner = countBelow(corners, frequency);
    const [low, high] = [corners[corner - 1] ?? 0, corners[corner] ?? Infinity];
    const [start, last] = [countBelow(places, low), countBelow(places, high)];
    const end = places[last] === high ? last + 1 : last;
    const first = Math.max(Math.min(countBelow(places, frequency) - REACH, end - WINDOW), start);
    return this.samples.slice(first, Math.min(first + WINDOW, end));
  }

  private sampleAt(frequency: number): Sample {
    return this.samples[countBelow(this.places, frequency)];
  }

  private supported({ support }: Rational): ComplexArray[] {
    return support.map((x) => this.sampleAt(x).values);
  }
}

/** A fit that smooths over the samples beside a frequency is no closer between them. */
function withMisses(method: Method, missed: Sample[]): Method {
  const misses = missed.map(({ at, values }) => moduli(difference(method(at).values, values)));
  const raised = (most: Float64Array, each: Float64Array): Float64Array =>
    most.map((size, place) => Math.max(size, each[place]));
  return (frequency) => {
    const { values, uncertainties } = method(frequency);
    return { values, uncertainties: misses.reduce(raised, uncertainties) };
  };
}

/** Each value goes into one sum, with a sign of its own and its typical size divided out. */
function sketched(samples: Sample[]): Sample[] {
  const count = samples[0].scales.length;
  const size = Math.min(count, SKETCH_SIZE);
  const step = Math.ceil(count / 2000);
  const sums = samples.map(({ at }) => ({
    at,
    values: new Float64Array(2 * size),
    scales: new Float64Array(size),
  }));
  for (let value = 0, taken = 0; value < count; value += step, taken++) {
    const typical = median(Float64Array.from(samples, ({ scales }) => scales[value]));
    if (typical === 0) continue;
    const [factor, sum] = [Math.sign(Math.cos(taken * taken)) / typical, taken % size];
    samples.forEach(({ values, scales }, at) => {
      addMultiple(
        sums[at].values.subarray(2 * sum, 2 * sum + 2),
        { re: factor, im: 0 },
        values.subarray(2 * value),
      );
      sums[at].scales[sum] = Math.hypot(sums[at].scales[sum], factor * scales[value]);
    });
  }
  return sums.map((sum) => ({ ...sum, scales: sum.scales.map((scale) => scale || 1) }));
}
