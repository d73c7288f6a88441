import { expect, it } from 'vitest';
import { overallError } from '../../../solver/check/value-errors.js';

it('spares no value, however many there are', () => {
  const errors = new Float64Array(5000).fill(0.001).fill(0.05, 77, 78);
  expect(overallError(errors, new Float64Array(5000).fill(1))).toBe(0.05);
});

it('spares a hundredth of a surface', () => {
  const [errors, scales] = [Float64Array.of(0.5, 0.02, 0.001), Float64Array.of(1, 1, 1)];
  expect(overallError(errors, scales, Float64Array.of(0.005, 0.02, 0.975))).toBe(0.02);
});
