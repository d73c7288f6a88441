import { expect, it } from 'vitest';
import { media } from '../../../main/contract/media.js';
import { answer } from '../../support/answer.js';
import { complexArray, norm, relativeDifference } from '../../../common/complex.js';
import { testEngine } from '../../support/engine.js';
import { capModes, outgoingField } from '../../support/exact-radiation.js';
import {
  AZIMUTHS,
  bodyOf,
  capped,
  questionOf,
  settingsOf,
  valuesOf,
} from '../../support/revolved-bodies.js';
import { isLong } from '../../support/long.js';

const { factored } = testEngine();
const characteristic = media.air.density * media.air.soundSpeed;
const angle = 5;
const piston = (wavenumber: number) => ({
  name: 'piston',
  profile: capped(1, 1, angle),
  meshing: { size: 0.3 },
  wavenumber,
  velocities: { cap: 1 / characteristic },
});
const modesAt = (wavenumber: number) => capModes(wavenumber, Math.cos((angle * Math.PI) / 180));

it.each([0.01, 0.3])("gives a small piston's radiation resistance at ka = %f", (k) =>
  factored(bodyOf(piston(k)), settingsOf(piston(k)), async (factorization) => {
    // ∫|f|² dΩ = 4π Σ |mode|² / (k² (2n + 1)), and the power is that over 2ρc.
    const terms = complexArray(12, modesAt(k)).map(
      (part, at) => part / Math.sqrt((at | 1) * k * k),
    );
    const exact = (2 * Math.PI * norm(terms) ** 2) / characteristic;
    const ask = (kind: 'totals' | 'surface') =>
      answer(factorization, { ...questionOf(piston(k)), result: { kind } });

    const totals = await ask('totals');
    expect(Math.abs(totals.radiatedPower / exact - 1)).toBeLessThan(0.02);
    const { pressure, velocity, weights, warnings } = await ask('surface');
    const through = weights.reduce(
      (sum, area, node) => sum + (area * pressure[2 * node] * velocity[2 * node]) / 2,
      0,
    );
    expect(Math.abs(through / exact - 1)).toBeLessThan(0.02);
    expect(Math.abs(through - totals.radiatedPower)).toBeLessThan(2 * totals.errorEstimate);
    expect([...totals.warnings, ...warnings]).toEqual([]);
  }),
);

it.runIf(isLong)(
  'meets a tighter accuracy than that of its factors, or says what memory that needs',
  async () => {
    const problem = piston(2);
    const exact = complexArray(AZIMUTHS.length, (at) =>
      outgoingField(modesAt(2), 2, Infinity, Math.cos((AZIMUTHS[at] * Math.PI) / 180)),
    );
    const question = { ...questionOf(problem), accuracy: 5e-4 };
    await factored(
      bodyOf(problem),
      settingsOf(problem, { accuracy: 0.05 }),
      async (factorization) => {
        const { values, check, warnings } = await valuesOf(factorization, question);
        expect(relativeDifference(values, exact)).toBeLessThan(5e-4);
        expect(check.errorEstimate).toBeLessThan(5e-4);
        expect(warnings).toEqual([]);

        Object.assign(factorization, { memoryLimit: 1e8 });
        const cramped = await valuesOf(factorization, { ...question, accuracy: 1e-5 });
        expect(cramped.warnings.join()).toMatch(/may be wrong by about .* Allow more memory/);
        expect(relativeDifference(cramped.values, exact)).toBeLessThan(0.01);
      },
    );
  },
);

it.runIf(isLong)('keeps its best answer where strips along a border grow too thin', () => {
  const problem = {
    name: 'soft cap',
    profile: capped(1, 0.6, 50),
    meshing: { size: 0.22 },
    wavenumber: 0.017,
    impedances: { cap: [0, 0] },
    source: 1.158,
    points: [
      [0, 1.3],
      [-1.2, 0.2],
      [1.05, 0.5],
    ],
  };
  return factored(bodyOf(problem), settingsOf(problem), async (factorization) => {
    const usual = await valuesOf(factorization, questionOf(problem));
    const best = await valuesOf(factorization, { ...questionOf(problem), accuracy: 3e-4 });
    expect(best.warnings.join()).toMatch(/did not settle/);
    expect(norm(best.errorEstimates)).toBeLessThan(norm(usual.errorEstimates));
  });
});
