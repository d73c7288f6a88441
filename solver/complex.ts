import type { ComplexArray } from '../native/addon.js';

export interface Complex {
  re: number;
  im: number;
}

export function complexAt(values: ComplexArray, index: number): Complex {
  return { re: values[2 * index], im: values[2 * index + 1] };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function polar(modulus: number, argument: number): Complex {
  return { re: modulus * Math.cos(argument), im: modulus * Math.sin(argument) };
}

export function complexArray(count: number, valueAt: (index: number) => Complex): ComplexArray {
  const values = new Float64Array(2 * count);
  for (let index = 0; index < count; index++) {
    const { re, im } = valueAt(index);
    values[2 * index] = re;
    values[2 * index + 1] = im;
  }
  return values;
}

/** The Euclidean norm. */
export function norm(values: ComplexArray): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
}

export function difference(a: ComplexArray, b: ComplexArray): ComplexArray {
  return a.map((value, index) => value - b[index]);
}

/** ‖values − reference‖ / ‖reference‖ */
export function relativeDifference(values: ComplexArray, reference: ComplexArray): number {
  return norm(difference(values, reference)) / norm(reference);
}
