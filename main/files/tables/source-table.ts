import { polar, times, type Complex } from '../../../common/complex.js';
import { InputError } from '../../../common/input-error.js';
import type { Vector } from '../../../geometry/vector.js';
import { lineError } from './cells.js';
import { complexNames, PHASE_COLUMN, POSITION_COLUMNS } from './columns.js';
import type { Layout } from './header.js';
import { readTable, type Table } from './read-table.js';
import type { Warn } from '../../contract/ambiguities.js';

const STRENGTH_NAMES = ['amplitude', 'magnitude', 'strength', 'weight'];

const layout: Layout = {
  columns: [
    ...POSITION_COLUMNS,
    ...complexNames(STRENGTH_NAMES).map((names) => ({
      names,
      units: { pam: 1 },
      isOptional: true,
    })),
    { ...PHASE_COLUMN, names: ['phase'], isOptional: true },
    { names: STRENGTH_NAMES, units: { pam: 1 }, isOptional: true, isComplex: true },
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
  warn?: Warn,
): { position: Vector; strength: Complex }[] {
  const { rows, hasHeader, places } = readTable(name, bytes, layout);
  const [hasRe, hasIm, hasPhase, hasAmplitude] = rows[0].values.slice(3).map(Number.isFinite);
  if ((hasRe || hasIm) && (hasAmplitude || hasPhase))
    throw new InputError(`${name} mixes re, im with amplitude, phase. Keep one pair.`);
  if (hasIm && !hasRe) throw new InputError(`${name} has a column im but no column re.`);
  if (!hasHeader && hasRe && places[0]?.index === 0) questionIds(name, rows, warn);
  if (!hasHeader) refuseLikelyPhases(name, rows);
  return rows.map(({ values: [x, y, z, re, im, phase, ...amplitude] }) => ({
    position: [x, y, z],
    strength: hasRe
      ? { re, im: hasIm ? im : 0 }
      : times(
          hasAmplitude ? { re: amplitude[0], im: amplitude[1] } : { re: 1, im: 0 },
          polar(1, hasPhase ? (phase * Math.PI) / 180 : 0),
        ),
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

/** Without a header the first column is x, though it may count the rows. */
function questionIds(name: string, rows: Table['rows'], warn?: Warn): void {
  const first = rows[0].values[0];
  if (rows.length < 2 || !rows.every(({ cells }, at) => cells[0] === String(first + at))) return;
  const cause = `the first column may be x or a count of the rows. Add a header, such as id, x, y, z or x, y, z, amplitude.`;
  const error = lineError(name, rows[0].line, cause);
  if (first > 0 && rows.every(({ cells }) => /[.,]/.test(cells[1]))) throw error;
  warn?.(`${error.message} It is read as x.`);
}
