import { expect, test } from 'vitest';
import { edgeNeighbours, OPEN_EDGE } from '../../geometry/adjacency.js';
import { flipTriangle, keepTriangles } from '../../geometry/edit-mesh.js';
import { bodyFromMesh, requireSolvable } from '../../geometry/load-body.js';
import type { Mesh } from '../../geometry/mesh.js';
import { seededRandom } from '../../common/random.js';
import { add, pointAt } from '../../geometry/vector.js';
import {
  boxMesh,
  flatMesh,
  gradedSphere,
  icosphere,
  joinMeshes,
  mapMesh,
  translateMesh,
} from '../support/mesh-writers.js';

const inspect = (mesh: Mesh) => bodyFromMesh('part', mesh).report;
const counts = (findings: { kind: string; count: number }[]) =>
  findings.map(({ kind, count }) => [kind, count]);
const unwelded = (mesh: Mesh) =>
  flatMesh(
    [...mesh.triangles].flatMap((vertex) => pointAt(mesh.vertices, vertex)),
    [...mesh.triangles.keys()],
  );
const cube = boxMesh();

test('rounding noise is welded', () => {
  const random = seededRandom(3);
  const noisy = mapMesh(unwelded(icosphere(1, 6)), (point) =>
    add(point, [1e-6 * random(), 1e-6 * random(), 1e-6 * random()]),
  );
  expect(inspect(noisy)).toMatchObject({ triangles: 720, bodies: 1, problems: [] });
});

test.each([1e3, 1e6])('a mesh graded %d:1 keeps every triangle', (ratio) => {
  const mesh = gradedSphere(ratio);
  expect(inspect(mesh)).toMatchObject({ repairs: [], problems: [] });
  expect(inspect(unwelded(mesh))).toMatchObject({ triangles: mesh.regions.length, problems: [] });
});

test.each([1e-4, 1e-8])('bodies %d apart stay two', (gap) => {
  expect(inspect(unwelded(joinMeshes(cube, translateMesh(cube, [1 + gap, 0, 0]))))).toMatchObject({
    bodies: 2,
    problems: [],
  });
});

test('a real gap stays open', () => {
  const mesh = unwelded(cube);
  mesh.vertices[2] -= 1e-3;
  expect(inspect(mesh).closed).toBe(false);
});

test('collapsed and doubled faces are dropped', () => {
  const report = inspect(flatMesh(cube.vertices, [...cube.triangles, 0, 0, 1, 3, 2, 0]));
  expect(counts(report.repairs)).toEqual([
    ['degenerate-triangles', 1],
    ['doubled-triangles', 1],
  ]);
  expect(report).toMatchObject({ triangles: 12, problems: [] });
});

test('a face of no area that seals a T-junction leaves no hole', () => {
  const report = inspect(
    flatMesh(
      [...cube.vertices, -0.5, 0, -0.5],
      [...cube.triangles.slice(3), 0, 8, 3, 8, 2, 3, 0, 2, 8],
    ),
  );
  expect(counts(report.repairs)).toEqual([['degenerate-triangles', 1]]);
  expect(report).toMatchObject({ triangles: 14, problems: [] });
  expect(report.area).toBeCloseTo(6, 12);
});

test.each([1, 2, 5])(
  'triangles of degree %d are turned outward, and the input is left alone',
  (degree) => {
    const ball = translateMesh(icosphere(1, 2, degree), [1000, 0, 0]);
    const turned = structuredClone(ball);
    for (let face = 0; face < 70; face++) flipTriangle(turned, face);
    const before = structuredClone(turned);
    const body = bodyFromMesh('ball', turned);
    expect(counts(body.report.repairs)).toEqual([['flipped-triangles', 70]]);
    expect(body.mesh.triangles).toEqual(ball.triangles);
    expect(body.mesh.curved).toEqual(ball.curved);
    expect(turned).toEqual(before);
  },
);

test('a shell inside another is found, but not one that only shares its bounding box', () => {
  const report = inspect(
    joinMeshes(boxMesh(0.5), icosphere(1, 3), translateMesh(boxMesh(0.1), [-0.9, -0.9, -0.9])),
  );
  expect(counts(report.repairs)).toEqual([['enclosed-shells', 1]]);
  expect(report).toMatchObject({ bodies: 2, problems: [] });
  expect(report.regions.map(({ name }) => name)).toEqual(['part1', 'part2', 'part3']);
  expect(report.nesting.map(({ inside }) => inside)).toEqual([1, undefined, undefined]);
});

test('a hole is located and refused', () => {
  const body = bodyFromMesh(
    'cup',
    keepTriangles(cube, (face) => face !== 2 && face !== 3),
  );
  expect(body.report).toMatchObject({
    closed: false,
    volume: null,
    problems: [{ kind: 'hole', count: 4 }],
  });
  expect(() => requireSolvable(body)).toThrow(/cup.*hole.*\(0, 0, 0.5\) m/);
});

const sixPoints = [1, 0, 0, 0, 1, 0, 0, 0, 1, -1, 0.2, 0, 0.3, -1, 0, 0, 0.4, -1];
const projectivePlane = [1, 2, 3, 4, 5].flatMap((i) => [
  0,
  i,
  (i % 5) + 1,
  i,
  (i % 5) + 1,
  ((i + 2) % 5) + 1,
]);

test.each<[string, Mesh]>([
  ['non-orientable', flatMesh(sixPoints, projectivePlane)],
  [
    'no-volume',
    flatMesh([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], [0, 1, 2, 0, 2, 3, 1, 0, 3, 1, 3, 2]),
  ],
  ['overlap', joinMeshes(boxMesh(5, 1, 1), boxMesh(2, 5, 2))],
  ['overlap', joinMeshes(cube, translateMesh(boxMesh(0.5), [0.75, 0, 0]))],
])('%s is a problem with a place', (kind, mesh) => {
  expect(inspect(mesh).problems).toMatchObject([{ kind, location: { length: 3 } }]);
});

test('bad arrays are refused', () => {
  expect(() => inspect(translateMesh(cube, [NaN, 0, 0]))).toThrow(/NaN/);
  expect(() => inspect(flatMesh(cube.vertices, [0, 1, 8]))).toThrow(/does not exist/);
  expect(() => inspect(flatMesh(cube.vertices, [0, 1, 1]))).toThrow(/area/);
});

test('neighbours are listed by edge', () => {
  expect([...edgeNeighbours(Uint32Array.of(0, 1, 2, 0, 2, 3))]).toEqual([
    OPEN_EDGE,
    OPEN_EDGE,
    1,
    0,
    OPEN_EDGE,
    OPEN_EDGE,
  ]);
});
