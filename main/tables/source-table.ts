import { polar, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import type { Vector } from '../../geometry/vector.js';
import { lineError } from './cells.js';
import { complexNames, DEGREES_PER_UNIT, POSITION_COLUMNS } from './columns.js';
import type { Layout } from './header.js';
import { readTable, type Table } from './read-table.js';

const STRENGTH_NAMES = ['amplitude', 'magnitude', 'strength', 'weight'];

const layout: Layout = {
  columns: [
    ...POSITION_COLUMNS,
    ...[...complexNames(STRENGTH_NAMES), STRENGTH_NAMES].map((names) => ({
      names,
      units: { pam: 1 },
      isOptional: true,
    })),
    { names: ['phase'], units: DEGREES_PER_UNIT, isOptional: true },
  ],
  bareWidths: [3, 4, 5],
  example: 'x_m, y_m, z_m and then re, im or amplitude, phase_deg',
  mostRows: 100_000,
  refusesOtherColumns: true,
};

/** Positions are in metres. Strengths keep the file's own time convention, and are 1 if absent. */
export function readSourceTable(
  name: string,
  bytes: Uint8Array,
): { position: Vector; strength: Complex }[] {
  const { rows, hasHeader } = readTable(name, bytes, layout);
  const [hasRe, hasIm, hasAmplitude, hasPhase] = rows[0].values.slice(3).map(Number.isFinite);
  if ((hasRe || hasIm) && (hasAmplitude || hasPhase))
    throw new InputError(`${name} mixes re, im with amplitude, phase. Keep one pair.`);
  if (hasIm && !hasRe) throw new InputError(`${name} has a column im but no column re.`);
  if (!hasHeader) refuseLikelyPhases(name, rows);
  return rows.map(({ values: [x, y, z, re, im, amplitude, phase] }) => ({
    position: [x, y, z],
    strength: hasRe
      ? { re, im: hasIm ? im : 0 }
      : polar(hasAmplitude ? amplitude : 1, hasPhase ? (phase * Math.PI) / 180 : 0),
  }));
}

/** Without a header the last two columns are re and im, unless they look like the other pair. */
function refuseLikelyPhases(name: string, rows: Table['rows']): void {
  if (rows.some(({ values }) => values[3] < 0)) return;
  const row = rows.find(({ values }) => Math.abs(values[4]) >= Math.max(10, 5 * values[3]));
  if (!row) return;
  const cause = `${row.values[4]} may be an imaginary part or a phase.`;
  throw lineError(name, row.line, `${cause} Add a header: ${layout.example}.`);
}
