// Values over frequency, from a few solved frequencies. Each gap between two is filled by a rational
// fit to the samples around it, or by kriging: whichever does better when samples beside the gap are left out.
import { addMultiple, difference, type Complex } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';
import { median, moduli, overallError } from '../check/value-errors.js';
import { Kriging, type Prediction } from './kriging.js';
import { Rational, type Sample } from './rational.js';

/** Samples to each side of a gap. */
const REACH = 9;
/** The poles are found from this many random sums of the values. */
const SKETCH_SIZE = 24;
/** The fit aims at this share of the accuracy. */
const FIT_SHARE = 0.04;
/** A pole matters if its peak rises by this share of the values at the nearest sample. */
const LEAST_PROMINENCE = 0.3;
const STARTS = [0.1, 0.3, 0.5, 0.7, 0.9];

export class ResponseFit {
  /** Rising. */
  private samples: Sample[] = [];
  private readonly fits = new Map<string, Rational>();

  private readonly krigings = new Map<string, Kriging>();

  /** `crossing` is the time in seconds that sound takes to cross the body. */
  constructor(
    private readonly accuracy: number,
    private readonly crossing: number,
  ) {}

  add(sample: Sample): void {
    this.samples = [...this.samples, sample].sort((a, b) => a.at - b.at);
  }

  /** At a frequency between two samples. */
  predict(frequency: number): Prediction {
    const window = this.windowAround(frequency);
    const key = window.map(({ at }) => at).join();
    const kriging = this.krigings.get(key) ?? Kriging.fitted(sketched(window), this.crossing);
    this.krigings.set(key, kriging);
    const [rational, linear] = [
      this.predictRationally(frequency),
      kriging.predict(
        frequency,
        window.map(({ values }) => values),
      ),
    ];
    const { scales } = window.find(({ at }) => at > frequency) ?? window[0];
    return overallError(linear.doubts, scales) < overallError(rational.doubts, scales)
      ? linear
      : rational;
  }

  /** Its doubts are how far each value moves when an end of the gap is left out. */
  private predictRationally(frequency: number): Prediction {
    const [values, ...others] = this.fitsAround(frequency).map((fit) =>
      fit.valuesAt(frequency, this.supported(fit)),
    );
    const [left, right] = others.map((other) => moduli(difference(other, values)));
    return { values, doubts: left.map((doubt, at) => Math.max(doubt, right[at])) };
  }

  /** The resonances that peak between two neighbouring samples, as frequency + i × half width. */
  peaksBetween(low: number, high: number): Complex[] {
    const width = high - low;
    const [fit, ...others] = this.fitsAround(low + width / 2);
    const { scales } = this.samples[this.samples.findIndex(({ at }) => at === low)];
    const isAlike = (a: Complex, b: Complex | undefined, reach: number): boolean =>
      b !== undefined && Math.hypot(a.re - b.re, a.im - b.im) < reach;
    const peaks: Complex[] = [];
    for (const share of STARTS) {
      const pole = fit.poleNear({ re: low + share * width, im: -0.05 * width });
      if (!pole || pole.re <= low || pole.re > high || Math.abs(pole.im) > width) continue;
      if (peaks.some((peak) => isAlike(peak, pole, 1e-6 * width))) continue;
      // Noise makes poles too, but they move when a sample is left out.
      if (!others.some((other) => isAlike(pole, other.poleNear(pole), 0.1 * width))) continue;
      const residues = moduli(fit.residuesAt(pole, this.supported(fit)));
      if (
        residues.some(
          (size, at) =>
            scales[at] > 0 &&
            size > LEAST_PROMINENCE * scales[at] * Math.max(Math.abs(pole.im), 0.03 * width),
        )
      )
        peaks.push(pole);
    }
    return peaks.map(({ re, im }) => ({ re, im: Math.abs(im) }));
  }

  /** With every sample, and without the one below or above. The two ends of the range always stay. */
  private fitsAround(frequency: number): Rational[] {
    const { samples } = this;
    const above = samples.findIndex(({ at }) => at > frequency);
    const window = this.windowAround(frequency);
    const lower = Math.min(Math.max(above - 1, 1), samples.length - 3);
    return [undefined, samples[lower], samples[lower + 1]].map((left) => {
      const used = window.filter((sample) => sample !== left);
      const key = used.map(({ at }) => at).join();
      const fit = this.fits.get(key) ?? Rational.fitted(sketched(used), FIT_SHARE * this.accuracy);
      this.fits.set(key, fit);
      return fit;
    });
  }

  private windowAround(frequency: number): Sample[] {
    const { samples } = this;
    const above = samples.findIndex(({ at }) => at > frequency);
    const first = Math.max(Math.min(above - REACH, samples.length - 2 * REACH), 0);
    return samples.slice(first, first + 2 * REACH);
  }

  private supported({ support }: Rational): ComplexArray[] {
    return support.map((x) => this.samples[this.samples.findIndex(({ at }) => at === x)].values);
  }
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
