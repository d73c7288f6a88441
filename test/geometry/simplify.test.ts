import { expect, it } from 'vitest';
import { InputError } from '../../common/input-error.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import { facetNormal } from '../../geometry/facets.js';
import type { Mesh } from '../../geometry/mesh.js';
import { nearestOnTriangle } from '../../geometry/nearest-point.js';
import { meshShape } from '../../geometry/shapes/mesh-shape.js';
import { simplifyBody } from '../../geometry/simplify.js';
import { distance, length, pointAt } from '../../geometry/vector.js';
import {
  boxMesh,
  icosphere,
  joinMeshes,
  mapMesh,
  translateMesh,
} from '../support/mesh-generators.js';

const simplified = (mesh: Mesh, metres: number) => simplifyBody(bodyFromMesh('scan', mesh), metres);

function perFacet(mesh: Mesh, measure: (corners: Float64Array, facet: number) => number) {
  const { points } = geometryOf(mesh);
  return Array.from(mesh.regions, (_, facet) => measure(points, facet));
}

/** How far the deepest facet lies inside the unit sphere. */
const sag = (mesh: Mesh) =>
  1 -
  Math.min(
    ...perFacet(mesh, (corners, facet) => {
      const [a, b, c] = [0, 1, 2].map((corner) => pointAt(corners, 3 * facet + corner));
      return length(nearestOnTriangle([0, 0, 0], a, b, c));
    }),
  );

it('coarsens a sphere to well-shaped triangles within the bound, and says so', async () => {
  const fine = icosphere(1, 20);
  const { mesh, report } = await simplified(fine, 0.02);
  expect(report).toMatchObject({ closed: true, bodies: 1, problems: [] });
  expect(report.triangles).toBeLessThan(8000 / 6);
  expect(sag(mesh)).toBeLessThan(0.02 + sag(fine));
  const [, after, moved] =
    /from 8000 to (\d+) triangles.* (\S+) m$/.exec(report.repairs[0].message) ?? [];
  expect(Number(after)).toBe(report.triangles);
  expect(Math.abs(Number(moved) - sag(mesh))).toBeLessThan(2 * sag(fine));
  // 1 for an equilateral triangle.
  const shapes = perFacet(mesh, (corners, facet) => {
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(corners, 3 * facet + corner));
    const squares = distance(a, b) ** 2 + distance(b, c) ** 2 + distance(c, a) ** 2;
    return (2 * Math.sqrt(3) * length(facetNormal(corners, facet))) / squares;
  });
  expect(Math.min(...shapes)).toBeGreaterThan(0.3);
});

it('keeps the creases of a distant box, and a region border within a face', async () => {
  const box = meshShape('shape:box,x=1,y=1,z=1', 0.08, 1);
  const regions = Uint32Array.from(
    perFacet(box, (corners, facet) =>
      Number([0, 3, 6].every((at) => corners[9 * facet + at] > 0.1)),
    ),
  );
  const fine = bodyFromMesh(
    'box',
    translateMesh({ ...box, regions, regionNames: ['back', 'front'] }, [1e5, 0, 0]),
  );
  const { report } = await simplifyBody(fine, 0.01);
  expect(report.triangles).toBeLessThan(fine.report.triangles / 2);
  expect(report.volume).toBeCloseTo(1, 9);
  expect(report.regions.map(({ name }) => name)).toEqual(['back', 'front']);
  expect(report.regions[1].area).toBeCloseTo(fine.report.regions[1].area, 9);
});

it('backs off from a bound that would flatten a thin body or remove a small one', async () => {
  const lens = mapMesh(icosphere(1, 6), ([x, y, z]) => [x, y, 0.02 * z]);
  const { report } = await simplified(
    joinMeshes(lens, translateMesh(icosphere(0.05, 3), [2, 0, 0])),
    0.5,
  );
  expect(report).toMatchObject({ closed: true, bodies: 2, problems: [] });
  expect(report.triangles).toBeLessThan(900);
});

it.each([
  [icosphere(1, 3), /no coarser/],
  [icosphere(1, 3, 2), /curved/],
])('says why it leaves a body alone', async (mesh, reason) => {
  const { report } = await simplified(mesh, 1e-6);
  expect(report.triangles).toBe(180);
  expect(report.repairs.at(-1)?.message).toMatch(reason);
});

it.each([0, -1, NaN, Infinity])('refuses a bound of %f', async (metres) => {
  await expect(simplified(boxMesh(), metres)).rejects.toThrow(InputError);
});
