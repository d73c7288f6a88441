import { expect, it } from 'vitest';
import { unitVectors } from '../../../main/contract/directions.js';
import { sweepEchoes } from '../../../main/engine/echo-sweep.js';
import { Job } from '../../../main/engine/job.js';
import { Pool } from '../../../main/engine/pool.js';
import { complexArray, polar, relativeDifference } from '../../../common/complex.js';
import { extentOf } from '../../../solver/field/echo-circle.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { dot, pointAt } from '../../../geometry/vector.js';
import { testEngine } from '../../support/engine.js';
import { boxMesh } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';
import * as needs from '../../support/needs.js';

const { factored } = testEngine();
const steps = (first: number, step: number, count: number) =>
  Array.from({ length: count }, (_, index) => first + step * index);

it.each([0.001, 1, 30, 300])('gives the echo of two points at k = %f', async (wavenumber) => {
  const points = Float64Array.of(50.6, -20.8, 3, 49.4, -19.2, 3);
  const exact = (directions: Float64Array) =>
    complexArray(directions.length / 3, (index) => {
      const [a, b] = [0, 1].map((point) =>
        polar(1, -2 * wavenumber * dot(pointAt(directions, index), pointAt(points, point))),
      );
      return { re: a.re + 0.5 * b.re, im: a.im + 0.5 * b.im };
    });
  const grid = { azimuths: steps(-720, 0.36, 4001), elevations: [0, 35, 90, 170] };
  const pool = new Pool(1);
  let solved = 0;
  const echoes = await Job.run(pool, {}, (job) =>
    sweepEchoes(job, grid, extentOf(points, wavenumber), (directions) => {
      solved += directions.length / 3;
      return Promise.resolve(exact(directions));
    }),
  ).finally(() => pool.close());
  expect(relativeDifference(echoes, exact(unitVectors(grid)))).toBeLessThan(1e-10);
  expect(solved).toBeLessThan(16_004 / 3);
});

it.each([
  [0.02, { azimuths: steps(0, 1, 360), elevations: [-20, 50] }],
  [3, { azimuths: steps(0, 1, 360), elevations: [10] }],
  [3, { azimuths: [15, 200], elevations: steps(-90, 1, 181) }],
])('agrees with a solve for each direction on a rigid box at k = %f', (wavenumber, receivers) => {
  const mesh = boxMesh(2, 1, 0.5);
  const body = bodyFromMesh('box', { ...mesh, vertices: mesh.vertices.map((x) => x + 7) });
  return factored(
    body,
    settingsAt(wavenumber, 'rigid', { tolerance: 1e-6, order: 3, pointsPerWavelength: 6 }),
    async (each) => {
      const solved = await needs.monostatic(each, unitVectors(receivers));
      expect(relativeDifference(await needs.echoes(each, receivers), solved)).toBeLessThan(1e-9);
    },
  );
});
