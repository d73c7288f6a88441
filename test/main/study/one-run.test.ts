import { expect, it, vi } from 'vitest';
import { complexArray, relativeDifference } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { media } from '../../../main/contract/media.js';
import { Pool } from '../../../main/engine/pool.js';
import { stacked } from '../../../main/observables/result.js';
import { factorStudy } from '../../../main/study/ask.js';
import { studyOn } from '../../../main/study/document.js';
import { runStudy } from '../../../main/study/run.js';
import { testEngine } from '../../support/engine.js';
import { asking, vibrating } from '../../support/exact-cases.js';
import { capModes, outgoingField } from '../../support/exact-radiation.js';
import { boxMesh } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';

const { engine } = testEngine(1);

it('solves one drive once for all its results, and judges each by its own values', async () => {
  const body = await engine.loadBody({ source: 'shape:sphere,radius=1' });
  const factorization = await factorStudy(engine, body, settingsAt(1.5, 'rigid'));
  const questions = [
    { kind: 'levels', receivers: { azimuths: [0, 90], elevations: [0] } },
    { kind: 'points', points: [0, 0, 1.01, 3, 0, 0] },
    { kind: 'power' },
  ].map((result) => asking(vibrating('surface'), result));
  const tasks = vi.spyOn(Pool.prototype, 'runAbortable');
  const { results } = await runStudy(studyOn(factorization, questions), { engine, factorization });
  const solves = tasks.mock.calls.filter(([, name]) => name === 'answerNeeds');
  tasks.mockRestore();
  factorization.close();

  expect(solves.map(([, , , needs]) => needs.length)).toEqual([3]);
  const [far, near, power] = results.map(stacked);
  const characteristic = media.water.density * media.water.soundSpeed;
  const exact = (ranges: number[]) =>
    complexArray(2, (at) => outgoingField(capModes(1.5, -1), 1.5, ranges[at], 1)).map(
      (part) => characteristic * part,
    );
  expect(relativeDifference(far.quantities[0].values, exact([Infinity, Infinity]))).toBeLessThan(
    1e-3,
  );
  expect(relativeDifference(near.quantities[0].values, exact([1.01, 3]))).toBeLessThan(1e-3);
  expect(
    power.quantities[0].values[0] / ((2 * Math.PI * characteristic * 2.25) / 3.25),
  ).toBeCloseTo(1, 3);
  expect(new Set([far, near, power].map(({ check }) => check.errorEstimate)).size).toBe(3);
});

it('makes one model for every frequency, and another for other surroundings', async () => {
  const body = bodyFromMesh('box', boxMesh());
  const tasks = vi.spyOn(Pool.prototype, 'runAbortable');
  for (const wavenumber of [1, 2]) await engine.forecast(body, settingsAt(wavenumber, 'soft'));
  await engine.forecast(body, settingsAt(1, { absorption: 0.3 }));
  const made = () => tasks.mock.calls.filter(([, name]) => name === 'modelOf').length;
  expect(made()).toBe(1);
  await engine.forecast(body, settingsAt(1, 'soft', { interior: true }));
  expect(made()).toBe(2);
  tasks.mockRestore();
});
