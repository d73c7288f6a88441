import type { Medium } from '../../solver/settings.js';

export function isGas({ soundSpeed, density }: Medium): boolean {
  return density < 100 || soundSpeed < 500;
}

/** Pa. */
export function referencePressure(medium: Medium): number {
  return isGas(medium) ? 20e-6 : 1e-6;
}

/** The RMS level in dB of a peak amplitude in Pa. */
export function pressureLevel(re: number, im: number, reference: number): number {
  return 20 * Math.log10(Math.hypot(re, im) / (Math.SQRT2 * reference));
}
