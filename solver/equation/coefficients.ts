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

export const NOTHING: Coefficients = { a: ZERO, b: ZERO, c: ZERO, d: ZERO, jump: ZERO };
export const SINGLE_LAYER: Coefficients = { ...NOTHING, a: ONE, c: ONE };

/** With the limit from outside the fluid, where D loses ½ and S′ gains it. `side` is as in `sideOf`. */
export function withJump({ a, b, c, d }: Omit<Coefficients, 'jump'>, side: number): Coefficients {
  const [bc, ad] = [times(b, c), times(a, d)];
  return {
    a,
    b,
    c,
    d,
    jump: { re: (side * (bc.re - ad.re)) / 2, im: (side * (bc.im - ad.im)) / 2 },
  };
}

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

/** With target and source exchanged. */
export function transposed({ a, b, c, d, jump }: Coefficients): Coefficients {
  return { a: c, b: d, c: a, d: b, jump };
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
