// A cut through the spaces as triangles, with a line wherever two spaces meet.
import type { SpaceCut } from '../../main/contract/space-text.js';
import type { Vector } from '../../main/contract/state.js';

export interface CutShape {
  /** In metres. The positions are from it. */
  origin: Vector;
  positions: Float32Array;
  triangles: Uint32Array;
  /** For each run of cells along a row, which has four vertices. */
  entries: Uint32Array;
  /** Both ends of each piece of line. */
  borders: Float32Array;
}

/** Leaves out the spaces that have no entry. */
export function cutShape(
  { counts: [columns, rows], min, max, spaces }: SpaceCut,
  axis: number,
  entryOfSpace: (number | undefined)[],
): CutShape {
  const [along, across] = [(axis + 1) % 3, (axis + 2) % 3];
  const corner = (column: number, row: number): number[] =>
    [0, 0, 0]
      .with(along, (column * (max[along] - min[along])) / columns)
      .with(across, (row * (max[across] - min[across])) / rows);
  const [positions, triangles, entries, borders]: number[][] = [[], [], [], []];
  for (let row = 0; row < rows; row++) {
    for (let column = 0, start = 0; column < columns; column++) {
      const [cell, end] = [row * columns + column, column + 1];
      if (row > 0 && spaces[cell - columns] !== spaces[cell])
        borders.push(...corner(column, row), ...corner(end, row));
      if (end < columns && spaces[cell + 1] === spaces[cell]) continue;
      if (end < columns) borders.push(...corner(end, row), ...corner(end, row + 1));
      const entry = entryOfSpace.at(spaces[cell]);
      if (entry !== undefined) {
        triangles.push(...[0, 1, 3, 0, 3, 2].map((vertex) => 4 * entries.length + vertex));
        for (const own of [row, row + 1])
          positions.push(...corner(start, own), ...corner(end, own));
        entries.push(entry);
      }
      start = end;
    }
  }
  return {
    origin: min,
    positions: Float32Array.from(positions),
    triangles: Uint32Array.from(triangles),
    entries: Uint32Array.from(entries),
    borders: Float32Array.from(borders),
  };
}
