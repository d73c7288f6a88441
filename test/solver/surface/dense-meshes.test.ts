// A mesh whose facets are far finer than the wave needs is replaced by curved patches.
import { expect, it } from 'vitest';
import { bodyFromMesh } from '../../../geometry/body.js';
import { facetPoint, facetsOf } from '../../../geometry/facets.js';
import { coarsen } from '../../../geometry/remesh/remesh.js';
import { length, normalize, scale } from '../../../geometry/vector.js';
import { measure } from '../../../main/observables/observables.js';
import { testEngine } from '../../support/engine.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { icosphere, mapMesh } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';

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
