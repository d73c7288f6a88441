import { afterAll, beforeAll, expect, it } from 'vitest';
import { complexArray, norm, relativeDifference } from '../../../common/complex.js';
import { coordinateValues, quantityOf } from '../../../main/contract/dataset.js';
import { media } from '../../../main/contract/media.js';
import { frdFiles } from '../../../main/files/writers/frd.js';
import { answer, datasetFor } from '../../support/answer.js';
import { testEngine } from '../../support/engine.js';
import { outgoingField, pistonImpedance, pistonModes } from '../../support/exact-radiation.js';
import { bodyOf, capped, settingsOf } from '../../support/revolved-bodies.js';

const { engine } = testEngine();
const [k, angle] = [5, 25];
const cosine = Math.cos((angle * Math.PI) / 180);
const characteristic = media.air.density * media.air.soundSpeed;
const problem = {
  name: 'piston',
  profile: capped(1, 1, angle),
  meshing: { size: 0.3 },
  wavenumber: k,
};
const modes = pistonModes(k, cosine);
const farAt = (degrees: number) =>
  outgoingField(modes, k, Infinity, Math.cos((degrees * Math.PI) / 180));
const size = ({ re, im }) => Math.hypot(re, im);
const levelOf = (pressure: number) => 20 * Math.log10(pressure / Math.SQRT2 / 20e-6);
/** ∫|f|² dΩ. */
const integral =
  4 *
  Math.PI *
  norm(complexArray(30, modes).map((part, at) => part / Math.sqrt((at | 1) * k * k))) ** 2;
const question = (result, convention = 'physics') => ({
  excitation: {
    kind: 'vibration',
    velocities: [],
    pistons: [{ region: 'cap', velocity: [1 / characteristic, 0, 0] }],
  },
  result,
  convention,
});

let factorization;
beforeAll(
  async () => void (factorization = await engine.factor(bodyOf(problem), settingsOf(problem))),
);
afterAll(() => factorization.close());

it('gives the pressure and the level of a piston on a sphere', async () => {
  const dataset = await datasetFor(
    factorization,
    question({ kind: 'points', points: [1.5, 0, 0, 0, 2, 0] }),
  );
  const exact = [outgoingField(modes, k, 1.5, 1), outgoingField(modes, k, 2, 0)];
  expect(
    relativeDifference(
      quantityOf(dataset, 'total').values,
      complexArray(2, (at) => exact[at]),
    ),
  ).toBeLessThan(0.01);
  expect(quantityOf(dataset, 'level').values[1]).toBeCloseTo(levelOf(size(exact[1])), 1);
});

it('gives its power, impedance and directivity index', async () => {
  const totals = await answer(factorization, question({ kind: 'totals' }, 'engineering'));
  expect(Math.abs(totals.radiatedPower / (integral / 2 / characteristic) - 1)).toBeLessThan(0.01);
  const factor = (4 * Math.PI * size(farAt(0)) ** 2) / integral;
  expect(Math.abs(10 ** (totals.directivityIndex / 10) / factor - 1)).toBeLessThan(0.01);
  const [{ region, re, im }] = totals.radiationImpedance;
  const exact = pistonImpedance(k, cosine);
  expect(region).toBe('cap');
  expect(Math.hypot(re - exact.re, im + exact.im) / size(exact)).toBeLessThan(0.01);
  // ∫ cos²θ dS over the cap.
  expect(
    totals.radiationEfficiency / (integral / ((2 * Math.PI * (1 - cosine ** 3)) / 3)),
  ).toBeCloseTo(1, 2);
});

it('counts the angles of a map from its axis and its top', async () => {
  const receivers = { azimuths: [0, 90], elevations: [0, 60] };
  const axis = { azimuth: 0, elevation: 90 };
  const map = await datasetFor(
    factorization,
    question({ kind: 'levels', receivers, axis, up: 'x' }),
  );
  expect([...coordinateValues(map, 'receiver_elevation')]).toEqual([0, 0, 60, 60]);
  // The piston faces +x, which is the map's top.
  const exact = complexArray(4, (at) => farAt(at < 2 ? 90 : 30));
  expect(relativeDifference(map.quantities[0].values, exact)).toBeLessThan(0.01);
});

it('gives its beamwidth and its CTA-2034 curves', async () => {
  let half = 0;
  while (size(farAt(half)) > 10 ** (-6 / 20) * size(farAt(0))) half += 0.05;
  for (const { values } of (await datasetFor(factorization, question({ kind: 'beamwidth' })))
    .quantities)
    expect(Math.abs(values[0] - 2 * half)).toBeLessThan(0.5);

  const curves = await datasetFor(factorization, question({ kind: 'cta2034' }));
  const window = [0, 10, 10, 10, 10, 20, 20, 30, 30].reduce(
    (sum, off) => sum + size(farAt(off)) ** 2 / 9,
    0,
  );
  // The standard's weights, from 0° to 90°. Each ring has four of its 70 directions.
  const weights = [
    0.000604486 / 4,
    0.004730189,
    0.008955027,
    0.012387354,
    0.014989611,
    0.016868154,
    0.018165962,
    0.019006744,
    0.019477787,
    0.019629373 / 2,
  ];
  const power = weights.reduce(
    (sum, weight, ring) =>
      sum + 4 * weight * (size(farAt(10 * ring)) ** 2 + size(farAt(180 - 10 * ring)) ** 2),
    0,
  );
  for (const [name, pressure] of Object.entries({
    on_axis: size(farAt(0)),
    listening_window: Math.sqrt(window),
    sound_power: Math.sqrt(power),
  }))
    expect(quantityOf(curves, name).values[0], name).toBeCloseTo(levelOf(pressure), 1);
});

it('writes FRD with the phase of engineers', async () => {
  const dataset = await datasetFor(
    factorization,
    question({ kind: 'levels', receivers: { azimuths: [0, 40], elevations: [0] } }),
  );
  const files = frdFiles(dataset);
  expect(files.map(({ suffix }) => suffix)).toEqual([' hor 0', ' hor 40']);
  const [, level, phase] = files[1].text.trim().split('\n').at(-1).split('\t').map(Number);
  const { re, im } = farAt(40);
  expect(level).toBeCloseTo(levelOf(Math.hypot(re, im)), 1);
  expect(Math.abs(phase + (180 / Math.PI) * Math.atan2(im, re))).toBeLessThan(0.6);
});

it.each([
  [{ kind: 'vibration', velocities: [{ velocity: { re: 1, im: 0 } }] }, ['wall', 'cap']],
  [
    { kind: 'planeWaves', directions: [{ azimuth: 20, elevation: 0 }] },
    ['wall', 'cap', '(incident)'],
  ],
])('has contributions that add up to the pressure', async (excitation, regions) => {
  const ask = (kind: string) =>
    datasetFor(factorization, {
      excitation,
      result: { kind, points: [2, 1, 0] },
      convention: 'physics',
    });
  const [parts, whole] = [await ask('contributions'), await ask('points')];
  expect(parts.axes[1].coordinates[0].values).toEqual(regions);
  const sum = new Float64Array(2);
  parts.quantities[0].values.forEach((part, at) => (sum[at % 2] += part));
  expect(relativeDifference(sum, quantityOf(whole, 'total').values)).toBeLessThan(0.005);
});
