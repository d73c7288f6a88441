import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { complexArray, relativeDifference } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { geometryOf, interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { keepTriangles } from '../../geometry/edit-mesh.js';
import { facetNormal, facetsOf } from '../../geometry/facets.js';
import { loadBody } from '../../geometry/load-body.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import { smoothBody } from '../../geometry/smooth/smooth-body.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { cross, dot, length, pointAt, type Vector } from '../../geometry/vector.js';
import { testEngine } from '../support/engine.js';
import { sphereFarField } from '../support/exact-sphere.js';
import { boxMesh, flatMesh, icosphere, mapMesh } from '../support/mesh-generators.js';
import { settingsAt } from '../support/settings.js';
import { hasShared, sharedDirectory } from '../support/shared.js';
import * as needs from '../support/needs.js';

const { factored } = testEngine();
const smoothed = (mesh: Mesh, degrees = 30) => smoothBody(bodyFromMesh('body', mesh), degrees);
const turns = (count: number, angle: number) =>
  Array.from({ length: count }, (_, index) => (angle * index) / count);
const circle = turns(24, 2 * Math.PI).map((angle) => [Math.cos(angle), Math.sin(angle)]);

/** Copies of an outline at each [scale, z], closed by fans from the first corner of each end. */
function loft(outline: number[][], levels: number[][]): Mesh {
  const count = outline.length;
  const at = (level: number, index: number) => level * count + (index % count);
  const last = levels.length - 1;
  const triangles = outline.flatMap((_, index) => [
    ...levels.slice(1).flatMap((_, level) => {
      const [a, b] = [at(level, index), at(level, index + 1)];
      return [a, b, b + count, a, b + count, a + count];
    }),
    ...(index > 1 ? [0, index, index - 1, at(last, 0), at(last, index - 1), at(last, index)] : []),
  ]);
  return flatMesh(
    levels.flatMap(([size, z]) => outline.flatMap(([x, y]) => [size * x, size * y, z])),
    triangles,
  );
}

function surfacePoints({ mesh }: Body): Vector[] {
  const { corners } = facetsOf(mesh, 4);
  return Array.from({ length: corners.length / 3 }, (_, index) => pointAt(corners, index));
}

const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
const quarter = turns(6, Math.PI / 2).map((angle) => [Math.cos(angle), Math.sin(angle)]);
const capsule = [
  ...quarter
    .map(([radius, z]) => [radius, -z])
    .concat([[0, -1]])
    .reverse(),
  ...quarter.map(([radius, z]) => [radius, 10 + z]),
  [0, 11],
];

describe('a smoothed body has the true volume', () => {
  // The facets lack 1.1 % or more.
  it.each([
    [
      'cylinder of strips, with fans from the rim',
      [
        [1, 0],
        [1, 20],
      ],
      20 * Math.PI,
    ],
    [
      'cylinder of strips, with fans from the centre',
      [
        [0, 0],
        [1, 0],
        [1, 20],
        [0, 20],
      ],
      20 * Math.PI,
    ],
    [
      'cone',
      [
        [0, 0],
        [1, 0],
        [0, 2],
      ],
      (2 * Math.PI) / 3,
    ],
    ['hemisphere', [[0, 0], ...quarter, [0, 1]], (2 * Math.PI) / 3],
    ['capsule', capsule, (10 + 4 / 3) * Math.PI],
  ])('%s', (_, levels, volume) => {
    const { report } = smoothed(loft(circle, levels));
    expect(report.problems).toEqual([]);
    expect(Math.abs(Number(report.volume) / volume - 1)).toBeLessThan(5e-4);
  });
});

it('follows a sphere, and reports how far the facets moved', () => {
  const facets = icosphere(1, 8);
  const body = smoothed(facets);
  expect(largest(surfacePoints(body).map((point) => length(point) - 1))).toBeLessThan(5e-5);
  const { points } = geometryOf(facets);
  const sag = largest(
    Array.from(facets.regions, (_, facet) => {
      const normal = facetNormal(points, facet);
      return 1 - dot(normal, pointAt(points, 3 * facet)) / length(normal);
    }),
  );
  const stated = /up to (\S+) m/.exec(body.report.repairs.at(-1)?.message ?? '');
  expect(Number(stated?.[1]) / sag).toBeCloseTo(1, 1);
});

it('keeps flat faces flat where they blend into fillets', () => {
  const outline = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ].flatMap(([x, y], corner) =>
    [...turns(4, Math.PI / 2), Math.PI / 2]
      .map((angle) => angle + (corner * Math.PI) / 2)
      .map((angle) => [x + 0.2 * Math.cos(angle), y + 0.2 * Math.sin(angle)]),
  );
  const body = smoothed(
    loft(outline, [
      [1, -1],
      [1, 1],
    ]),
  );
  const points = surfacePoints(body);
  expect(largest(points.flatMap(([x, y]) => [x, y]))).toBeCloseTo(1.2, 12);
  expect(largest(points.map(([, , z]) => z))).toBeCloseTo(1, 12);
  expect(body.report.volume).toBeCloseTo(2 * (2.4 ** 2 - (4 - Math.PI) * 0.2 ** 2), 3);
});

it('leaves no gap and no fold in a rough mesh, and keeps its regions', () => {
  const rough = mapMesh(icosphere(1, 5), ([x, y, z]) => {
    const radius = 1 + 0.12 * Math.sin(91 * x + 57 * y + 33 * z);
    return [radius * x, radius * y, 0.2 * radius * z];
  });
  const regions = rough.regions.map((_, triangle) => triangle % 2);
  const { mesh, report } = smoothed({ ...rough, regions, regionNames: ['even', 'odd'] }, 120);
  expect(mesh.regions).toEqual(regions);
  expect(report.repairs.at(-1)?.message).toMatch(/avoid folds/);
  const { points } = geometryOf(mesh);
  const nodes = Array.from({ length: points.length / 3 }, (_, at) => pointAt(points, at).join());
  // One node per vertex, two per edge and one per triangle.
  expect(new Set(nodes).size).toBe(mesh.vertices.length / 3 + 4 * regions.length);
  const corners = geometryOf({ ...mesh, curved: undefined }).points;
  for (const [u, v] of [
    [0, 0],
    [1, 0],
    [0, 1],
    [0.5, 0],
    [0, 0.5],
    [0.5, 0.5],
    [0.3, 0.3],
  ]) {
    const weights = interpolationWeights(3, u, v);
    const folded = regions.filter((_, triangle) => {
      const { tangentU, tangentV } = interpolate(points, triangle, weights);
      return !(dot(cross(tangentU, tangentV), facetNormal(corners, triangle)) > 0);
    });
    expect(folded).toHaveLength(0);
  }
});

it.each([
  [boxMesh(), /every face is flat/],
  [icosphere(1, 2, 2), /already curved/],
  [keepTriangles(icosphere(1, 2), (triangle) => triangle > 0), /has problems/],
])('says why it leaves a body alone', (mesh, reason) => {
  const body = bodyFromMesh('body', mesh);
  const result = smoothBody(body, 30);
  expect(result.mesh).toBe(body.mesh);
  expect(result.report.repairs.at(-1)?.message).toMatch(reason);
});

it.each([-1, 181, NaN])('refuses a crease angle of %f', (degrees) => {
  expect(() => smoothed(boxMesh(), degrees)).toThrow(InputError);
});

describe('smoothing brings a faceted sphere five times closer to the exact one at ka = 10', () => {
  async function expectCloser(body: Body) {
    const { min, max } = body.report.bounds;
    const centre = min.map((value, axis) => (value + max[axis]) / 2);
    const mesh = mapMesh(body.mesh, ([x, y, z]) => [x - centre[0], y - centre[1], z - centre[2]]);
    const radius = length(pointAt(mesh.vertices, 0));
    const receivers = spherePoints(100);
    const exact = complexArray(100, (index) =>
      sphereFarField('soft', 10 / radius, radius, -pointAt(receivers, index)[2]),
    );
    const error = (each: Body) =>
      factored(
        each,
        settingsAt(10 / radius, 'soft', { order: 2, pointsPerWavelength: 3, tolerance: 1e-3 }),
        async (factorization) =>
          relativeDifference(await needs.bistatic(factorization, [0, 0, 1], receivers), exact),
      );
    const faceted = await error(bodyFromMesh('facets', mesh));
    expect(await error(smoothed(mesh))).toBeLessThan(faceted / 5);
  }

  it('generated', () => expectCloser(bodyFromMesh('sphere', icosphere(1, 8))));
  it.skipIf(!hasShared)('sphere_ascii.ply', async () =>
    expectCloser(await loadBody(join(sharedDirectory, 'meshes', 'sphere_ascii.ply'))),
  );
});
