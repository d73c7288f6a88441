import { times, type Complex } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';

/**
 * A patch's share of the kernel (a + b ∂/∂n_x)(c + d ∂/∂n_y) G. The scattered pressure is
 * (c S + d D) σ, and the right-hand side is −(a + b ∂/∂n) of the incident pressure.
 */
export interface Coefficients {
  a: Complex;
  b: Complex;
  c: Complex;
  d: Complex;
  /** The limit terms on the diagonal. */
  jump: Complex;
}

const FIELDS = ['a', 'b', 'c', 'd', 'jump'] as const;
export const NUMBERS_PER_PATCH = 2 * FIELDS.length;

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

export function packCoefficients(count: number, of: (patch: number) => Coefficients): ComplexArray {
  const packed = new Float64Array(NUMBERS_PER_PATCH * count);
  for (let patch = 0, at = 0; patch < count; patch++) {
    const coefficients = of(patch);
    for (const field of FIELDS) {
      packed[at++] = coefficients[field].re;
      packed[at++] = coefficients[field].im;
    }
  }
  return packed;
}

/** The coefficients of the transposed kernel, with target and source exchanged. */
export function transposedCoefficients(packed: ComplexArray): ComplexArray {
  return packCoefficients(packed.length / NUMBERS_PER_PATCH, (patch) => {
    const { a, b, c, d, jump } = coefficientsAt(packed, patch);
    return { a: c, b: d, c: a, d: b, jump };
  });
}

export function coefficientsAt(packed: ComplexArray, patch: number): Coefficients {
  const field = (index: number): Complex => {
    const at = NUMBERS_PER_PATCH * patch + 2 * index;
    return { re: packed[at], im: packed[at + 1] };
  };
  return { a: field(0), b: field(1), c: field(2), d: field(3), jump: field(4) };
}

/** Whether c/d, and so the impedance, is the same on two patches. */
export function haveSameCondition(packed: ComplexArray, patch: number, other: number): boolean {
  const [first, second] = [coefficientsAt(packed, patch), coefficientsAt(packed, other)];
  const [left, right] = [times(first.c, second.d), times(second.c, first.d)];
  return Math.hypot(left.re - right.re, left.im - right.im) <= 1e-9 * Math.hypot(left.re, left.im);
}

/** Whether any entry has H in it, which takes a quadrature of its own. */
export function isHypersingular(packed: ComplexArray): boolean {
  const isUsed = (field: 'b' | 'd'): boolean =>
    packed.some(
      (value, at) => value !== 0 && (at % NUMBERS_PER_PATCH) >> 1 === FIELDS.indexOf(field),
    );
  return isUsed('b') && isUsed('d');
}
