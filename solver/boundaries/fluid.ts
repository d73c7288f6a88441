// A fluid, as the medium or as what a surface holds.
import * as z from 'zod';
import { positive } from '../../common/schemas.js';
import type { Complex } from '../../common/complex.js';
import type { BoundaryKind, Filling, Sound } from './kind.js';
import { boundaryLayers } from './viscosity.js';

const error = 'The loss cannot be negative, since that would gain energy.';

export const mediumSchema = z.object({
  /** m/s. */
  soundSpeed: positive('sound speed'),
  /** kg/m³. */
  density: positive('density'),
  /** dB per wavelength. */
  loss: z.number({ error }).nonnegative({ error }).optional(),
});
export type Medium = z.infer<typeof mediumSchema>;

/** The amplitude falls by 2π Im k / Re k nepers in a wavelength. */
export function wavenumberIn(
  { soundSpeed, loss = 0 }: Omit<Medium, 'density'>,
  frequency: number,
): Complex {
  const re = (2 * Math.PI * frequency) / soundSpeed;
  return { re, im: (re * loss * Math.LN10) / (40 * Math.PI) };
}

export function fillingOf(own: Medium, { frequency, density, hasWallLosses }: Sound): Filling {
  return {
    wavenumber: wavenumberIn(own, frequency),
    density: { re: own.density / density, im: 0 },
    ...(hasWallLosses && { layers: boundaryLayers(own, frequency) }),
  };
}

export const fluid: BoundaryKind<{ fluid: Medium }> = {
  schema: z.object({ fluid: mediumSchema }),
  label: 'Filled with a fluid',
  noun: 'fluid',
  fields: [
    { key: 'density', symbol: 'DENSITY', label: 'Density', quantity: 'density' },
    { key: 'soundSpeed', symbol: 'SPEED', label: 'Sound speed', quantity: 'speed' },
    { key: 'loss', symbol: 'LOSS', label: 'Loss', unit: 'dB/λ', isOptional: true },
  ],
  start: { fluid: { soundSpeed: 1570, density: 1070 } },
  holdsFluid: true,
  conditionAt: (written, sound) => ({ kind: 'fluid', ...fillingOf(written.fluid, sound) }),
  mayBeSpringy: () => false,
  describe: ({ fluid: { density, soundSpeed, loss } }, { number }) =>
    `fluid of ${number(density, 6)} kg/m³ and ${number(soundSpeed, 6)} m/s${loss ? `, losing ${number(loss)} dB a wavelength` : ''}`,
};
