// A plate with round holes, by Maa's formula (1998). Its end correction for mass shrinks by Fok's
// function as the holes come closer together.
import * as z from 'zod';
import { positive } from '../../common/schemas.js';
import type { BoundaryKind } from './kind.js';
import { sheetOf } from './sheets.js';
import { viscosityOf } from './viscosity.js';

/** Of the powers of the root of the porosity. */
const FOK_SERIES = [1, -1.40925, 0, 0.33818, 0, 0.06793, -0.02287, 0.03015, -0.01641];
/** Of a wavelength. Holes that lie further apart, or are longer, no longer act as an even sheet. */
const [WIDEST_PITCH, THICKEST] = [1 / 4, 1 / 10];

const porosity = z
  .number({ error: 'The porosity must be a number.' })
  .refine((value) => value > 0 && value <= 1, {
    error: ({ input }) =>
      `The porosity is the open share of the area, above 0 and at most 1, and not ${String(input)}. Write 25% as 0.25.`,
  });

export const perforate: BoundaryKind<{
  perforate: { diameter: number; thickness: number; porosity: number };
}> = {
  schema: z.object({
    perforate: z.object({
      diameter: positive('diameter of the holes'),
      thickness: positive('thickness'),
      porosity,
    }),
  }),
  label: 'Perforated plate',
  noun: 'perforate',
  hint: 'By Maa’s formula, with no mean flow.',
  fields: [
    { key: 'diameter', symbol: 'DIAMETER', label: 'Hole diameter', unit: 'mm', quantity: 'length' },
    { key: 'thickness', symbol: 'THICKNESS', label: 'Thickness', unit: 'mm', quantity: 'length' },
    { key: 'porosity', symbol: 'POROSITY', label: 'Porosity', quantity: 'share' },
  ],
  start: { perforate: { diameter: 0.003, thickness: 0.001, porosity: 0.2 } },
  isSheet: true,
  conditionAt({ perforate: { diameter, thickness, porosity: share } }, sound) {
    const [viscosity, rate] = [viscosityOf(sound), 2 * Math.PI * sound.frequency];
    // The radius of a hole, over √(ν/ω).
    const x = diameter * Math.sqrt((rate * sound.density) / (4 * viscosity));
    const fok = FOK_SERIES.reduceRight((sum, term) => sum * Math.sqrt(share) + term);
    const friction = Math.sqrt(1 + x ** 2 / 32) + (Math.SQRT2 * x * diameter) / (32 * thickness);
    const length =
      thickness * (1 + 1 / Math.sqrt(9 + x ** 2 / 2)) + 0.85 * diameter * Math.max(fok, 0);
    return sheetOf(
      {
        re: (32 * viscosity * thickness * friction) / (share * diameter ** 2),
        im: (-rate * sound.density * length) / share,
      },
      sound,
    );
  },
  mayBeSpringy: () => false,
  describe: ({ perforate: plate }, { number }) =>
    `perforate of ${number(1000 * plate.diameter)} mm holes, ${number(1000 * plate.thickness)} mm thick and ${number(100 * plate.porosity)} % open, by Maa's formula with Fok's function`,
  warning({ perforate: { diameter, thickness, porosity: share } }, { soundSpeed, frequency }) {
    const pitch = diameter * Math.sqrt(Math.PI / (4 * share));
    const highest = soundSpeed * Math.min(WIDEST_PITCH / pitch, THICKEST / thickness);
    return frequency > highest
      ? `follows Maa's formula outside its range, which ends at ${Number(highest.toPrecision(3))} Hz for these holes. Are their lengths in metres?`
      : undefined;
  },
};
