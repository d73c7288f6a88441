import { POSITION_COLUMNS } from './columns.js';
import { readTable } from './read-table.js';

/** x, y, z per point, in metres. */
export function readPointTable(name: string, bytes: Uint8Array): Float64Array {
  const { rows } = readTable(name, bytes, {
    columns: POSITION_COLUMNS,
    bareWidths: [3],
    example: 'x_m, y_m, z_m',
    mostRows: 1_000_000,
  });
  return Float64Array.from(rows.flatMap(({ values }) => values));
}
