// A material table, whose rows rise in frequency.
import * as z from 'zod';
import type { Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { complexSchema } from '../../common/schemas.js';

interface Row {
  frequency: number;
}

/** For the time dependence e^(−iωt). */
export type ComplexRow = Row & Complex;

export function tableSchema<Each extends z.ZodObject>(row: Each): z.ZodArray<Each> {
  return z
    .array(row)
    .min(1)
    .max(100_000)
    .refine(
      (rows) =>
        rows.every(
          (own, index) => index === 0 || Number(own.frequency) > Number(rows[index - 1].frequency),
        ),
      { error: 'The frequencies of a table must rise.' },
    );
}

export const hertz = z.number().nonnegative();
export const complexTableSchema = tableSchema(complexSchema.extend({ frequency: hertz }));
/** The end rows hold at every frequency beyond them. */
export const holdsEnds = z.literal(true).optional();

/** A nominal band centre, such as 160 Hz, is within this share of its base-ten one, 158.49 Hz. */
const NOMINAL_ROUNDING = 0.012;
const ROUNDING = 1e-9;

/** The rows on each side, and the weight of the upper one. The end rows hold out to `reach`, in Hz. */
export function placeIn<Each extends Row>(
  subject: string,
  table: Each[],
  frequency: number,
  reach?: [lowest: number, highest: number],
): { below: Each; above: Each; weight: number } {
  const [first, last] = [table[0].frequency, table[table.length - 1].frequency];
  const [lowest, highest] = reach ?? [first, last];
  if (frequency < lowest * (1 - ROUNDING) || frequency > highest * (1 + ROUNDING))
    throw new InputError(
      `The ${subject} table covers ${first} to ${last} Hz, and not ${frequency} Hz.`,
    );
  const [below, above] = neighbours(table, frequency);
  const weight =
    above === below ? 0 : (frequency - below.frequency) / (above.frequency - below.frequency);
  return { below, above, weight };
}

export function complexAtFrequency(
  subject: string,
  table: ComplexRow[],
  frequency: number,
  isHeld?: boolean,
): Complex {
  const { below, above, weight } = placeIn(
    subject,
    table,
    frequency,
    isHeld ? [0, Infinity] : undefined,
  );
  return {
    re: below.re + weight * (above.re - below.re),
    im: below.im + weight * (above.im - below.im),
  };
}

/** The outer edges of the octaves round the first and the last row, in base two or in base ten. */
export function bandReach(table: Row[]): [lowest: number, highest: number] {
  const edges = (nominal: number, side: number): number[] => {
    const exact = 10 ** (Math.round(10 * Math.log10(nominal)) / 10);
    const isNominal = Math.abs(nominal / exact - 1) < NOMINAL_ROUNDING;
    return [nominal * Math.SQRT2 ** side, ...(isNominal ? [exact * 10 ** (0.15 * side)] : [])];
  };
  return [
    Math.min(...edges(table[0].frequency, -1)),
    Math.max(...edges(table[table.length - 1].frequency, 1)),
  ];
}

/** At most four rows, which give the same value at this frequency, and cover the same range. */
export function rowsAround<Each extends Row>(table: Each[], frequency: number): Each[] {
  return [...new Set([table[0], ...neighbours(table, frequency), table[table.length - 1]])];
}

/** One row twice, where the frequency is on it or beyond the table. */
function neighbours<Each extends Row>(table: Each[], frequency: number): [Each, Each] {
  let [low, high] = [0, table.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (table[middle].frequency < frequency) low = middle + 1;
    else high = middle;
  }
  return [table[low > 0 && table[low].frequency > frequency ? low - 1 : low], table[low]];
}
