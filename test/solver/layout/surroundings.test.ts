import { describe, expect, it } from 'vitest';
import { complexArray, complexAt, modulus, quotient, scaled } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { thickenBody } from '../../../geometry/thicken.js';
import { quantityOf } from '../../../main/contract/dataset.js';
import { media } from '../../../main/contract/media.js';
import { answer, datasetFor } from '../../support/answer.js';
import { testEngine } from '../../support/engine.js';
import {
  asking,
  baffledPiston,
  hemisphere,
  inBaffle,
  room,
  sphereByParts,
  vibrating,
} from '../../support/exact-cases.js';
import { plus, real } from '../../support/exact-layers.js';
import { expectExact } from '../../support/expect-exact.js';
import { icosphere, joinMeshes, translateMesh } from '../../support/mesh-generators.js';
import { AZIMUTHS, valuesOf } from '../../support/revolved-bodies.js';
import { polyline, revolvedMesh } from '../../support/revolved-mesh.js';
import { settingsAt } from '../../support/settings.js';
import { isLong } from '../../support/long.js';

const engine = testEngine();
const { factored } = engine;
const RIGID = real(0);

describe('planes', () => {
  it.each([
    ['rigid', 'rigid'],
    ['soft', 'soft'],
    ['rigid', 'soft'],
  ] as const)('give the series of a %s hemisphere on a %s plane', (boundary, plane) =>
    expectExact(engine, hemisphere(Math.PI, boundary, plane, 50)),
  );

  it.runIf(isLong)('give a sphere above a plane what its explicit image gives', async () => {
    const ball = (height: number) => translateMesh(icosphere(1, 2, 6), [0, 0, height]);
    const from = (elevation: number) =>
      asking(
        { kind: 'planeWaves', directions: [{ azimuth: 0, elevation }] },
        { kind: 'farField', receivers: { azimuths: AZIMUTHS, elevations: [25] } },
      );
    const [direct, image] = await factored(
      bodyFromMesh('two', joinMeshes(ball(1.2), ball(-1.2))),
      settingsAt(2, 'rigid'),
      async (both) => [await valuesOf(both, from(40)), await valuesOf(both, from(-40))],
    );
    for (const [condition, sign] of [
      ['rigid', 1],
      ['soft', -1],
    ] as const)
      await expectExact(engine, {
        body: bodyFromMesh('one', ball(1.2)),
        settings: settingsAt(2, 'rigid', {
          planes: [{ axis: 'z', offset: 0, side: 'above', condition }],
        }),
        question: from(40),
        right: direct.values.map((part, at) => part + sign * image.values[at]),
      });
  });

  it('count the power of the fluid’s side alone, in a corner of three', async () => {
    const planes = (['x', 'y', 'z'] as const).map(
      (axis) => ({ axis, offset: 0, side: 'above', condition: 'rigid' }) as const,
    );
    const pulsing = asking(
      { kind: 'vibration', velocities: [{ velocity: real(1) }] },
      { kind: 'totals' },
    );
    const { radiatedPower, directivityIndex } = await factored(
      'shape:sphere,radius=1',
      settingsAt(2, 'rigid', { planes }),
      (corner) => answer(corner, pulsing),
    );
    // A pulsating sphere radiates ½ρc × area × (ka)² / (1 + (ka)²).
    expect(
      radiatedPower / ((media.water.density * media.water.soundSpeed * 2 * Math.PI * 0.8) / 8),
    ).toBeCloseTo(1, 3);
    expect(directivityIndex).toBeCloseTo(10 * Math.log10(8), 2);
  });
});

it.each([[['y']], [['x', 'y', 'z']]])(
  'gives the whole sphere, in an unsymmetric wave, from its part mirrored in %s',
  (mirrors) => expectExact(engine, sphereByParts(3, 'rigid', mirrors)),
);

describe('a baffle', () => {
  const impedanceOf = async (factorization) =>
    complexAt(
      quantityOf(
        await datasetFor(factorization, asking(vibrating('piston'), { kind: 'power' })),
        'radiation_impedance',
      ).values,
      0,
    );

  it('gives Rayleigh’s pattern and impedance of a flush piston', async () => {
    const piston = baffledPiston(2);
    await expectExact(engine, piston);
    // 1 − J₁(2ka)/ka − i H₁(2ka)/ka
    const { re, im } = await factored(piston.body, piston.settings, impedanceOf);
    expect(Math.hypot(re - 1.0330217, im + 0.5348633)).toBeLessThan(0.01);
  });

  it.runIf(isLong)('gives a recessed duct the end correction of 0.822 radii', async () => {
    const { body, settings } = inBaffle(
      0.02,
      polyline(
        [
          [0, 1],
          [-3, 1],
          [-3, 0],
        ],
        { 1: 'piston' },
      ),
      0.8,
    );
    const { im } = await factored(body, settings, impedanceOf);
    expect(Math.abs((Math.atan(-im) / 0.02 - 3) / 0.822 - 1)).toBeLessThan(0.01);
  });

  it('gives a proud dome half of the power of a pulsating sphere', async () => {
    const { body, settings } = inBaffle(
      1,
      [{ a: 1, b: 1, angles: [90, 180], region: 'piston' }],
      0.4,
    );
    const { re, im } = await factored(body, settings, impedanceOf);
    expect(Math.hypot(re - 0.5, im + 0.5)).toBeLessThan(0.005);
  });
});

describe('interiors', () => {
  it.each([
    ['sphere', 0.01, RIGID],
    ['sphere', 3, { re: 0.2, im: -0.1 }],
    ['box', 0.01, { re: 0.2, im: -0.1 }],
    ['box', 3, RIGID],
  ] as const)(
    'give the series of a source in a %s at k = %f, with the admittance %o',
    (shape, k, admittance) => expectExact(engine, room(shape, k, admittance)),
  );

  it.each([['sphere', 2.081575978], ...(isLong ? [['box', Math.PI / 2]] : [])] as const)(
    'have the first resonance of a %s within 0.2 %',
    async (shape, exact) => {
      const inverses = [];
      for (const { body, settings, question } of [0.998, 1.002].map((share) =>
        room(shape, share * exact, RIGID),
      ))
        inverses.push(
          quotient(
            real(1),
            complexAt((await factored(body, settings, (own) => valuesOf(own, question))).values, 0),
          ),
        );
      // Near a pole the reciprocal of the pressure is linear in k, and passes through zero.
      const [low, high] = inverses;
      expect(modulus(quotient(plus(low, high), plus(high, scaled(low, -1))))).toBeLessThan(0.2);
    },
  );

  // From a solver for bodies of revolution on graded Gauss panels, converged to 0.001 dB. Plane waves alone give 0.34 and 13.17.
  it.each([
    [560, 0.671],
    [2000, 15.47],
  ])('give an expansion chamber its transmission loss at %i Hz', async (frequency, loss) => {
    const profile = polyline(
      [
        [0, 0],
        [0, 0.025],
        [0.1, 0.025],
        [0.1, 0.075],
        [0.4, 0.075],
        [0.4, 0.025],
        [0.5, 0.025],
        [0.5, 0],
      ],
      { 0: 'inlet', 6: 'outlet' },
    );
    const dataset = await factored(
      bodyFromMesh('chamber', revolvedMesh(profile, { size: 0.05 })),
      settingsAt(1, 'rigid', { frequency, medium: media.air, interior: true }),
      (chamber) =>
        datasetFor(
          chamber,
          asking(vibrating('inlet'), {
            kind: 'transmissionLoss',
            inlet: 'inlet',
            outlet: 'outlet',
          }),
        ),
    );
    const { values, errors } = quantityOf(dataset, 'transmission_loss');
    expect(Math.abs(values[0] - loss)).toBeLessThan(Math.min(0.3, 3 * errors[0] + 0.001));
  });
});

it.runIf(isLong)('gives a thickened disk the echo of one that has no thickness', async () => {
  const body = await thickenBody(
    bodyFromMesh(
      'disk',
      revolvedMesh([{ from: [0, 0], to: [0, 1], region: 'disk' }], { size: 0.5 }),
    ),
    'auto',
  );
  // Far below ka = 1 it is a dipole, with f = 2k²a³ cos θ / 3π.
  const [k, azimuths] = [0.03, [0, 30, 150]];
  await expectExact(
    engine,
    {
      body,
      settings: settingsAt(k, 'rigid'),
      question: asking(
        { kind: 'planeWaves', directions: [{ azimuth: 180, elevation: 0 }] },
        { kind: 'farField', receivers: { azimuths, elevations: [0] } },
      ),
      right: complexArray(3, (at) =>
        real((2 * k * k * Math.cos((azimuths[at] * Math.PI) / 180)) / (3 * Math.PI)),
      ),
    },
    0.02,
  );
});
