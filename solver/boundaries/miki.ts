// Fibrous absorbers by Miki's model (1990), for e^(−iωt).
import type { Complex } from '../../common/complex.js';
import { positive } from '../../common/schemas.js';
import type { Field, Sound } from './kind.js';
import { isGas } from './viscosity.js';

export const MIKI_HINT = 'By Miki’s model of fibres in air.';
export const resistivity = positive('flow resistivity');
export const RESISTIVITY: Field = {
  key: 'resistivity',
  symbol: 'RESISTIVITY',
  label: 'Flow resistivity',
  unit: 'Pa·s/m²',
};

/** The frequency over the flow resistivity, for which the model was fitted. */
const MIKI_RANGE = [0.01, 1];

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

export function mikiWarning(resistivity: number, sound: Sound): string | undefined {
  const { frequency } = sound;
  if (!isGas(sound))
    return "follows Miki's model, which is for fibres in air, and the medium is a liquid.";
  const [lowest, highest] = MIKI_RANGE.map((ratio) => Number((ratio * resistivity).toPrecision(6)));
  return frequency >= lowest && frequency <= highest
    ? undefined
    : `follows Miki's model outside its range, which is ${lowest} to ${highest} Hz for this resistivity.`;
}
