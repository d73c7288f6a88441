// 1/ζ = ρc/Z, as one value or as a table.
import * as z from 'zod';
import { modulus, quotient, type Complex } from '../../common/complex.js';
import { complexSchema } from '../../common/schemas.js';
import { impedanceWall, type BoundaryKind } from './kind.js';
import {
  complexAtFrequency,
  complexTableSchema,
  holdsEnds,
  type ComplexRow,
} from './table-rows.js';

export const admittance: BoundaryKind<{ admittance: Complex | ComplexRow[]; holdsEnds?: true }> = {
  schema: z.object({ admittance: z.union([complexSchema, complexTableSchema]), holdsEnds }),
  label: 'Admittance',
  noun: 'admittance',
  fields: [
    { key: 're', symbol: 'RE', label: 'Conductance', unit: '/ρc' },
    { key: 'im', symbol: 'IM', label: 'Susceptance', unit: '/ρc' },
  ],
  start: { admittance: { re: 1, im: 0 } },
  table: { holds: 'admittance', label: 'Admittance table…' },
  isComplex: true,
  conditionAt({ admittance: given, holdsEnds }, { frequency }) {
    const value = Array.isArray(given)
      ? complexAtFrequency('admittance', given, frequency, holdsEnds)
      : given;
    return modulus(value) === 0
      ? { kind: 'rigid' }
      : impedanceWall(quotient({ re: 1, im: 0 }, value));
  },
  mayBeSpringy: ({ admittance: given }) => [given].flat().some(({ im }) => im < 0),
  describe: ({ admittance: given }, { rows, complex }) =>
    `admittance ${Array.isArray(given) ? rows(given) : `${complex(given)} / ρc`}`,
};
