// Fibrous absorbers by Miki's model (1990), for e^(−iωt).
import { complexExponential, quotient, times, type Complex } from '../../common/complex.js';

/** The frequency over the flow resistivity, for which the model was fitted. */
export const MIKI_RANGE = [0.01, 1];

/** The characteristic impedance and the wavenumber, each over that of the air. */
export function mikiRatios(
  frequency: number,
  resistivity: number,
): { impedance: Complex; wavenumber: Complex } {
  const x = frequency / resistivity;
  return {
    impedance: { re: 1 + 0.07 * x ** -0.632, im: 0.107 * x ** -0.632 },
    wavenumber: { re: 1 + 0.109 * x ** -0.618, im: 0.16 * x ** -0.618 },
  };
}

/** ζ = i Z cot(kd) of a layer on a rigid wall. Below its range the model would give out energy, and is held at none. */
export function liningImpedance(
  frequency: number,
  airWavenumber: number,
  { resistivity, thickness }: { resistivity: number; thickness: number },
): Complex {
  const { impedance, wavenumber } = mikiRatios(frequency, resistivity);
  const echo = complexExponential(times(wavenumber, { re: 0, im: 2 * airWavenumber * thickness }));
  const { re, im } = times(
    impedance,
    quotient({ re: 1 + echo.re, im: echo.im }, { re: 1 - echo.re, im: -echo.im }),
  );
  return { re: Math.max(re, 0), im };
}
