// ζ = Z/ρc, as one value or as a table.
import * as z from 'zod';
import { modulus, scaled, type Complex } from '../../common/complex.js';
import { complexSchema } from '../../common/schemas.js';
import { impedanceWall, type BoundaryKind, type Sound } from './kind.js';
import { complexAtFrequency, complexTableSchema, holdsEnds } from './table-rows.js';

function unitWarning(value: Complex): string | undefined {
  return modulus(value) > 100
    ? 'has an impedance over 100 ρc, which is all but rigid. Is it in Pa·s/m instead?'
    : undefined;
}

export const impedance: BoundaryKind<{ impedance: Complex }> = {
  schema: z.object({ impedance: complexSchema }),
  label: 'Impedance',
  noun: 'impedance',
  fields: [
    { key: 're', symbol: 'RE', label: 'Resistance', unit: 'ρc' },
    { key: 'im', symbol: 'IM', label: 'Reactance', unit: 'ρc' },
  ],
  start: { impedance: { re: 1, im: 0 } },
  isComplex: true,
  conditionAt: (written) => impedanceWall(written.impedance),
  mayBeSpringy: (written) => written.impedance.im > 0,
  describe: (written, { complex }) => `impedance ${complex(written.impedance)} ρc`,
  warning: (written) => unitWarning(written.impedance),
};

const tableSchema = z.object({
  table: complexTableSchema,
  /** Its values are Z in Pa·s/m, and not Z/ρc. */
  inRayls: z.boolean().optional(),
  holdsEnds,
});
export type ImpedanceTable = z.infer<typeof tableSchema>;

function impedanceIn(written: ImpedanceTable, { frequency, density, soundSpeed }: Sound): Complex {
  return scaled(
    complexAtFrequency('impedance', written.table, frequency, written.holdsEnds),
    written.inRayls ? 1 / (density * soundSpeed) : 1,
  );
}

export const table: BoundaryKind<ImpedanceTable> = {
  schema: tableSchema,
  label: 'Impedance',
  noun: 'impedance',
  fields: [],
  table: { holds: 'impedance', label: 'Impedance table…' },
  isComplex: true,
  conditionAt: (written, sound) => impedanceWall(impedanceIn(written, sound)),
  mayBeSpringy: (written) => written.table.some(({ im }) => im > 0),
  describe: (written, { rows }) =>
    `impedance ${rows(written.table)}${written.inRayls ? ' in Pa·s/m' : ''}`,
  warning: (written, sound) => unitWarning(impedanceIn(written, sound)),
};
