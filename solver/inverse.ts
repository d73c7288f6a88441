import { joined, split } from '../common/complex.js';
import { addon, type ComplexArray } from '../native/addon.js';

/** The rows of the inverse of a real matrix, by LAPACK. */
export function inverseOf(rows: ArrayLike<number>[]): Float64Array[] {
  const size = rows.length;
  const entries = new Float64Array(2 * size * size);
  for (let at = 0; at < size * size; at++) entries[2 * at] = rows[Math.floor(at / size)][at % size];
  addon().invert(entries, size);
  return rows.map((_, row) =>
    new Float64Array(size).map((_, column) => entries[2 * (row * size + column)]),
  );
}

/** The columns of the inverse of a complex matrix, from its own. */
export function invertedColumns(columns: ComplexArray[]): ComplexArray[] {
  const entries = joined(columns);
  addon().invert(entries, columns.length);
  return split(entries, columns.length);
}
