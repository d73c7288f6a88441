import { pointAt } from './vector.js';
import type { Place } from './geometry-nodes.js';

/** The unit triangle cut into similar ones. */
export interface TriangleGrid {
  points: [u: number, v: number][];
  /** Three indices of points per small triangle. */
  triangles: number[];
  /** Two indices per segment of the outline. */
  outline: number[];
}

export function triangleGrid(divisions: number): TriangleGrid {
  const grid: TriangleGrid = { points: [], triangles: [], outline: [] };
  const at = (column: number, row: number): number =>
    row * (divisions + 1) - (row * (row - 1)) / 2 + column;
  for (let row = 0; row <= divisions; row++) {
    for (let column = 0; column + row <= divisions; column++) {
      grid.points.push([column / divisions, row / divisions]);
      if (column + row === divisions) continue;
      grid.triangles.push(at(column, row), at(column + 1, row), at(column, row + 1));
      if (column > 0)
        grid.triangles.push(at(column, row + 1), at(column - 1, row + 1), at(column, row));
    }
  }
  for (let step = 0; step < divisions; step++) {
    grid.outline.push(at(step, 0), at(step + 1, 0), at(0, step), at(0, step + 1));
    grid.outline.push(at(divisions - step, step), at(divisions - step - 1, step + 1));
  }
  return grid;
}

/** The corners of each small triangle of the grid. */
export function gridTriangles(divisions: number): Place[][] {
  const { points, triangles } = triangleGrid(divisions);
  return Array.from({ length: triangles.length / 3 }, (_, small) =>
    pointAt(triangles, small).map((corner) => points[corner]),
  );
}

export function centroidOf([a, b, c]: Place[]): Place {
  return [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
}
