import { expect, test } from 'vitest';
import { keepTriangles } from '../../geometry/edit-mesh.js';
import { bodyFromMesh, loadBody, requireSolvable } from '../../geometry/load-body.js';
import type { Mesh } from '../../geometry/mesh.js';
import { mendBody } from '../../geometry/repair/mend.js';
import { forNearPairs } from '../../geometry/repair/near-pairs.js';
import { length, pointAt, type Vector } from '../../geometry/vector.js';
import { cubeLattice, fannedCylinder, tilted } from '../support/awkward-meshes.js';
import {
  boxMesh,
  flatMesh,
  icosphere,
  joinMeshes,
  mapMesh,
  translateMesh,
} from '../support/mesh-generators.js';

const inspect = (mesh: Mesh) => bodyFromMesh('part', mesh).report;
const kinds = (findings: { kind: string }[]) => [...new Set(findings.map(({ kind }) => kind))];
const mend = (mesh: Mesh) => mendBody(bodyFromMesh('part', mesh), { fillHoles: true, unite: true });
const single = (mesh: Mesh) => ({ ...mesh, vertices: mesh.vertices.map(Math.fround) });
const moved = (mesh: Mesh, vertex: number, point: Vector) => {
  const copy = structuredClone(mesh);
  copy.vertices.set(point, 3 * vertex);
  return copy;
};
const cube = boxMesh();
/** The cube with three more vertices along one side of an edge, `gap` away from it. */
const withJunctions = (gap: number) =>
  flatMesh(
    [...cube.vertices, ...[-0.3, 0.1, 0.2].flatMap((y) => [gap - 0.5, y, -0.5])],
    [...cube.triangles.slice(3), 0, 8, 3, 8, 9, 3, 9, 10, 3, 10, 2, 3],
  );

test('several T-junctions on an edge are mended, and a real gap is not', () => {
  const report = inspect(single(tilted(withJunctions(0))));
  expect(report).toMatchObject({ repairs: [{ kind: 't-junctions', count: 3 }], problems: [] });
  expect(report.volume).toBeCloseTo(1, 6);
  expect(kinds(inspect(withJunctions(1e-3)).problems)).toEqual(['hole']);
});

test('a crossing is refused with its place', () => {
  // The upper cone reaches z = −1, so it passes through the base at radius 1/2.
  const body = bodyFromMesh('cone', moved(fannedCylinder(100), 1, [0, 0, -1]));
  expect(body.report.problems).toMatchObject([{ kind: 'self-intersection' }]);
  const [x, y, z] = body.report.problems[0].location ?? [];
  expect(Math.hypot(x ?? 0, y ?? 0)).toBeCloseTo(0.5, 2);
  expect(z).toBeCloseTo(0, 9);
  expect(() => requireSolvable(body)).toThrow(/crosses or touches itself at \(/);
});

test.each<[string, Mesh]>([
  ['a point on a face', moved(fannedCylinder(8), 1, [0.3, 0.1, 0])],
  ['a pinched vertex', moved(fannedCylinder(8), 1, [0, 0, 0])],
  ['a fold in a plane', tilted(moved(fannedCylinder(8), 1, [1.5, 0.2, 1]))],
  ['a fold in a fan', single(tilted(moved(fannedCylinder(200), 1, [1.5, 0.2, 1])))],
  [
    'curved triangles',
    mapMesh(icosphere(1, 4, 3), ([x, y, z]) => [x, y, z * (x * x + y * y - 0.3)]),
  ],
])('a surface that meets itself is found: %s', (_, mesh) => {
  expect(kinds(inspect(mesh).problems)).toEqual(['self-intersection']);
});

test.each<[string, Mesh]>([
  ['a thin plate', single(tilted(boxMesh(1, 1, 1e-5)))],
  ['a thin disc of slivers', single(translateMesh(tilted(fannedCylinder(2000, 1e-3)), [30, 0, 0]))],
  ['near bodies', tilted(joinMeshes(cube, translateMesh(cube, [1 + 1e-9, 0.3, 0.2])))],
  [
    'a thin curved bowl',
    mapMesh(icosphere(1, 5, 4), ([x, y, z]) => [x, y, 0.01 * z + x * x + y * y]),
  ],
])('no false alarm: %s', (_, mesh) => {
  expect(inspect(mesh).problems).toEqual([]);
});

test.each([
  'sphere,radius=1',
  'spheroid,major=50,minor=1',
  'cylinder,radius=1,length=0.01',
  'cylinder,radius=0.01,length=1',
  'box,x=1,y=1,z=0.001',
  'wiggly-torus',
])('the exact %s is sound', async (name) => {
  expect((await loadBody(`shape:${name}`)).report.problems).toEqual([]);
});

test('the pairs examined among slivers and fans grow in proportion', () => {
  const [few, many] = [1000, 4000].map((segments) => {
    const { vertices, triangles } = tilted(fannedCylinder(segments));
    let pairs = 0;
    forNearPairs(vertices, triangles, 1e-12, () => pairs++);
    return pairs;
  });
  expect(many / few).toBeLessThan(5);
});

test('an open sheet is named, and the places of a problem are bounded', () => {
  expect(inspect(keepTriangles(cube, (face) => face < 2)).problems).toMatchObject([
    { kind: 'no-volume', message: expect.stringContaining('no thickness') },
  ]);
  const { problems } = inspect(keepTriangles(cubeLattice(150), (face) => face % 12 > 0));
  expect(problems).toHaveLength(101);
  expect(problems[0].kind).toBe('hole');
  expect(problems[100].count).toBe(50);
});

test.each([12, 250])('a hole of %d edges is filled', async (segments) => {
  const { report } = await mend(
    keepTriangles(tilted(fannedCylinder(segments)), (face) => face % 4 > 0),
  );
  expect(report.problems).toEqual([]);
  expect(kinds(report.repairs)).toContain('filled-holes');
  expect(report.volume).toBeCloseTo((segments / 2) * Math.sin((2 * Math.PI) / segments), 10);
});

test('the ends of a pipe are filled as rings', async () => {
  const wall = keepTriangles(cube, (face) => face >= 4);
  const bore = mapMesh(wall, ([x, y, z]) => [-x / 2, y / 2, z]);
  const { report } = await mend(joinMeshes(wall, bore));
  expect(report).toMatchObject({ bodies: 1, problems: [] });
  expect(report.volume).toBeCloseTo(0.75, 12);
});

test('a patch follows the curved edges of its hole', async () => {
  const { mesh, report } = await mend(keepTriangles(icosphere(1, 3, 2), (face) => face > 0));
  expect(report).toMatchObject({ triangles: 180, problems: [] });
  const patch = mesh.curved?.points.slice(-18) ?? [];
  for (let node = 0; node < 6; node++) expect(length(pointAt(patch, node))).toBeCloseTo(1, 12);
});

test.each<[string, Mesh, number]>([
  ['overlap', translateMesh(cube, [1 / 3, 0.1, 0.2]), 2 - (2 / 3) * 0.9 * 0.8],
  ['touch', translateMesh(boxMesh(0.5), [0.75, 0, 0]), 1.125],
  ['share a face', translateMesh(cube, [1, 0, 0]), 2],
  ['share a face cut the other way', mapMesh(cube, ([x, y, z]) => [x + 1, z, -y]), 2],
  ['share an edge of a face', translateMesh(boxMesh(1, 1, 2), [1, 0, 0.5]), 3],
])('bodies that %s are united in double precision', async (_, other, volume) => {
  const { report } = await mend(translateMesh(joinMeshes(cube, other), [100.1, 0, 0]));
  expect(report).toMatchObject({ bodies: 1, problems: [] });
  expect(report.volume).toBeCloseTo(volume, 12);
  expect(report.regions.map(({ name }) => name)).toEqual(['part1', 'part2']);
  expect(kinds(report.repairs)).toContain('united-bodies');
});

test('curved bodies are united as facets, and the report says so', async () => {
  const ball = icosphere(1, 3, 2);
  const { report } = await mend(joinMeshes(ball, translateMesh(ball, [1, 0, 0])));
  expect(report).toMatchObject({ bodies: 1, problems: [] });
  expect((report.volume ?? 0) / (2.25 * Math.PI)).toBeCloseTo(1, 1);
  expect(report.repairs[0].message).toContain('flat facets');
});
