// Whole jobs that reach every part of the addon, and are small enough to run under the sanitizers.
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { Job } from '../../main/engine/job.js';
import { Pool } from '../../main/engine/pool.js';
import { addon } from '../../native/addon.js';
import { relativeDifference } from '../../common/complex.js';
import { releaseSystem, restoreSystem } from '../../solver/equation/system.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { withSystem } from '../support/dense-system.js';
import { testEngine } from '../support/engine.js';
import { boxMesh } from '../support/mesh-generators.js';
import { settingsAt } from '../support/settings.js';
import { factorParity } from '../../main/engine/parity.js';
import * as needs from '../support/needs.js';

const { engine, factored } = testEngine(2);
const rod = bodyFromMesh('rod', boxMesh(32, 1, 1));
const resolution = { order: 2, pointsPerWavelength: 16 };
const directions = spherePoints(21);
const wave = { kind: 'planeWave', direction: [0.6, 0, 0.8] } as const;
const points = spherePoints(600).map((value, index) => value * (index % 3 ? 1 : 25));

const { kernels } = addon().describeMachine();
afterAll(() => addon().selectKernels(kernels[0]));

describe.each([
  ['soft', 1e-4],
  ['rigid', 1e-8],
  [{ impedance: { re: 1, im: 0.5 } }, 1e-5],
] as const)('%j at a tolerance of %f', (boundary, tolerance) => {
  const solveWith = (name: string) => {
    addon().selectKernels(name);
    return factored(rod, settingsAt(1, boundary, { tolerance, ...resolution }), async (each) => {
      expect(each.summary.rootSize).toBeLessThan(each.summary.unknowns);
      expect((await each.verify()).residual).toBeLessThan(tolerance);
      return [
        await needs.monostatic(each, directions),
        await needs.bistatic(each, [0.6, 0, 0.8], directions),
        (await needs.pressure(each, wave, points)).total,
      ];
    });
  };

  it(`gives the baseline's fields with each of ${kernels.join(', ')}`, async () => {
    const baseline = await solveWith('baseline');
    for (const name of kernels.slice(0, -1)) {
      (await solveWith(name)).forEach((field, index) =>
        expect(relativeDifference(field, baseline[index]), name).toBeLessThan(10 * tolerance),
      );
    }
  });
});

it('frees its memory when cancelled between boxes', async () => {
  const before = addon().bytesInUse();
  const controller = new AbortController();
  const onProgress = ({ level }) => level?.boxesDone > 0 && controller.abort('stop');
  await expect(
    engine.factor(rod, settingsAt(1, 'soft', resolution), {
      signal: controller.signal,
      onProgress,
    }),
  ).rejects.toBe('stop');
  expect(addon().bytesInUse()).toBe(before);
});

it('refuses patches so wide that their rules would fill the memory', () => {
  const definition = withSystem(rod, settingsAt(1, 'soft', resolution), (system) => system);
  expect(() =>
    restoreSystem({
      ...definition,
      domains: [{ ...definition.domains[0], wavenumber: { re: 1e9, im: 0 } }],
    }),
  ).toThrow('too many wavelengths');
});

it.each([0, NaN])('refuses to factor a matrix of %f', async (entry) => {
  const definition = withSystem(rod, settingsAt(1, 'soft', resolution), (system) => system);
  const pool = new Pool(2);
  onTestFinished(() => pool.close());
  const system = restoreSystem({
    ...definition,
    domains: definition.domains.map((domain) => ({
      ...domain,
      coefficients: domain.coefficients.map(() => entry),
    })),
  });
  onTestFinished(() => releaseSystem(system));
  const thresholds = { decomposition: 1e-5, coupling: 1e-5, single: true };
  await expect(
    Job.run(pool, {}, (job) => factorParity(job, system, 0, thresholds, {})),
  ).rejects.toThrow(/singular|not finite/);
});
