// Sheets that sound passes. The normal velocity v is the same on both sides, and the pressure falls by Zv.
import * as z from 'zod';
import { scaled, type Complex } from '../../common/complex.js';
import { complexSchema, positive } from '../../common/schemas.js';
import type { BoundaryKind, Condition, Sound } from './kind.js';
import { complexAtFrequency, complexTableSchema, type ComplexRow } from './table-rows.js';

/** From Z in Pa·s/m. */
export function sheetOf(impedance: Complex, { density, soundSpeed }: Sound): Condition {
  return { kind: 'sheet', ...scaled(impedance, 1 / (density * soundSpeed)) };
}

export const open: BoundaryKind<'open'> = {
  schema: z.literal('open'),
  label: 'Open (no wall)',
  noun: 'opening',
  fields: [],
  start: 'open',
  isSheet: true,
  isLossless: true,
  conditionAt: () => ({ kind: 'sheet', re: 0, im: 0 }),
  mayBeSpringy: () => false,
  describe: () => 'open',
};

export const cloth: BoundaryKind<{ cloth: number }> = {
  schema: z.object({ cloth: positive('flow resistance') }),
  label: 'Cloth',
  noun: 'cloth',
  fields: [{ symbol: 'RAYLS', label: 'Flow resistance', unit: 'Pa·s/m' }],
  start: { cloth: 400 },
  isSheet: true,
  conditionAt: (written, sound) => sheetOf({ re: written.cloth, im: 0 }, sound),
  mayBeSpringy: () => false,
  describe: (written, { number }) => `cloth of ${number(written.cloth)} Pa·s/m`,
};

export const limp: BoundaryKind<{ limp: number }> = {
  schema: z.object({ limp: positive('mass per area') }),
  label: 'Limp sheet',
  noun: 'limp sheet',
  fields: [{ symbol: 'KG_M2', label: 'Mass per area', unit: 'kg/m²' }],
  start: { limp: 0.1 },
  isSheet: true,
  isLossless: true,
  conditionAt: (written, sound) =>
    sheetOf({ re: 0, im: -2 * Math.PI * sound.frequency * written.limp }, sound),
  mayBeSpringy: () => false,
  describe: (written, { number }) => `limp sheet of ${number(written.limp)} kg/m²`,
};

/** Z/ρc, as one value or as a table. */
export const transfer: BoundaryKind<{ transfer: Complex | ComplexRow[]; inRayls?: boolean }> = {
  schema: z.object({
    transfer: z.union([complexSchema, complexTableSchema]),
    /** Its values are Z in Pa·s/m. */
    inRayls: z.boolean().optional(),
  }),
  label: 'Transfer impedance',
  noun: 'transfer impedance',
  fields: [
    { key: 're', symbol: 'RE', label: 'Resistance', unit: 'ρc' },
    { key: 'im', symbol: 'IM', label: 'Reactance', unit: 'ρc' },
  ],
  start: { transfer: { re: 1, im: 0 } },
  table: { holds: 'transfer', label: 'Transfer impedance table…' },
  isComplex: true,
  isSheet: true,
  conditionAt({ transfer: given, inRayls }, sound) {
    const value = Array.isArray(given)
      ? complexAtFrequency('transfer impedance', given, sound.frequency)
      : given;
    return inRayls ? sheetOf(value, sound) : { kind: 'sheet', ...value };
  },
  mayBeSpringy: ({ transfer: given }) => [given].flat().some(({ im }) => im > 0),
  describe: ({ transfer: given, inRayls }, { rows, complex }) =>
    `transfer impedance ${Array.isArray(given) ? rows(given) : complex(given)}${inRayls ? ' in Pa·s/m' : Array.isArray(given) ? '' : ' ρc'}`,
};
