import { expect, it } from 'vitest';
import { errorInDecibels, verdictsOf } from '../../../renderer/dashboards/verdicts.js';

it('states an error in decibels, on both sides once they differ', () => {
  expect(errorInDecibels(0.01)).toBe('±0.087 dB');
  expect(errorInDecibels(0.5)).toBe('+3.5 / -6 dB');
  expect(errorInDecibels(9)).toBe('+20 / -∞ dB');
  expect(errorInDecibels(1e-6)).toBe('under 0.001 dB');
});

it('judges each figure against its own target, and never passes a NaN', () => {
  const met = (errorEstimate, residual) =>
    verdictsOf({ errorEstimate, residual }, 1e-4).map(({ isMet }) => isMet);
  expect(met(0.02, 1e-4)).toEqual([false, true]);
  expect(met(0.01, 2e-4)).toEqual([true, false]);
  expect(met(NaN, NaN)).toEqual([false, false]);
});
