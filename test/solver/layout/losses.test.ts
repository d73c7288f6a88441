import { expect, test } from 'vitest';
import { complexExponential, modulus, quotient, scaled, times } from '../../../common/complex.js';
import { media } from '../../../main/contract/media.js';
import { ballWithLosses, wavenumberInAir } from '../../support/assembly-cases.js';
import { betweenPorts, inAir, pipe, transmissionOf, turnedBody } from '../../support/ducts.js';
import { testEngine } from '../../support/engine.js';
import { asking, sphereByParts, vibrating } from '../../support/exact-cases.js';
import { I, minus, real } from '../../support/exact-layers.js';
import { expectExact } from '../../support/expect-exact.js';
import { isLong } from '../../support/long.js';
import { airLayers } from '../../support/ring-elements.js';

const tools = testEngine();

test('a narrow duct has the wavenumber that its boundary layers give it', async () => {
  const [radius, length, frequency] = [0.003, 0.04, 4000];
  const body = turnedBody(pipe(radius, length), { around: 8, stretch: 3 });
  const { ratio } = await tools.factored(
    body,
    betweenPorts(frequency, {}, { wallLosses: true }),
    transmissionOf,
  );
  const { viscous, thermal } = airLayers(frequency);
  const [phase, excess] = [wavenumberInAir(frequency) * length, (viscous + thermal) / (2 * radius)];
  const right = complexExponential({ re: -phase * excess, im: phase * (1 + excess) });
  expect(modulus(right)).toBeLessThan(0.98);
  expect(modulus(minus(ratio, right)) / modulus(right)).toBeLessThan(0.003);
});

test.skipIf(!isLong)(
  'a mirrored ball with wall losses meets its series, in every parity',
  async () => {
    const { body } = sphereByParts(1, 'rigid', ['y', 'z']);
    const exact = ballWithLosses(0.01, 1);
    await expectExact(tools, { ...exact, body }, 0.003);
  },
);

test('a sphere pulsates in a medium with loss', async () => {
  const [frequency, loss, range] = [100, 1.5, 4];
  const k = scaled(
    { re: 1, im: (loss * Math.LN10) / 20 / (2 * Math.PI) },
    wavenumberInAir(frequency),
  );
  const ik = times(I, k);
  const { re, im } = quotient(
    times(
      { re: 0, im: (-2 * Math.PI * frequency * media.air.density) / range },
      complexExponential(scaled(ik, range - 1)),
    ),
    minus(real(1), ik),
  );
  const body = await tools.engine.loadBody({ source: 'shape:sphere,radius=1' });
  await expectExact(tools, {
    body,
    settings: inAir(frequency, {}, { medium: { ...media.air, loss } }),
    question: asking(vibrating(body.mesh.regionNames[0]), {
      kind: 'points',
      points: [range, 0, 0],
    }),
    right: Float64Array.of(re, im),
  });
});
