import Fft from 'fft.js';
import {
  complexArray,
  complexAt,
  polar,
  quotient,
  times,
  type Complex,
} from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';

/** Σ_n values[n] exp(−2πi n m / size), for m from 0 to `size`, by Bluestein's chirp. */
export function fourierSums(values: ComplexArray, size: number): ComplexArray {
  const count = values.length / 2;
  const fft = new Fft(2 ** Math.ceil(Math.log2(count + size + 1)));
  const chirp = (index: number): Complex =>
    polar(1, (-Math.PI * ((index * index) % (2 * size))) / size);
  const transformed = (valueAt: (index: number) => Complex): ComplexArray => {
    const result = new Float64Array(2 * fft.size);
    fft.transform(result, complexArray(fft.size, valueAt));
    return result;
  };
  const signal = transformed((at) =>
    at < count ? times(complexAt(values, at), chirp(at)) : { re: 0, im: 0 },
  );
  const filter = transformed((at) =>
    quotient({ re: 1, im: 0 }, chirp(at < size ? at : at - fft.size)),
  );
  const sums = new Float64Array(2 * fft.size);
  fft.inverseTransform(
    sums,
    complexArray(fft.size, (at) => times(complexAt(signal, at), complexAt(filter, at))),
  );
  return complexArray(size, (at) => times(complexAt(sums, at), chirp(at)));
}
