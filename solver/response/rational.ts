// Rational approximation in barycentric form by the AAA algorithm (Nakatsukasa, Sète and Trefethen,
// 2018), of many functions at once, which then share their poles.
import {
  addMultiple,
  complexAt,
  joined,
  norm,
  plus,
  quotient,
  type Complex,
} from '../../common/complex.js';
import { addon, type ComplexArray } from '../../native/addon.js';

const NEWTON_STEPS = 30;

export interface Sample {
  at: number;
  values: ComplexArray;
  /** What the error of each value is relative to. */
  scales: Float64Array;
}

/** Σ w f / (x − x_j) over Σ w / (x − x_j), at support points x_j. */
export class Rational {
  private constructor(
    readonly support: number[],
    private readonly weights: ComplexArray,
  ) {}

  /** Adds the worst sample to the support, until all are met within `tolerance`. */
  static fitted(samples: Sample[], tolerance: number): Rational {
    const chosen = [samples[samples.length >> 1]];
    let best = { fit: new Rational([chosen[0].at], Float64Array.of(1, 0)), miss: Infinity };
    for (let fit = best.fit; ;) {
      const rest = samples.filter((sample) => !chosen.includes(sample));
      const misses = rest.map(({ at, values, scales }) => {
        const found = fit.valuesAt(
          at,
          chosen.map((sample) => sample.values),
        );
        let most = 0;
        for (let j = 0; j < scales.length; j++)
          most = Math.max(
            most,
            ((found[2 * j] - values[2 * j]) ** 2 + (found[2 * j + 1] - values[2 * j + 1]) ** 2) /
              scales[j] ** 2,
          );
        return Math.sqrt(most);
      });
      const miss = Math.max(...misses);
      if (miss < best.miss) best = { fit, miss };
      // The weights are fixed only while the samples that are left give enough equations.
      if (miss <= tolerance || (rest.length - 1) * samples[0].scales.length < chosen.length)
        return best.fit;
      chosen.push(...rest.splice(Math.max(misses.indexOf(miss), 0), 1));
      fit = new Rational(
        chosen.map(({ at }) => at),
        leastSingularVector(chosen.map((each) => loewnerColumn(each, rest))),
      );
    }
  }

  /** `supported` has any vector of values at each support point. */
  valuesAt(x: number, supported: ComplexArray[]): ComplexArray {
    const terms = this.termsAt({ re: x, im: 0 });
    return combined(terms, supported, terms.reduce(plus));
  }

  /** The pole that Newton's method finds from `start`, if it finds one. */
  poleNear(start: Complex): Complex | undefined {
    let pole = start;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      // Clearing the denominators makes it a polynomial, which Newton's method does not flee.
      const value = this.termsAt(pole).reduce(plus);
      const cleared = this.support
        .map((x) => quotient(value, { re: pole.re - x, im: pole.im }))
        .reduce(plus);
      const move = quotient(value, plus(this.slopeAt(pole), cleared));
      pole = { re: pole.re - move.re, im: pole.im - move.im };
      if (Math.hypot(move.re, move.im) < 1e-9 * Math.abs(pole.re)) return pole;
    }
    return undefined;
  }

  residuesAt(pole: Complex, supported: ComplexArray[]): ComplexArray {
    return combined(this.termsAt(pole), supported, this.slopeAt(pole));
  }

  private termsAt({ re, im }: Complex): Complex[] {
    return this.support.map((x, at) => quotient(complexAt(this.weights, at), { re: re - x, im }));
  }

  /** The derivative of the denominator. */
  private slopeAt(z: Complex): Complex {
    return this.termsAt(z)
      .map((term, at) => quotient(term, { re: this.support[at] - z.re, im: -z.im }))
      .reduce(plus);
  }
}

function combined(terms: Complex[], vectors: ComplexArray[], divisor: Complex): ComplexArray {
  const sum = new Float64Array(vectors[0].length);
  terms.forEach((term, at) => addMultiple(sum, quotient(term, divisor), vectors[at]));
  return sum;
}

function loewnerColumn(support: Sample, rest: Sample[]): ComplexArray {
  const width = support.values.length;
  const column = new Float64Array(rest.length * width);
  rest.forEach(({ at, values, scales }, sample) => {
    for (let part = 0; part < width; part++)
      column[sample * width + part] =
        (values[part] - support.values[part]) / ((at - support.at) * scales[part >> 1]);
  });
  return column;
}

/** Of the matrix with its columns scaled to one length, which keeps the digits of a small weight. */
function leastSingularVector(columns: ComplexArray[]): ComplexArray {
  const lengths = columns.map((column) => norm(column) || 1);
  const entries = joined(columns.map((column, at) => column.map((part) => part / lengths[at])));
  return addon()
    .leastSingularVector(entries, columns[0].length / 2)
    .map((part, at) => part / lengths[at >> 1]);
}
