// A mesh whose facets are far finer than the wave needs is replaced by curved patches.
import { expect, it } from 'vitest';
import { bodyFromMesh } from '../../../geometry/body.js';
import { partOf } from '../../../geometry/edit-mesh.js';
import { facetPoint, facetsOf } from '../../../geometry/facets.js';
import { coarsen } from '../../../geometry/remesh/remesh.js';
import { length, normalize, pointAt, scale } from '../../../geometry/vector.js';
import { measure } from '../../../main/observables/observables.js';
import { modelOf } from '../../../solver/model.js';
import { discretize } from '../../../solver/surface/discretize.js';
import { dividedBox } from '../../support/divided-box.js';
import { testEngine } from '../../support/engine.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import {
  boxMesh,
  icosphere,
  joinMeshes,
  mapMesh,
  translateMesh,
} from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';
import { twinEdges } from '../../../geometry/adjacency.js';
import { foldedPart, unfoldedWhole } from '../../../geometry/planes/mirror.js';

const { factored } = testEngine();

it('gives the echo of a sphere within the stated error, from a fraction of the unknowns', () => {
  const body = bodyFromMesh('scan', icosphere(1, 50));
  return factored(body, settingsAt(6, 'rigid'), async (factorization) => {
    expect(factorization.summary.unknowns).toBeLessThan(50_000 / 5);
    const receivers = { azimuths: [0, 50, 100], elevations: [20] };
    const [{ quantities, check }] = await measure(
      factorization,
      [{ excitation: { kind: 'monostatic' }, result: { kind: 'farField', receivers } }],
      {},
    );
    const [{ values, errors }] = quantities;
    const exact = sphereFarField('rigid', 6, 1, -1);
    // The facets lie 8e-5 inside the sphere on average, which turns the echo by 2k times that.
    const ofFacets = 1e-3 * Math.hypot(exact.re, exact.im);
    errors.forEach((error, at) => {
      expect(error).toBeGreaterThan(factorization.summary.roughness);
      expect(Math.hypot(values[2 * at] - exact.re, values[2 * at + 1] - exact.im)).toBeLessThan(
        3 * error + ofFacets,
      );
    });
    expect(check.errorEstimate).toBeLessThan(0.01);
  });
});

it('follows ripples that are too low to matter by their height, if the wave would feel them', () => {
  const radiusAt = ([x, y]) => 1 + 1e-3 * Math.sin(24 * x) * Math.cos(12 * y);
  const rippled = mapMesh(icosphere(1, 40), (point) => scale(point, radiusAt(point)));
  const fitFor = (wavenumber) => {
    const { mesh } = coarsen(rippled, 0.5, 4e-3, { wavenumber, mostRoughness: 5e-4 });
    const { corners } = facetsOf(mesh, 5);
    const gaps = Array.from({ length: corners.length / 9 }, (_, facet) => {
      const point = facetPoint(corners, facet, 0, 0);
      return length(point) - radiusAt(normalize(point));
    });
    return { patches: mesh.regions.length, gap: Math.hypot(...gaps) / Math.sqrt(gaps.length) };
  };
  const [long, short] = [1, 12].map(fitFor);
  expect(short.patches).toBeGreaterThan(1.5 * long.patches);
  expect(short.gap).toBeLessThan(0.6 * long.gap);
});

it('fits the smooth part of a body, and keeps the facets of a coarse, rough lump', () => {
  const lump = mapMesh(icosphere(0.1, 3), ([x, y, z]) =>
    scale([x, y, z], 1 + 0.25 * Math.sin(90 * x + 50 * y) * Math.cos(70 * z)),
  );
  const both = joinMeshes(icosphere(1, 24), translateMesh(lump, [1.5, 0, 0]));
  const { mesh } = coarsen({ ...both, regions: both.regions.map(() => 0) }, 0.4, 2e-3, {
    wavenumber: 2,
    mostRoughness: 1e-3,
  });
  const onLump = Array.from(mesh.regions.keys()).filter(
    (face) => pointAt(mesh.vertices, mesh.triangles[3 * face])[0] > 1.2,
  );
  expect(mesh.regions.length - onLump.length).toBeLessThan(1000);
  expect(onLump.length).toBeLessThan(1.2 * lump.regions.length);
  const volumeOf = (each) => bodyFromMesh('lump', each).report.volume;
  expect(volumeOf(partOf(mesh, (face) => onLump.includes(face))) / volumeOf(lump)).toBeCloseTo(
    1,
    3,
  );
});

it('shares a fit among frequencies, each of which gets what it would get alone', () => {
  const body = bodyFromMesh('scan', icosphere(1, 21));
  const model = modelOf(body, settingsAt(1, 'rigid'));
  const shared = [1.5, 0.1, 0.4, 1].map((k) => discretize(body, settingsAt(k, 'rigid'), model));
  expect(model.remeshing.size).toBe(1);
  expect(shared[3].notes.join()).toMatch(/were fitted/);
  const alone = discretize(body, settingsAt(1, 'rigid'));
  expect(
    Buffer.from(alone.geometry.points.buffer).equals(Buffer.from(shared[3].geometry.points.buffer)),
  ).toBe(true);
  expect(alone.roughness).toBe(shared[3].roughness);
});

it('gives a finely divided box the far field of a plain one', async () => {
  const [plain, divided] = [boxMesh(2), dividedBox(20)].map((mesh) => bodyFromMesh('box', mesh));
  const fieldOf = (body) =>
    factored(body, settingsAt(1.5, 'rigid'), async (factorization) => {
      expect(factorization.summary.patches).toBeLessThan(4800 / 2);
      const receivers = { azimuths: [0, 30], elevations: [20] };
      const [{ quantities }] = await measure(
        factorization,
        [{ excitation: { kind: 'monostatic' }, result: { kind: 'farField', receivers } }],
        {},
      );
      return quantities[0].values;
    });
  const [expected, values] = [await fieldOf(plain), await fieldOf(divided)];
  expect(Math.hypot(...values.map((value, at) => value - expected[at]))).toBeLessThan(
    0.01 * Math.hypot(...expected),
  );
});

it('fits one part of a mirrored body, which closes up to the same sphere', () => {
  const part = foldedPart(icosphere(1, 40), [0, 1]);
  const listener = { wavenumber: 2, mostRoughness: 1e-3 };
  const { mesh } = coarsen(unfoldedWhole(part, [0, 1]), 0.5, 2e-3, listener, { mirrors: [0, 1] });
  expect(twinEdges(mesh.triangles).every((twin) => twin >= 0)).toBe(true);
  expect(4 * foldedPart(mesh, [0, 1]).regions.length).toBe(mesh.regions.length);
  expect(mesh.regions.length).toBeLessThan(1000);
  expect(bodyFromMesh('fit', mesh).report.volume / ((4 * Math.PI) / 3)).toBeCloseTo(1, 3);
});
