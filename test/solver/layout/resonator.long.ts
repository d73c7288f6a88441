import { expect, test } from 'vitest';
import { complexAt, plus, quotient, scaled, type Complex } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { wavenumberInAir } from '../../support/assembly-cases.js';
import { inAir } from '../../support/ducts.js';
import { testEngine } from '../../support/engine.js';
import { vibrating } from '../../support/exact-cases.js';
import { minus, real } from '../../support/exact-layers.js';
import { pressure } from '../../support/needs.js';
import { polyline, revolvedMesh, type Place } from '../../support/revolved-mesh.js';
import { airLayers, ductPressures, type Block } from '../../support/ring-elements.js';

const { factored } = testEngine();

// A neck between two cavities, of which a piston drives the first.
const [RADIUS, BORE, ENDS, FREQUENCIES] = [0.04, 0.008, [0, 0.06, 0.08, 0.14], [348, 358]];
const blocks = [RADIUS, BORE, RADIUS].map((radius, at): Block => ({
  x: [ENDS[at], ENDS[at + 1]],
  r: [0, radius],
}));

/** Near a pole, 1/p is linear in the frequency. */
function resonanceOf([low, high]: Complex[]) {
  const pole = plus(
    real(FREQUENCIES[0]),
    scaled(quotient(high, minus(high, low)), FREQUENCIES[1] - FREQUENCIES[0]),
  );
  return { frequency: pole.re, quality: -pole.re / (2 * pole.im) };
}

test('a Helmholtz resonator with wall losses has the frequency and the Q of finite elements', async () => {
  const places = blocks.flatMap(({ x, r }) => x.map((end): Place => [end, r[1]]));
  const profile = polyline([[0, 0], ...places, [ENDS[3], 0]], { 0: 'piston' });
  const body = bodyFromMesh('resonator', revolvedMesh(profile, { size: 0.025 }));
  const found: Complex[] = [];
  for (const frequency of FREQUENCIES) {
    const { total } = await factored(
      body,
      inAir(frequency, {}, { interior: true, wallLosses: true }),
      (on) => pressure(on, vibrating('piston'), Float64Array.of(0.139, 0.025, 0)),
    );
    found.push(complexAt(total, 0));
  }
  const right = resonanceOf(
    FREQUENCIES.map(
      (frequency) =>
        ductPressures(wavenumberInAir(frequency), {
          blocks,
          hasPorts: false,
          layers: airLayers(frequency),
          cells: [0.003, 3e-6],
        }).outlet,
    ),
  );
  const { frequency, quality } = resonanceOf(found);
  expect(Math.abs(frequency / right.frequency - 1)).toBeLessThan(0.005);
  expect(Math.abs(quality / right.quality - 1)).toBeLessThan(0.05);
}, 1_800_000);
