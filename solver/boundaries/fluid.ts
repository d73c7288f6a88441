// A closed surface that holds a fluid.
import * as z from 'zod';
import { positive } from '../../common/schemas.js';
import type { BoundaryKind } from './kind.js';

export const mediumSchema = z.object({
  /** m/s. */
  soundSpeed: positive('sound speed'),
  /** kg/m³. */
  density: positive('density'),
});
export type Medium = z.infer<typeof mediumSchema>;

const error = 'The loss cannot be negative, since that would gain energy.';

/** The loss is in dB per wavelength. */
export const fluid: BoundaryKind<{ fluid: Medium & { loss?: number } }> = {
  schema: z.object({
    fluid: mediumSchema.extend({ loss: z.number({ error }).nonnegative({ error }).optional() }),
  }),
  label: 'Filled with a fluid',
  noun: 'fluid',
  fields: [
    { key: 'density', symbol: 'DENSITY', label: 'Density', quantity: 'density' },
    { key: 'soundSpeed', symbol: 'SPEED', label: 'Sound speed', quantity: 'speed' },
    { key: 'loss', symbol: 'LOSS', label: 'Loss', unit: 'dB/λ', isOptional: true },
  ],
  start: { fluid: { soundSpeed: 1570, density: 1070 } },
  holdsFluid: true,
  conditionAt({ fluid: { soundSpeed, density, loss = 0 } }, sound) {
    const real = (2 * Math.PI * sound.frequency) / soundSpeed;
    // The amplitude falls by 2π Im k / Re k nepers in a wavelength.
    return {
      kind: 'fluid',
      wavenumber: { re: real, im: (real * loss * Math.LN10) / (40 * Math.PI) },
      density: { re: density / sound.density, im: 0 },
    };
  },
  mayBeSpringy: () => false,
  describe: ({ fluid: { density, soundSpeed, loss } }, { number }) =>
    `fluid of ${number(density, 6)} kg/m³ and ${number(soundSpeed, 6)} m/s${loss ? `, losing ${number(loss)} dB a wavelength` : ''}`,
};
