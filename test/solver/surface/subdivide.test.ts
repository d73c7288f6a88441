import { expect, it } from 'vitest';
import {
  cornersOf,
  pieceCount,
  subdivide,
  triangleSize,
  type Corners,
} from '../../../solver/surface/subdivide.js';
import { cross, subtract } from '../../../geometry/vector.js';

it.each([
  [0, 0.1],
  [0.1, 1],
  [11, 0.2],
  [24, 1],
  [7, 3],
  [23.9, 6],
  [30, 2],
  [12, 20],
])('covers the triangle with its apex at %f, %f, in about the fewest pieces', (x, y) => {
  const corners: Corners = [
    [0, 0, 0],
    [24, 0, 0],
    [x, y, 0],
  ];
  const pieces = subdivide(corners, 1).map(cornersOf);
  const areas = pieces.map(([a, b, c]) => cross(subtract(b, a), subtract(c, a))[2] / 2);
  expect(Math.min(...areas)).toBeGreaterThan(0);
  expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(12 * y, 9);
  expect(Math.max(...pieces.map(triangleSize))).toBeLessThanOrEqual(1);
  expect(pieces.length).toBeLessThan(1.7 * pieceCount(corners, 1));
});
