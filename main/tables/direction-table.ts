import { directionSchema, type Direction } from '../contract/directions.js';
import { lineError } from './cells.js';
import { DEGREES_PER_UNIT } from './columns.js';
import { readTable } from './read-table.js';

export function readDirectionTable(name: string, bytes: Uint8Array): Direction[] {
  const { rows } = readTable(name, bytes, {
    columns: [
      { names: ['azimuth', 'az'], units: DEGREES_PER_UNIT },
      { names: ['elevation', 'elev', 'el'], units: DEGREES_PER_UNIT },
    ],
    bareWidths: [2],
    example: 'azimuth_deg, elevation_deg',
    mostRows: 1_000_000,
  });
  return rows.map(({ line, values: [azimuth, elevation] }) => {
    const { data, error } = directionSchema.safeParse({ azimuth, elevation });
    if (!data) throw lineError(name, line, error.issues[0].message);
    return data;
  });
}
