import { expect, test } from 'vitest';
import { interiorPoints } from '../../geometry/interior-points.js';
import type { Mesh } from '../../geometry/mesh.js';
import { meshShape } from '../../geometry/shapes/mesh-shape.js';
import { length, pointAt, type Vector } from '../../geometry/vector.js';
import { boxMesh, icosphere, joinMeshes, mapMesh, translateMesh } from '../support/mesh-writers.js';

const pointsIn = (mesh: Mesh, count = 40) => {
  const points = interiorPoints(mesh, count);
  return Array.from({ length: count }, (_, index) => pointAt(points, index));
};

function tubeRadius([x, y, z]: Vector) {
  return Math.hypot(
    Math.hypot(x / 1.2, y) - 2 - 0.25 * Math.cos(5 * Math.atan2(y, x / 1.2)),
    z / 1.7,
  );
}

// Each gauge is 0 in the middle of the body and 1 on its surface.
test.each<[string, Mesh, (point: Vector) => number, number]>([
  ['sphere', icosphere(1, 2, 8), length, 0.45],
  ['torus', meshShape('shape:wiggly-torus,cells=10', 1), tubeRadius, 0.6],
  ['thin plate', boxMesh(1, 1, 1e-3), ([, , z]) => Math.abs(z) / 5e-4, 0.45],
  [
    'thin curved dish',
    mapMesh(icosphere(1, 2, 8), ([x, y, z]) => [x, y, 0.005 * z + x * x + y * y]),
    ([x, y, z]) => Math.hypot(x, y, (z - x * x - y * y) / 0.005),
    1,
  ],
])('points lie deep in a %s', (_, mesh, gauge, limit) => {
  const points = pointsIn(mesh);
  expect(Math.max(...points.map(gauge))).toBeLessThan(limit);
  expect(new Set(points.map(String)).size).toBe(points.length);
});

test('points are shared among bodies by area, the same on every call', () => {
  const mesh = joinMeshes(boxMesh(2), translateMesh(boxMesh(1), [10, 0, 0]));
  expect(pointsIn(mesh).filter(([x]) => x > 5)).toHaveLength(8);
  expect(pointsIn(mesh)).toEqual(pointsIn(mesh));
});
