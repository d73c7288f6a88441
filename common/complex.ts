/** Real and imaginary parts in turn. */
type ComplexArray = Float64Array;

export interface Complex {
  re: number;
  im: number;
}

/** x, y and z. A component without a phase may be a plain number. */
export type ComplexVector = [number | Complex, number | Complex, number | Complex];

export function asComplex(value: number | Complex): Complex {
  return typeof value === 'number' ? { re: value, im: 0 } : value;
}

export function complexAt(values: ComplexArray, index: number): Complex {
  return { re: values[2 * index], im: values[2 * index + 1] };
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function quotient(a: Complex, b: Complex): Complex {
  const squared = b.re * b.re + b.im * b.im;
  return times(a, { re: b.re / squared, im: -b.im / squared });
}

export function polar(modulus: number, argument: number): Complex {
  return { re: modulus * Math.cos(argument), im: modulus * Math.sin(argument) };
}

export function complexExponential({ re, im }: Complex): Complex {
  return polar(Math.exp(re), im);
}

export function scaled({ re, im }: Complex, factor: number): Complex {
  return { re: factor * re, im: factor * im };
}

export function scaledVector(vector: ComplexVector, factor: number): ComplexVector {
  const [x, y, z] = vector.map((part) => scaled(asComplex(part), factor));
  return [x, y, z];
}

export function modulus({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

/** Σ a b, with no conjugate. */
export function bilinear(a: ComplexArray, b: ComplexArray): Complex {
  let [re, im] = [0, 0];
  for (let at = 0; at < a.length; at += 2) {
    re += a[at] * b[at] - a[at + 1] * b[at + 1];
    im += a[at] * b[at + 1] + a[at + 1] * b[at];
  }
  return { re, im };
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
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] * values[at];
  return Math.sqrt(sum);
}

export function difference(a: ComplexArray, b: ComplexArray): ComplexArray {
  const result = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at] - b[at];
  return result;
}

export function total(a: ComplexArray, b: ComplexArray): ComplexArray {
  const result = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at] + b[at];
  return result;
}

/** sum += factor × vector */
export function addMultiple(sum: ComplexArray, { re, im }: Complex, vector: ComplexArray): void {
  for (let at = 0; at < sum.length; at += 2) {
    sum[at] += re * vector[at] - im * vector[at + 1];
    sum[at + 1] += re * vector[at + 1] + im * vector[at];
  }
}

/** Σ weight × vector */
export function combination(weights: ComplexArray, vectors: ComplexArray[]): ComplexArray {
  const sum = new Float64Array(vectors[0].length);
  vectors.forEach((vector, at) => addMultiple(sum, complexAt(weights, at), vector));
  return sum;
}

/** Σ conj(a) b, over the length of a. */
export function innerProduct(a: ComplexArray, b: ComplexArray): Complex {
  let [re, im] = [0, 0];
  for (let at = 0; at < a.length; at += 2) {
    re += a[at] * b[at] + a[at + 1] * b[at + 1];
    im += a[at] * b[at + 1] - a[at + 1] * b[at];
  }
  return { re, im };
}

/** Arrays one after another. */
export function joined(arrays: ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const array of arrays) whole.set(array, (at += array.length) - array.length);
  return whole;
}

/** Views of `count` equal parts. */
export function split(whole: Float64Array, count: number): Float64Array[] {
  const length = whole.length / count;
  return Array.from({ length: count }, (_, part) =>
    whole.subarray(part * length, (part + 1) * length),
  );
}

/** ‖values − reference‖ / ‖reference‖ */
export function relativeDifference(values: ComplexArray, reference: ComplexArray): number {
  return norm(difference(values, reference)) / norm(reference);
}
