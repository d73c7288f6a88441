import { unitVector } from '../../contract/directions.js';
import { LENGTH_UNITS } from '../../contract/quantities.js';
import { lineError } from './cells.js';
import { AZIMUTH_COLUMN, ELEVATION_COLUMN, POSITION_COLUMNS } from './columns.js';
import type { Layout } from './header.js';
import { readTable } from './read-table.js';

const cartesian: Layout = {
  columns: POSITION_COLUMNS,
  bareWidths: [3],
  example: 'x_m, y_m, z_m or azimuth_deg, elevation_deg, radius_m',
  mostRows: 1_000_000,
};

const spherical: Layout = {
  ...cartesian,
  columns: [
    AZIMUTH_COLUMN,
    ELEVATION_COLUMN,
    { names: ['radius', 'r', 'distance', 'dist', 'range'], units: LENGTH_UNITS },
  ],
};

/** x, y, z per point, in metres. */
export function readPointTable(name: string, bytes: Uint8Array): Float64Array {
  const { rows, layout } = readTable(name, bytes, cartesian, spherical);
  return Float64Array.from(
    rows.flatMap(({ line, values }) => {
      if (layout === cartesian) return values;
      const [azimuth, elevation, radius] = values;
      if (radius < 0) throw lineError(name, line, 'the radius is negative.');
      // The rounding makes cos 90° zero.
      return unitVector({ azimuth, elevation }).map(
        (part) => radius * Number(part.toFixed(15)) + 0,
      );
    }),
  );
}
