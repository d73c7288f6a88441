import { expect, it } from 'vitest';
import { media } from '../../../main/contract/media.js';
import {
  complexArray,
  norm,
  relativeDifference,
  times,
  type Complex,
} from '../../../common/complex.js';
import type { Load } from '../../../solver/field/load.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { meshShape } from '../../../geometry/shapes/mesh-shape.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { length, pointAt, type Vector } from '../../../geometry/vector.js';
import { testEngine } from '../../support/engine.js';
import {
  capModes,
  outgoingField,
  planeWaveModes,
  pointSourceModes,
  scatteredModes,
  softVelocity,
  type Modes,
} from '../../support/exact-radiation.js';
import { boxMesh } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';
import { isLong } from '../../support/long.js';
import * as needs from '../../support/needs.js';

const { engine, factored } = testEngine();
const sphere = 'shape:sphere,radius=1';
const k = 3;
const directions = spherePoints(60);
const alongX: Load = { kind: 'planeWave', direction: [1, 0, 0] };
const characteristic = media.water.density * media.water.soundSpeed;
const unitVelocity = { re: 1 / characteristic, im: 0 };
const hard = { re: 1e12, im: 0 };

/** The error against a field that is symmetric about x, at points or, by default, far away. */
function errorAgainst(modes: Modes, values: Float64Array, points?: Float64Array): number {
  const places = points ?? directions;
  const exact = complexArray(places.length / 3, (index) => {
    const place = pointAt(places, index);
    return outgoingField(modes, k, points ? length(place) : Infinity, place[0] / length(place));
  });
  return relativeDifference(values, exact);
}

it.each<Complex>([
  { re: 1, im: 0 },
  { re: 0.3, im: -2 },
  { re: 0.2, im: 0.5 },
  { re: 0.002, im: 0.001 },
])('gives a sphere of impedance $re, $im', (impedance) =>
  factored(sphere, settingsAt(k, { impedance }), async (factorization) => {
    const modes = scatteredModes(planeWaveModes, k, impedance);
    expect(
      errorAgainst(modes, await needs.bistatic(factorization, [1, 0, 0], directions)),
    ).toBeLessThan(0.01);
    const { sections } = await needs.crossSections(factorization, Float64Array.of(1, 0, 0));
    const [{ scattering, absorption, extinction }] = sections;
    expect(extinction / ((4 * Math.PI * outgoingField(modes, k, Infinity, -1).im) / k)).toBeCloseTo(
      1,
      2,
    );
    expect((scattering + absorption) / extinction).toBeCloseTo(1, 2);
    expect(factorization.summary.warnings).toEqual([]);
  }),
);

it('gives a pulsating sphere on, beside and far from its surface, and its power', () =>
  factored(sphere, settingsAt(k, 'rigid'), async (factorization) => {
    const pulse: Load = { kind: 'vibration', velocities: [{ velocity: unitVelocity }] };
    for (const radius of [1, 1.002, 4]) {
      const points = directions.map((part) => part * radius);
      expect(
        errorAgainst(
          capModes(k, -1),
          (await needs.pressure(factorization, pulse, points)).total,
          points,
        ),
        `r = ${radius}`,
      ).toBeLessThan(0.01);
    }
    expect(
      (
        await needs.pressure(
          factorization,
          pulse,
          directions.map((part) => 0.998 * part),
        )
      ).isVoid,
    ).not.toContain(0);
    expect(
      errorAgainst(
        capModes(k, -1),
        (await needs.radiate(factorization, pulse, directions)).amplitudes,
      ),
    ).toBeLessThan(0.01);
    const { radiatedPower, directivityIndex } = await needs.radiation(factorization, pulse);
    expect(radiatedPower / ((2 * Math.PI * k * k) / (1 + k * k) / characteristic)).toBeCloseTo(
      1,
      2,
    );
    expect(Math.abs(directivityIndex)).toBeLessThan(0.02);
  }));

it('gives a vibrating cap on a rigid sphere', () => {
  const mesh = meshShape('shape:spheroid,major=1.000001,minor=1', 0.3, 6);
  const heights = [...mesh.triangles].map((vertex) => mesh.vertices[3 * vertex]);
  const rim = Math.min(...heights.filter((height) => height > 0.75));
  const regions = mesh.regions.map((_, at) =>
    Number(Math.min(...heights.slice(3 * at, 3 * at + 3)) > rim - 1e-9),
  );
  return factored(
    bodyFromMesh('cap', { ...mesh, regions, regionNames: ['baffle', 'cap'] }),
    settingsAt(k, 'rigid'),
    async (factorization) => {
      const piston: Load = {
        kind: 'vibration',
        velocities: [{ region: 'cap', velocity: unitVelocity }],
      };
      const modes = capModes(k, rim);
      expect(
        errorAgainst(modes, (await needs.radiate(factorization, piston, directions)).amplitudes),
      ).toBeLessThan(0.01);
      const all = spherePoints(2000);
      const mean =
        norm(complexArray(2000, (index) => outgoingField(modes, k, Infinity, all[3 * index]))) **
          2 /
        2000;
      const { re, im } = outgoingField(modes, k, Infinity, 1);
      const { directivityIndex, axis } = await needs.radiation(factorization, piston);
      expect(Math.abs(directivityIndex - 10 * Math.log10((re * re + im * im) / mean))).toBeLessThan(
        0.05,
      );
      expect(axis[0]).toBeCloseTo(1, 3);
      await expect(
        needs.radiate(
          factorization,
          { kind: 'vibration', velocities: [{ region: 'cone', velocity: unitVelocity }] },
          directions,
        ),
      ).rejects.toThrow('"baffle", "cap"');
    },
  );
});

it.each([
  ['rigid', hard],
  ['soft', { re: 0, im: 0 }],
] as const)(
  'gives a point source beside a %s sphere, on a slice of many points',
  (boundary, impedance) =>
    factored(sphere, settingsAt(k, boundary), async (factorization) => {
      const sourceAt = (x: number): Load => ({
        kind: 'pointSources',
        sources: [{ position: [x, 0, 0], strength: { re: 1, im: 0 } }],
      });
      const modes = scatteredModes(pointSourceModes(k, 1.4), k, impedance);
      expect(
        errorAgainst(
          modes,
          (await needs.radiate(factorization, sourceAt(1.4), directions)).amplitudes,
        ),
      ).toBeLessThan(0.01);

      const grid = Array.from({ length: 6400 }, (_, at): Vector => [
        (at % 80) / 20 - 1.99,
        Math.floor(at / 80) / 20 - 1.99,
        0.1,
      ]);
      const { scattered, isVoid } = await needs.pressure(
        factorization,
        sourceAt(1.4),
        Float64Array.from(grid.flat()),
      );
      expect([...isVoid]).toEqual(grid.map((point) => Number(length(point) < 1)));
      const some = [...grid.keys()].filter((at) => at % 23 === 0 && !isVoid[at]);
      const values = Float64Array.from(
        some.flatMap((at) => [scattered[2 * at], scattered[2 * at + 1]]),
      );
      expect(
        errorAgainst(modes, values, Float64Array.from(some.flatMap((at) => grid[at]))),
      ).toBeLessThan(0.01);

      await expect(needs.radiate(factorization, sourceAt(0.99), directions)).rejects.toThrow(
        /inside the body/,
      );
      const hasty = await needs.radiate(factorization, sourceAt(1.01), directions, {
        unchecked: true,
      });
      expect(hasty.warnings.join()).toMatch(/nearer to the surface/);
      const close = await needs.radiate(factorization, sourceAt(1.01), directions);
      const ofClose = scatteredModes(pointSourceModes(k, 1.01), k, impedance);
      expect(errorAgainst(ofClose, close.amplitudes)).toBeLessThan(0.01);
    }),
);

it('gives the velocity on a soft sphere, which cannot be driven', () =>
  factored(sphere, settingsAt(k, 'soft'), async (factorization) => {
    const { points, velocity, warnings } = await needs.surface(factorization, alongX);
    const exact = complexArray(points.length / 3, (node) =>
      times(softVelocity(k, points[3 * node]), unitVelocity),
    );
    expect(relativeDifference(velocity, exact)).toBeLessThan(0.01);
    expect(warnings).toEqual([]);
    await expect(
      needs.surface(factorization, { kind: 'vibration', velocities: [{ velocity: unitVelocity }] }),
    ).rejects.toThrow(/is soft/);
  }));

const faces = bodyFromMesh('box', {
  ...boxMesh(1, 0.8, 0.6),
  regions: Uint32Array.of(0, 0, 1, 1, 2, 2, 0, 0, 0, 0, 0, 0),
  regionNames: ['hard', 'open', 'lined'],
});

it.runIf(isLong)('obeys the optical theorem and reciprocity with all three conditions', () => {
  const table = [
    { frequency: 0, re: 1, im: 0 },
    { frequency: 2000, re: 0.5, im: 1 },
  ];
  const regionBoundaries = [
    { region: 'open', boundary: 'soft' as const },
    { region: 'lined', boundary: { table } },
  ];
  return factored(faces, settingsAt(5, 'rigid', { regionBoundaries }), async (factorization) => {
    const { sections } = await needs.crossSections(
      factorization,
      Float64Array.of(0.48, -0.8, 0.36),
    );
    const [{ scattering, absorption, extinction }] = sections;
    expect(absorption).toBeGreaterThan(0.05 * extinction);
    expect(Math.abs((scattering + absorption) / extinction - 1)).toBeLessThan(0.01);
    const matrix = await needs.matrix(factorization, directions, directions);
    const transposed = matrix.map(
      (_, part) => matrix[2 * (((part >> 1) % 60) * 60 + Math.floor(part / 120)) + (part % 2)],
    );
    expect(relativeDifference(matrix, transposed)).toBeLessThan(0.01);
    expect(factorization.summary.warnings).toEqual([]);
  });
});

it('warns of a negative resistance, and refuses an unknown region or a frequency off the table', async () => {
  const forecast = (region: string, boundary: object) =>
    engine.forecast(
      faces,
      settingsAt(5, 'rigid', { regionBoundaries: [{ region, boundary }] } as object),
    );
  expect((await forecast('lined', { impedance: { re: -1, im: 0 } })).warnings.join()).toMatch(
    /"lined" has a negative resistance/,
  );
  await expect(forecast('top', { impedance: hard })).rejects.toThrow('"hard", "open", "lined"');
  await expect(forecast('lined', { table: [{ frequency: 10, re: 1, im: 0 }] })).rejects.toThrow(
    /covers 10 to 10 Hz/,
  );
});
