// The real impedance above ρc that absorbs a given share at normal incidence.
import * as z from 'zod';
import { between } from '../../common/schemas.js';
import { impedanceWall, type BoundaryKind } from './kind.js';
import { bandReach, hertz, placeIn, tableSchema } from './table-rows.js';

type Shares = number | { frequency: number; share: number }[];

const share = between(0, 1, 'An absorption coefficient must be from 0 to 1.');

function shareAt(given: Shares, frequency: number): number {
  if (!Array.isArray(given)) return given;
  const { below, above, weight } = placeIn('absorption', given, frequency, bandReach(given));
  return below.share + weight * (above.share - below.share);
}

export const absorption: BoundaryKind<{ absorption: Shares }> = {
  schema: z.object({
    absorption: z.union([share, tableSchema(z.object({ frequency: hertz, share }))]),
  }),
  label: 'Absorption',
  noun: 'absorption',
  fields: [{ symbol: 'ALPHA', label: 'At normal incidence' }],
  start: { absorption: 0.5 },
  table: { holds: 'absorption', label: 'Absorption by band…' },
  conditionAt(written, { frequency }) {
    const reflection = Math.sqrt(1 - shareAt(written.absorption, frequency));
    return reflection === 1
      ? { kind: 'rigid' }
      : impedanceWall({ re: (1 + reflection) / (1 - reflection), im: 0 });
  },
  mayBeSpringy: () => false,
  describe: ({ absorption: given }, { rows, number }) =>
    `absorption ${Array.isArray(given) ? rows(given) : `${number(given)} at normal incidence`}`,
};
