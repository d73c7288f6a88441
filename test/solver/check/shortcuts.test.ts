// The check spares work in two ways. Neither may cost the accuracy, or hide an error.
import { expect, it } from 'vitest';
import { complexAt } from '../../../common/complex.js';
import { loadBody } from '../../../geometry/load-body.js';
import type { Question } from '../../../main/contract/question.js';
import { datasetFor } from '../../support/answer.js';
import { testEngine } from '../../support/engine.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { settingsAt } from '../../support/settings.js';

const { engine } = testEngine();
const sphere = await loadBody('shape:sphere,radius=1');
const azimuths = Array.from({ length: 60 }, (_, at) => 3 * at);
const asking = (excitation: Question['excitation']): Question => ({
  excitation,
  result: { kind: 'farField', receivers: { azimuths, elevations: [0] } },
  convention: 'physics',
});

function expectHonest({ quantities: [{ values, errors }], check }, exactAt) {
  expect(check.errorEstimate).toBeLessThanOrEqual(0.01);
  azimuths.forEach((azimuth, at) => {
    const [own, exact] = [complexAt(values, at), exactAt(azimuth)];
    const error = Math.hypot(own.re - exact.re, own.im - exact.im);
    expect(error).toBeLessThan(0.01 * Math.hypot(exact.re, exact.im));
    expect(error).toBeLessThan(2 * errors[at]);
  });
}

it('leaves many echoes as they are where the probing waves found next to no error', async () => {
  const ball = await engine.factor(sphere, settingsAt(2, 'soft'));
  const question = asking({ kind: 'monostatic' });
  const checked = await datasetFor(ball, question);
  const unchecked = await datasetFor(ball, { ...question, unchecked: true });
  ball.close();
  expect(checked.quantities[0].values).toEqual(unchecked.quantities[0].values);
  expectHonest(checked, () => sphereFarField('soft', 2, 1, -1));
});

it('gives a pattern within the accuracy from very loose factors that serve once', async () => {
  const ball = await engine.factor(sphere, settingsAt(26, 'rigid'), { isSingleUse: true });
  const directions = { azimuths: [0], elevations: [0] };
  const dataset = await datasetFor(ball, asking({ kind: 'planeWaves', directions }));
  const { unknowns } = ball.summary;
  ball.close();
  expect(unknowns).toBeGreaterThan(12_000);
  expectHonest(dataset, (azimuth) =>
    sphereFarField('rigid', 26, 1, -Math.cos((azimuth * Math.PI) / 180)),
  );
});
