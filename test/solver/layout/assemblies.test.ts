import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  modulus,
  polar,
  quotient,
  relativeDifference,
  type Complex,
} from '../../../common/complex.js';
import { media } from '../../../main/contract/media.js';
import { regionConditions } from '../../../solver/equation/conditions.js';
import { pointAt } from '../../../geometry/vector.js';
import { modelOf } from '../../../solver/model.js';
import type { Boundary } from '../../../solver/settings.js';
import {
  concentricTube,
  halvedBall,
  screenedSphere,
  wavenumberInAir,
} from '../../support/assembly-cases.js';
import {
  betweenPorts,
  disc,
  inAir,
  pipe,
  transmissionOf,
  turnedBody,
} from '../../support/ducts.js';
import { testEngine } from '../../support/engine.js';
import { minus, real } from '../../support/exact-layers.js';
import { expectExact } from '../../support/expect-exact.js';
import { crossSections, monostatic } from '../../support/needs.js';
import { bodyOf, pipe as openPipe, settingsOf, valuesOf } from '../../support/revolved-bodies.js';
import { hasShared, sharedDirectory } from '../../support/shared.js';
import { isLong } from '../../support/long.js';

const tools = testEngine();
const { factored } = tools;
const RHO_C = media.air.density * media.air.soundSpeed;
const offBy = (found: Complex, right: Complex) => modulus(minus(found, right)) / modulus(right);

test.each<[Boundary, Complex]>([
  [{ cloth: 800 }, real(800 / RHO_C)],
  [{ limp: 0.2 }, { re: 0, im: (-2 * Math.PI * 900 * 0.2) / RHO_C }],
])('%j across a duct passes 1/(1 + Z/2ρc)', async (sheet, { re, im }) => {
  const body = turnedBody([...pipe(0.025, 0.2, 0.08), disc('sheet', 0.08, 0.025)]);
  const { ratio } = await factored(body, betweenPorts(900, { sheet }), transmissionOf);
  const right = quotient(polar(1, 0.2 * wavenumberInAir(900)), { re: 1 + re / 2, im: im / 2 });
  expect(offBy(ratio, right)).toBeLessThan(0.01);
});

test('a plug of another fluid passes what its transfer matrix says', async () => {
  const body = turnedBody([
    ...pipe(0.025, 0.2, 0.06, 0.14),
    disc('ends', 0.06, 0.025),
    disc('ends', 0.14, 0.025),
  ]);
  const fills = [{ at: [0.1, 0, 0], fluid: { fluid: { density: 4, soundSpeed: 250 } } }];
  const { ratio } = await factored(
    body,
    betweenPorts(700, { ends: 'open' }, { fills }),
    transmissionOf,
  );
  const [phase, z] = [(2 * Math.PI * 700 * 0.08) / 250, 1000 / RHO_C];
  const right = quotient(polar(1, 0.12 * wavenumberInAir(700)), {
    re: Math.cos(phase),
    im: (-(z + 1 / z) * Math.sin(phase)) / 2,
  });
  expect(offBy(ratio, right)).toBeLessThan(0.01);
});

test('a closed sheet round a ball meets its series', () =>
  expectExact(tools, screenedSphere(1.5, { re: 1, im: -0.7 }, 0.5)));

test.each([
  ['that is barely another fluid', 3, 1e-6],
  ['that is a gas', 0.01, 0],
])('a ball of two halves %s is the whole', (_, density, difference) =>
  expectExact(tools, halvedBall(1.2, density, 0.8, difference), 0.002),
);

test.each([
  [1200, 0.04, undefined],
  [600, 0.25, 5000],
])(
  'a concentric-tube resonator meets finite elements at %d Hz, %d open, with wool of %s',
  (frequency, porosity, wool) => {
    const boundary = { perforate: { diameter: 0.003, thickness: 0.001, porosity } };
    const [impedance] = regionConditions(inAir(frequency, { pipe: boundary }), [
      'pipe',
    ]) as Complex[];
    return expectExact(
      tools,
      concentricTube(frequency, [0.025, 0.075, 0.3], { boundary, impedance }, wool),
    );
  },
);

test.runIf(isLong)('a dense mesh of two halves is fitted, and its skins still meet', async () => {
  const exact = halvedBall(1.2, 3, 0.8, 1e-6, { sides: 80, size: 0.05 });
  const { notes } = await tools.engine.forecast(exact.body, exact.settings);
  expect(notes.join()).toMatch(/patches were fitted/);
  const { values } = await factored(exact.body, exact.settings, (on) =>
    valuesOf(on, exact.question),
  );
  expect(relativeDifference(values, exact.right)).toBeLessThan(0.003);
});

test('the skins on both sides of an opening follow the same circle', () => {
  const [bore, length] = [0.02, 0.1];
  const problem = {
    name: 'pipe',
    profile: openPipe(bore, 0.005, length),
    mouth: [length, bore],
    isAssembly: true,
    meshing: { size: bore },
    wavenumber: 10,
  };
  const { points } = modelOf(bodyOf(problem), settingsOf(problem)).restored.mesh.curved;
  const misses = Array.from({ length: points.length / 3 }, (_, at) => pointAt(points, at))
    .filter(([x]) => Math.abs(x - length) < 1e-9)
    .map(([, y, z]) => Math.abs(Math.hypot(y, z) / bore - 1))
    .filter((miss) => miss < 1e-3);
  expect(misses.length).toBeGreaterThan(4 * 12 * 6);
  expect(Math.max(...misses)).toBeLessThan(1e-8);
});

const freeDisc = (resistance: number, use) =>
  factored(
    turnedBody([disc('sheet', 0, 1)], { around: 12 }),
    inAir(media.air.soundSpeed / (2 * Math.PI), { sheet: { cloth: resistance } }),
    use,
  );

test('a free disc of cloth takes from the wave what it scatters and absorbs', async () => {
  const { sections, errors } = await freeDisc(800, (on) =>
    crossSections(on, Float64Array.of(1, 0, 0)),
  );
  const [{ scattering, absorption, extinction }] = sections;
  expect(absorption).toBeGreaterThan(scattering);
  expect(Math.abs((scattering + absorption) / extinction - 1)).toBeLessThan(1e-3);
  expect(errors[0] / extinction).toBeLessThan(0.01);
});

test.skipIf(!hasShared)('a free disc of cloth tends to the rigid disc', async () => {
  const table = readFileSync(join(sharedDirectory, 'reference/computed-rigid-disk.csv'), 'utf8');
  const [re, im] = table
    .split('\n')
    .map((line) => line.split(',').map(Number))
    .find(([ka, angle]) => ka === 1 && angle === 180)
    .slice(2);
  const misses = [];
  for (const resistance of [1e4, 1e7]) {
    const amplitudes = await freeDisc(resistance, (on) => monostatic(on, Float64Array.of(1, 0, 0)));
    misses.push(offBy({ re: amplitudes[0], im: amplitudes[1] }, { re, im }));
  }
  expect(misses[0]).toBeGreaterThan(0.02);
  expect(misses[1]).toBeLessThan(0.005);
});
