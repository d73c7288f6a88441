import Fft from 'fft.js';
import type { ComplexArray } from '../../native/addon.js';

export function powerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(least, 2)));
}

/** Writes the products over `a`. */
function multiply(a: ComplexArray, b: ComplexArray): ComplexArray {
  for (let at = 0; at < Math.min(a.length, b.length); at += 2) {
    const re = a[at] * b[at] - a[at + 1] * b[at + 1];
    a[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
    a[at] = re;
  }
  return a;
}

/**
 * A function from up to `size` values to Σ_n values[n] exp(−2πi n m / size), for m from 0 to `size`.
 * A size that is no power of two takes Bluestein's chirp.
 */
export function fourierSums(size: number): (values: ComplexArray) => ComplexArray {
  const isPowerOfTwo = size === powerOfTwo(size);
  const fft = new Fft(isPowerOfTwo ? size : powerOfTwo(2 * size));
  const transformed = (values: ComplexArray): ComplexArray => {
    const [padded, sums] = [0, 1].map(() => new Float64Array(2 * fft.size));
    padded.set(values);
    fft.transform(sums, padded);
    return sums;
  };
  if (isPowerOfTwo) return transformed;
  const [chirp, reverse] = [size, fft.size].map((count) => new Float64Array(2 * count));
  for (let at = 0; at < size; at++) {
    const angle = (Math.PI * ((at * at) % (2 * size))) / size;
    const [re, im] = [Math.cos(angle), Math.sin(angle)];
    [chirp[2 * at], chirp[2 * at + 1]] = [re, -im];
    for (const place of [at, (fft.size - at) % fft.size])
      [reverse[2 * place], reverse[2 * place + 1]] = [re, im];
  }
  const filter = transformed(reverse);
  return (values) => {
    const sums = new Float64Array(2 * fft.size);
    fft.inverseTransform(sums, multiply(transformed(multiply(values.slice(), chirp)), filter));
    return multiply(sums.slice(0, 2 * size), chirp);
  };
}
