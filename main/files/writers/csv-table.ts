import { csvText } from '../tables/csv-text.js';

/** An absent value is an empty cell. */
export type Cell = number | string | undefined;

/** The last column, where errors are asked for. */
export const ERROR_COLUMN = 'error_estimate';

const rowsPerChunk = 4096;
const rowsPerCheck = 65_536;

/**
 * The header if it is wanted, and then the rows in pieces, as millions do not fit in one string. Each number
 * is the shortest text that reads back as the same double. Throws before the header if any is not
 * finite.
 */
export function* csvTable(
  columns: string[],
  count: number,
  rowAt: (index: number) => Cell[],
  hasHeader: boolean,
): Generator<string> {
  for (let index = 0; index < count; index++) {
    const column = rowAt(index).findIndex(
      (cell) => typeof cell === 'number' && !Number.isFinite(cell),
    );
    if (column >= 0)
      throw new Error(`The result is not finite: ${columns[column]} at row ${index + 1}.`);
    // An empty piece lets the writer look for a cancellation.
    if ((index + 1) % rowsPerCheck === 0) yield '';
  }
  const line = (index: number): string =>
    `${rowAt(index)
      .map((cell) => (typeof cell === 'string' ? csvText(cell) : cell))
      .join(',')}\n`;
  if (hasHeader)
    yield `${columns.map((name) => (/^[\p{L}\d_.-]*$/u.test(name) ? name : csvText(name))).join(',')}\n`;
  for (let start = 0; start < count; start += rowsPerChunk) {
    const length = Math.min(rowsPerChunk, count - start);
    yield Array.from({ length }, (_, row) => line(start + row)).join('');
  }
}
