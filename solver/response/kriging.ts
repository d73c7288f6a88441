// A body without sharp resonances answers a click for only a short time, so its values over frequency
// are band-limited. Kriging is the best linear interpolation of such values from noisy samples.
import {
  addMultiple,
  combination,
  complexArray,
  innerProduct,
  polar,
  quotient,
  scaled,
  split,
  type Complex,
} from '../../common/complex.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import type { Sample } from './rational.js';

/**
 * The power of the answer to a click is even from `start` to `end`, and then falls by e in each
 * `decay`. Times are in crossings of the body. `noise` is that of a sample, over the typical value.
 */
const CHOICES = {
  start: [-1, -0.7, -0.5, -0.35, -0.2, 0],
  end: [0, 0.2, 0.4, 0.7, 1, 1.5],
  decay: [0.06, 0.09, 0.13, 0.2, 0.3, 0.5, 1],
  noise: [1e-4, 3e-4, 1e-3, 3e-3],
};
type Echo = Record<keyof typeof CHOICES, number>;
const FIRST_GUESS: Echo = { start: -0.5, end: 0.4, decay: 0.2, noise: 1e-3 };
const SEARCH_ROUNDS = 2;
/** The samples that are left out in turn, to each side of a frequency. */
const JUDGES = 2;

export interface Prediction {
  values: ComplexArray;
  /** How far off each value may be, judged by leaving solved frequencies out of the fit. */
  uncertainties: Float64Array;
}

export class Kriging {
  private constructor(
    private readonly places: number[],
    private readonly crossing: number,
    private readonly echo: Echo,
    /** The rows of the inverse of the samples' covariance. */
    private readonly precision: ComplexArray[],
    private readonly logDeterminant: number,
  ) {}

  /** With the likeliest echo. `crossing` is in seconds. */
  static fitted(samples: Sample[], crossing: number): Kriging {
    const places = samples.map(({ at }) => at);
    const products = samples.map((row) =>
      samples.map((column) => innerProduct(column.values, row.values)),
    );
    const tried = (echo: Echo): { fit: Kriging; surprise: number } => {
      const size = places.length;
      const entries = complexArray(size * size, (at) => {
        const [row, column] = [places[Math.floor(at / size)], places[at % size]];
        const { re, im } = covariance(echo, (row - column) * crossing);
        return { re: re + (row === column ? echo.noise ** 2 : 0), im };
      });
      const [logDeterminant] = addon().invert(entries, size);
      const rows = split(entries, size);
      const fit = new Kriging(places, crossing, echo, rows, logDeterminant);
      let squares = 0;
      products.forEach((row, i) =>
        row.forEach(({ re, im }, j) => (squares += re * rows[i][2 * j] + im * rows[i][2 * j + 1])),
      );
      return { fit, surprise: places.length * Math.log(squares) + fit.logDeterminant };
    };
    let best = tried(FIRST_GUESS);
    for (let round = 0; round < SEARCH_ROUNDS; round++) {
      for (const [key, choices] of Object.entries(CHOICES) as [keyof Echo, number[]][]) {
        for (const step of [-1, 1]) {
          for (let at = choices.indexOf(best.fit.echo[key]) + step; at in choices; at += step) {
            const next = tried({ ...best.fit.echo, [key]: choices[at] });
            if (!(next.surprise < best.surprise)) break;
            best = next;
          }
        }
      }
    }
    return best.fit;
  }

  /** `known` has any vector of values at each of the fit's samples. */
  predict(frequency: number, known: ComplexArray[]): Prediction {
    const { places, precision } = this;
    const near = places.map((place) => covariance(this.echo, (frequency - place) * this.crossing));
    const weights = new Float64Array(2 * places.length);
    precision.forEach((row, at) => addMultiple(weights, near[at], row));
    const explained = near.reduce(
      (sum, { re, im }, at) => sum + re * weights[2 * at] + im * weights[2 * at + 1],
      0,
    );
    const above = places.findIndex((place) => place > frequency);
    const judges = [...places.keys()].slice(Math.max(above - JUDGES, 0), above + JUDGES);
    // Row j of the precision gives what the others miss sample j by, over that miss's variance.
    const squares = new Float64Array(known[0].length / 2);
    for (const judge of judges) {
      const misses = combination(precision[judge], known);
      for (let at = 0; at < squares.length; at++)
        squares[at] +=
          (misses[2 * at] ** 2 + misses[2 * at + 1] ** 2) / precision[judge][2 * judge];
    }
    const variance = Math.max(1 - explained, 0) / judges.length;
    return {
      values: combination(weights, known),
      uncertainties: squares.map((square) => Math.sqrt(variance * square)),
    };
  }
}

/** Between two values this many cycles per crossing apart: the Fourier transform of the echo's power. */
function covariance({ start, end, decay }: Echo, apart: number): Complex {
  const [rate, length] = [2 * Math.PI * apart, end - start];
  const even = polar(
    rate === 0 ? length : (2 * Math.sin((rate * length) / 2)) / rate,
    (rate * (start + end)) / 2,
  );
  const tail = quotient(polar(decay, rate * end), { re: 1, im: -rate * decay });
  return scaled({ re: even.re + tail.re, im: even.im + tail.im }, 1 / (length + decay));
}
