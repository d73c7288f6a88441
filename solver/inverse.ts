import { addon } from '../native/addon.js';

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
