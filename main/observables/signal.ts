// A tone or a chirp, in time and in frequency.
import type { ComplexArray } from '../../native/addon.js';
import type { Signal } from '../contract/question.js';
import { fourierSums, powerOfTwo } from './fourier.js';

/** A chirp rises and falls over this share of its length. A tone has a whole raised cosine. */
const CHIRP_TAPER = 0.1;
/** The spectrum is kept to this many times 1 / duration above the pulse's own frequencies. */
export const SKIRT = 200;

export function signalAt({ start, stop = start, duration }: Signal, time: number): number {
  const edge = Math.min(time, duration - time) / (duration * (stop === start ? 0.5 : CHIRP_TAPER));
  if (edge <= 0) return 0;
  const cycles = time * (start + ((stop - start) * time) / (2 * duration));
  return Math.sin((Math.PI / 2) * Math.min(edge, 1)) ** 2 * Math.sin(2 * Math.PI * cycles);
}

/** The length of `spectrumOf`. */
export function binCount({ start, stop = start, duration }: Signal, period: number): number {
  return Math.ceil((Math.max(start, stop) + SKIRT / duration) * period);
}

/** The terms of the analytic signal, 2 ∫ s(t) exp(iωt) dt / period, at each multiple of 1 / period. */
export function spectrumOf(signal: Signal, period: number): ComplexArray {
  const count = binCount(signal, period);
  const size = powerOfTwo(2.5 * count);
  const samples = new Float64Array(
    2 * Math.min(Math.ceil((size * signal.duration) / period), size),
  );
  for (let at = 0; 2 * at < samples.length; at++)
    samples[2 * at] = (2 * signalAt(signal, (at * period) / size)) / size;
  return fourierSums(size)(samples)
    .slice(0, 2 * count)
    .map((part, at) => (at % 2 ? -part : part));
}
