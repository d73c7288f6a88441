import { afterAll, beforeAll, expect, it } from 'vitest';
import { complexAt, polar, times } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { dot, pointAt, type Vector } from '../../../geometry/vector.js';
import { coordinatesOf, rowCount } from '../../../main/contract/dataset.js';
import { unitVector, type DirectionGrid } from '../../../main/contract/directions.js';
import type { Excitation } from '../../../main/contract/question.js';
import type { Factorization } from '../../../main/engine/factorization.js';
import { waveGroups } from '../../../solver/check/wave-basis.js';
import { datasetFor } from '../../support/answer.js';
import { testEngine } from '../../support/engine.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { icosphere, translateMesh } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';

const { engine } = testEngine();
const [WAVENUMBER, CENTRE] = [4.5, [2, -1, 0.5] as Vector];
const circle = (step: number): DirectionGrid => ({
  azimuths: Array.from({ length: 360 / step }, (_, at) => at * step),
  elevations: [20],
});
const monostatic: Excitation = { kind: 'monostatic' };
let ball: Factorization;

beforeAll(async () => {
  ball = await engine.factor(
    bodyFromMesh('ball', translateMesh(icosphere(1, 3, 5), CENTRE)),
    settingsAt(WAVENUMBER, 'rigid', { order: 2, pointsPerWavelength: 3 }),
  );
});
afterAll(() => ball.close());

async function solved(excitation: Excitation, receivers: DirectionGrid, accuracy?: number) {
  const dataset = await datasetFor(ball, {
    excitation,
    result: { kind: 'farField', receivers },
    convention: 'physics',
    accuracy,
  });
  const [{ values, errors = [] }] = dataset.quantities;
  const angleAt = (name: string, row: number) =>
    Number(
      coordinatesOf(dataset)
        .find((each) => each.name === name)
        ?.at(row),
    );
  const rows = Array.from({ length: rowCount(dataset) }, (_, row) => {
    const [source, receiver] = ['source', 'receiver'].map((end) =>
      unitVector({
        azimuth: angleAt(`${end}_azimuth`, row),
        elevation: angleAt(`${end}_elevation`, row),
      }),
    );
    const exact = times(
      sphereFarField('rigid', WAVENUMBER, 1, -dot(source, receiver)),
      polar(1, -WAVENUMBER * (dot(source, CENTRE) + dot(receiver, CENTRE))),
    );
    const { re, im } = complexAt(values, row);
    const error = Math.hypot(re - exact.re, im - exact.im);
    return { error, stated: errors[row], size: Math.hypot(exact.re, exact.im) };
  });
  return { rows, verdict: dataset.check?.errorEstimate ?? NaN };
}

it('makes each of many waves from a basis that is far smaller', () => {
  const directions = spherePoints(5000);
  const groups = [...waveGroups(directions, { min: [-2, -1, 0], max: [2, 1, 0] }, 3)];
  expect(groups.flatMap(({ members }) => members).sort((a, b) => a - b)).toEqual([
    ...Array(5000).keys(),
  ]);
  expect(groups.flatMap(({ basis }) => basis).length).toBeLessThan(250);
  const corner: Vector = [2, -1, 0];
  const waveAt = (index: number) => polar(1, 3 * dot(pointAt(directions, index), corner));
  const misses = groups.flatMap(({ members, basis, weightsOf }) =>
    members.map((index, member) => {
      let { re, im } = waveAt(index);
      weightsOf(member).forEach((weight, at) => {
        re -= weight * waveAt(basis[at]).re;
        im -= weight * waveAt(basis[at]).im;
      });
      return Math.hypot(re, im);
    }),
  );
  expect(Math.max(...misses)).toBeLessThan(0.02);
});

it("measures the error of each of the factors' own echoes", async () => {
  const { rows } = await solved(monostatic, circle(1));
  expect(Math.max(...rows.map(({ error, size }) => error / size))).toBeGreaterThan(0.01);
  for (const { error, stated } of rows) expect(error).toBeLessThan(1.2 * stated);
});

it.each<[string, Excitation, DirectionGrid]>([
  ['echoes', monostatic, circle(1)],
  ['patterns', { kind: 'planeWaves', directions: circle(10) }, circle(60)],
])('brings the worst of many %s within the accuracy', async (_, excitation, receivers) => {
  const { rows, verdict } = await solved(excitation, receivers, 0.01);
  expect(verdict).toBeLessThanOrEqual(0.01);
  expect(Math.max(...rows.map(({ error, size }) => error / size))).toBeLessThan(0.01);
});

it('gives the same echoes and verdict for a shuffled list', async () => {
  const { azimuths, elevations } = circle(18);
  const shuffle = (at: number) => (7 * at + 3) % 20;
  const plain = await solved(monostatic, { azimuths, elevations }, 0.01);
  const shuffled = await solved(
    monostatic,
    { azimuths: azimuths.map((_, at) => azimuths[shuffle(at)]), elevations },
    0.01,
  );
  expect(shuffled.verdict / plain.verdict).toBeCloseTo(1, 3);
  shuffled.rows.forEach(({ stated }, at) =>
    expect(stated / plain.rows[shuffle(at)].stated).toBeCloseTo(1, 3),
  );
});
