import { expect, it } from 'vitest';
import { edgesMarked, OPEN_EDGE, twinEdges } from '../../geometry/adjacency.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { partOf } from '../../geometry/edit-mesh.js';
import { regionAreas } from '../../geometry/measure.js';
import type { Mesh } from '../../geometry/mesh.js';
import { mergePanels } from '../../geometry/remesh/panels.js';
import { pointAt } from '../../geometry/vector.js';
import { dividedBox } from '../support/divided-box.js';
import { tilted } from '../support/awkward-meshes.js';
import { mapMesh } from '../support/mesh-generators.js';

function merged(mesh: Mesh, mirrors: number[] = []): Mesh {
  const fewer = mergePanels(mesh, mirrors, 0.3);
  if (!fewer) throw new Error('Nothing was merged.');
  const areas = regionAreas(fewer);
  regionAreas(mesh).forEach((area, region) => expect(areas[region] / area).toBeCloseTo(1, 11));
  return fewer;
}

const cornersOf = (mesh: Mesh, face: number) =>
  pointAt(mesh.triangles, face).map((vertex) => pointAt(mesh.vertices, vertex));

function withDriver(mesh: Mesh, radius: number): Mesh {
  const regions = mesh.regions.map((_, face) =>
    Number(
      cornersOf(mesh, face).every(
        ([x, y, z]) => z === 1 && Math.max(Math.abs(x), Math.abs(y)) < radius + 1e-9,
      ),
    ),
  );
  return { ...mesh, regions, regionNames: ['wall', 'driver'] };
}

it('keeps a tilted box closed, with its volume and its regions', () => {
  const box = tilted(withDriver(dividedBox(16), 0.5));
  const { report } = bodyFromMesh('box', merged(box));
  expect(report).toMatchObject({ closed: true, problems: [], repairs: [] });
  expect(report.triangles).toBeLessThan(box.regions.length / 20);
  expect(report.volume).toBeCloseTo(8, 10);
  expect(report.regions[1].area).toBeCloseTo(1, 10);
});

it('keeps the rim of an open mesh', () => {
  const box = dividedBox(16);
  const tray = merged(partOf(box, (face) => cornersOf(box, face).some(([, , z]) => z < 1)));
  const rim = edgesMarked(twinEdges(tray.triangles), OPEN_EDGE);
  expect(tray.regions.length).toBeLessThan(100);
  expect(rim.length).toBeGreaterThanOrEqual(4);
  for (const edge of rim) expect(pointAt(tray.vertices, tray.triangles[edge])[2]).toBe(1);
});

it('lays no triangle across a mirror', () => {
  const box = merged(dividedBox(16), [0, 1]);
  box.regions.forEach((_, face) => {
    for (const axis of [0, 1]) {
      const heights = cornersOf(box, face).map((point) => point[axis]);
      expect(Math.min(...heights) * Math.max(...heights)).toBeGreaterThanOrEqual(-0);
    }
  });
});

it.each([64, 4000])('leaves a circular border of %i sides where it is', (sides) => {
  // A flat ring, whose inner half is the driver.
  const radii = [0.97, 0.98, 0.99, 1, 1.01, 1.02, 1.03].map((each) => each ** (640 / sides));
  const vertices = radii.flatMap((radius) =>
    Array.from({ length: sides }, (_, at) => [
      radius * Math.cos((2 * Math.PI * at) / sides),
      radius * Math.sin((2 * Math.PI * at) / sides),
      0,
    ]).flat(),
  );
  const triangles = Array.from({ length: 6 * sides }, (_, a) => {
    const b = a - (a % sides) + ((a + 1) % sides);
    return [a, a + sides, b + sides, a, b + sides, b];
  }).flat();
  const ring = merged({
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    regions: new Uint32Array(12 * sides).map((_, face) => Number(face < 6 * sides)),
    regionNames: ['wall', 'driver'],
  });
  const onBorder = Array.from({ length: ring.vertices.length / 3 }, (_, at) =>
    Math.hypot(...pointAt(ring.vertices, at)),
  ).filter((radius) => Math.abs(radius - 1) < 1e-12);
  expect(onBorder).toHaveLength(sides);
});

it('does not flatten a panel that bulges gently', () => {
  const bulging = mapMesh(dividedBox(16), ([x, y, z]) => [
    x,
    y,
    z * (1 + 0.02 * (1 - x * x) * (1 - y * y)),
  ]);
  const fewer = mergePanels(bulging, [], 0.3) ?? bulging;
  const [before, after] = [bulging, fewer].map(
    (mesh) => bodyFromMesh('box', mesh).report.volume ?? 0,
  );
  expect(after / before).toBeCloseTo(1, 4);
});
