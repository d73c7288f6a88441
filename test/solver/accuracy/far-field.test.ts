import { describe, expect, it } from 'vitest';
import type { Factorization } from '../../../main/engine/factorization.js';
import { complexArray, norm, relativeDifference } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { dot, normalize, pointAt } from '../../../geometry/vector.js';
import { testEngine } from '../../support/engine.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { boxMesh, icosphere } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';
import { hasShared, referenceColumn, referenceSoundSpeed } from '../../support/shared.js';
import { isLong, withLong } from '../../support/long.js';
import * as needs from '../../support/needs.js';

const { factored } = testEngine();
const source = normalize([0.3, -0.5, 0.8]);
const receivers = spherePoints(100);
const echoes = spherePoints(12);

/** The relative errors of the whole pattern, and of the echo, where creeping waves focus. */
async function sphereErrors(
  factorization: Factorization,
  boundary: 'soft' | 'rigid',
  radius: number,
) {
  const exact = (cosine: number) =>
    sphereFarField(boundary, factorization.summary.wavenumber, radius, cosine);
  return {
    pattern: relativeDifference(
      await needs.bistatic(factorization, source, receivers),
      complexArray(100, (index) => exact(-dot(source, pointAt(receivers, index)))),
    ),
    echo: relativeDifference(
      await needs.monostatic(factorization, echoes),
      complexArray(12, () => exact(-1)),
    ),
  };
}

describe.each(['soft', 'rigid'] as const)('default settings, %s', (boundary) => {
  // Interior eigenvalues: zeros of j_n at π, 4.4934, 8.1826, 4π and 16.9236, and of j_1′ at 2.0816.
  it.each(
    withLong([0.01, 2.081576, Math.PI, 8.182561], [0.3, 4.493409, 4 * Math.PI, 16.923621, 17]),
  )('give the exact sphere within 1 percent at ka = %f', (size) =>
    factored('shape:sphere,radius=1', settingsAt(size, boundary), async (factorization) => {
      const { pattern, echo } = await sphereErrors(factorization, boundary, 1);
      expect(pattern).toBeLessThan(0.01);
      expect(echo).toBeLessThan(0.01);
      expect(factorization.summary.warnings).toEqual([]);
    }),
  );

  it.each(withLong([], [0.05, 6]))(
    'give a cube of 12 triangles within 1 percent of a converged run at k = %f',
    async (k) => {
      const cube = bodyFromMesh('cube', boxMesh());
      const fields = async (factorization: Factorization) => [
        await needs.bistatic(factorization, source, receivers),
        await needs.monostatic(factorization, echoes),
      ];
      const fine = { order: 5, pointsPerWavelength: (2 * Math.PI) / k / 0.019, tolerance: 3e-5 };
      const converged = await factored(cube, settingsAt(k, boundary, fine), fields);
      const byDefault = await factored(cube, settingsAt(k, boundary), fields);
      expect(relativeDifference(byDefault[0], converged[0])).toBeLessThan(0.01);
      expect(relativeDifference(byDefault[1], converged[1])).toBeLessThan(0.01);
    },
  );

  it('estimate the error of a coarse surface within a factor of 3, and warn', () =>
    factored(
      'shape:sphere,radius=1',
      settingsAt(14, boundary, { order: 3, pointsPerWavelength: 4 }),
      async (factorization) => {
        const { pattern } = await sphereErrors(factorization, boundary, 1);
        expect(pattern).toBeGreaterThan(0.01);
        expect(Math.abs(Math.log(factorization.summary.errorEstimate / pattern))).toBeLessThan(
          Math.log(3),
        );
        expect(factorization.summary.warnings.join()).toMatch(/far field may be wrong/);
      },
    ));
});

it.runIf(isLong)(
  'gives a rigid sphere of 20,000 flat facets within 1 % of the sphere of equal volume',
  () => {
    const body = bodyFromMesh('facets', icosphere(1, 32));
    return factored(body, settingsAt(0.3, 'rigid'), async (factorization) => {
      const radius = Math.cbrt((3 * Number(body.report.volume)) / (4 * Math.PI));
      const { pattern, echo } = await sphereErrors(factorization, 'rigid', radius);
      expect(factorization.summary.unknowns).toBeLessThan(20_480 / 3);
      expect(Math.max(pattern, echo)).toBeLessThan(0.01);
    });
  },
);

describe.skipIf(!hasShared)('the published target strengths', () => {
  const sphere = 'shape:sphere,radius=0.01';
  const spheroid = 'shape:spheroid,major=0.07,minor=0.01';
  it.each([
    ['Sphere_Rigid', sphere, 'rigid', withLong([12, 132], [70, 200, 298, 400])],
    ['Sphere_PressureRelease', sphere, 'soft', withLong([12, 132], [70, 200, 298, 400])],
    ['ProlateSpheroid_Rigid', spheroid, 'rigid', withLong([38], [12, 60, 80])],
    ['ProlateSpheroid_PressureRelease', spheroid, 'soft', withLong([38], [12, 60, 80])],
  ] as const)('%s is met within 0.1 dB', async (column, shape, boundary, kilohertz) => {
    const rows = referenceColumn(column).filter((row) =>
      kilohertz.some((each) => 1000 * each === row.frequency),
    );
    expect(rows).toHaveLength(kilohertz.length);
    for (const { frequency, targetStrength } of rows) {
      const settings = settingsAt((2 * Math.PI * frequency) / referenceSoundSpeed, boundary);
      const echo = await factored(shape, settings, (each) =>
        needs.monostatic(each, Float64Array.of(0, 1, 0)),
      );
      expect(
        Math.abs(20 * Math.log10(norm(echo)) - targetStrength),
        `${frequency} Hz`,
      ).toBeLessThan(0.1);
    }
  });
});
