import { directionOfVector, directionSchema, type Direction } from '../../contract/directions.js';
import { lineError } from './cells.js';
import { AZIMUTH_COLUMN, ELEVATION_COLUMN, POSITION_COLUMNS } from './columns.js';
import type { Layout } from './header.js';
import { readTable } from './read-table.js';

const angles: Layout = {
  columns: [
    { ...AZIMUTH_COLUMN, names: [...AZIMUTH_COLUMN.names, 'angle'] },
    { ...ELEVATION_COLUMN, isOptional: true },
  ],
  bareWidths: [2],
  example: 'azimuth_deg, elevation_deg',
  mostRows: 1_000_000,
};

/** Each points from the body toward the source. */
const vectors: Layout = { ...angles, columns: POSITION_COLUMNS, isGrid: true };

export function readDirectionTable(name: string, bytes: Uint8Array): Direction[] {
  const { rows, layout } = readTable(name, bytes, angles, vectors);
  return rows.map(({ line, values }) => {
    if (layout === vectors && Math.hypot(...values) === 0)
      throw lineError(name, line, 'a vector of no length has no direction.');
    const { azimuth, elevation } =
      layout === angles ? { azimuth: values[0], elevation: values[1] } : directionOfVector(values);
    const { data, error } = directionSchema.safeParse({ azimuth, elevation: elevation || 0 });
    if (!data) throw lineError(name, line, error.issues[0].message);
    return data;
  });
}
