import { expect, it } from 'vitest';
import { modulus, norm, scaled, times } from '../../../common/complex.js';
import { media } from '../../../main/contract/media.js';
import { mediumText } from '../../../main/contract/material-values.js';
import { answer } from '../../support/answer.js';
import { testEngine } from '../../support/engine.js';
import {
  asking,
  atPoints,
  concentric,
  heardAround,
  nestedSpheres,
} from '../../support/exact-cases.js';
import { layeredSphere, plus, real } from '../../support/exact-layers.js';
import { expectExact } from '../../support/expect-exact.js';
import { valuesOf } from '../../support/revolved-bodies.js';
import { dot } from '../../../geometry/vector.js';
import { isLong } from '../../support/long.js';

const engine = testEngine();

it('has a series that gives the published target strengths of Jech et al. (2015) at 12 kHz', () => {
  const layer = (radius: number, density: number, speed: number) => ({
    radius,
    density: real(density / 1026.8),
    wavenumber: real((24_000 * Math.PI) / speed),
  });
  const level = (...given) =>
    20 * Math.log10(modulus(layeredSphere((24_000 * Math.PI) / 1477.3, ...given).amplitude(-1)));
  expect(level([layer(0.01, 1.24, 345)])).toBeCloseTo(-42.34, 1);
  expect(level([layer(0.01, 1028.9, 1480.3)], { radius: 0.009, condition: 'soft' })).toBeCloseTo(
    -42.83,
    1,
  );
  expect(level([layer(0.01, 1028.9, 1480.3), layer(0.009, 1031, 1483.3)])).toBeCloseTo(-99.15, 1);
});

it.each([
  ['a bubble on its resonance', nestedSpheres(0.0138, [[1, 0.0012, 0.23]])],
  [
    'a weak shell',
    nestedSpheres(2, [
      [1, 1.002, 1.002],
      [0.9, 1.004, 1.004],
    ]),
  ],
  ...(isLong
    ? [['a drop that is far smaller than the wavelength', nestedSpheres(0.01, [[1, 3, 2]])]]
    : []),
  [
    'flesh around gas, inside both',
    atPoints(
      nestedSpheres(1, [
        [1, 1.04, 1.04, 0.5],
        [0.3, 0.0013, 0.23],
      ]),
      [
        [0.7, 0, 0],
        [0, 0.1, 0.1],
        [-1.5, 0.3, 0],
      ],
    ),
  ],
])('gives the series of %s', (_, given) => expectExact(engine, given));

it.runIf(isLong)(
  'gives the series of fibres on a rigid core, and balances what they absorb',
  async () => {
    const frequency = 500;
    const k = (2 * Math.PI * frequency) / media.air.soundSpeed;
    // Miki (1990), as Allard and Atalla write it, in kHz over the resistivity.
    const x = (1000 * frequency) / 5000;
    const [impedance, ratio] = [
      { re: 1 + 5.5 * x ** -0.632, im: 8.43 * x ** -0.632 },
      { re: 1 + 7.81 * x ** -0.618, im: 11.41 * x ** -0.618 },
    ];
    const series = layeredSphere(
      k,
      [{ radius: 0.2, wavenumber: scaled(ratio, k), density: times(impedance, ratio) }],
      { radius: 0.12, condition: 'rigid' },
    );
    const { body, settings } = concentric(
      k,
      [0.2, 0.12],
      [{ porous: { resistivity: 5000 } }, 'rigid'],
    );
    const {
      crossSections: [own],
    } = await engine.factored(body, { ...settings, frequency, medium: media.air }, (ball) =>
      answer(
        ball,
        asking(
          { kind: 'planeWaves', directions: [{ azimuth: 0, elevation: 0 }] },
          { kind: 'totals' },
        ),
      ),
    );
    expect(Math.abs(own.scattering / series.scattering - 1)).toBeLessThan(0.01);
    expect(Math.abs(own.absorption / series.absorption - 1)).toBeLessThan(0.01);
    expect((own.scattering + own.absorption) / own.extinction).toBeCloseTo(1, 3);
  },
);

it('gives a lossy drop that floats half under a soft surface', async () => {
  const { series, body, settings } = nestedSpheres(2, [[1, 1.5, 0.8, 2]]);
  await expectExact(engine, {
    body,
    settings: { ...settings, planes: [{ axis: 'z', offset: 0, side: 'below', condition: 'soft' }] },
    ...heardAround({ azimuth: 0, elevation: -50 }, -30, (from, to) =>
      plus(
        series.amplitude(-dot(from, to)),
        scaled(series.amplitude(-dot([from[0], from[1], -from[2]], to)), -1),
      ),
    ),
  });
});

it('scatters nothing from a body of the medium itself', async () => {
  const { body, settings, question } = nestedSpheres(2, [[1, 1, 1]]);
  const { values, warnings } = await engine.factored(body, settings, (ghost) =>
    valuesOf(ghost, question),
  );
  expect(norm(values)).toBeLessThan(1e-7);
  expect(warnings).toEqual([expect.stringContaining('smaller than their own errors')]);
});

it('gives sea water the check values of Mackenzie (1981) and of UNESCO (1981)', () => {
  expect(mediumText.parse('seawater:25,35,1000').soundSpeed).toBeCloseTo(1550.744, 3);
  expect(mediumText.parse('seawater:25,35,0').density).toBeCloseTo(1023.343, 3);
  // Dry air at 0 °C, and under twice the pressure.
  expect(mediumText.parse('gas:0,0').density).toBeCloseTo(1.292, 2);
  expect(mediumText.parse('gas:10.07,0').density).toBeCloseTo(2.585, 2);
});
