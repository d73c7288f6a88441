import { expect, it } from 'vitest';
import { overallError, scalesOf } from '../../../solver/check/value-errors.js';

it('does not let a strong lobe hide the error of a weak echo', () => {
  const sizes = Float64Array.from({ length: 181 }, (_, angle) => (angle > 170 ? 1000 : 1));
  const errors = sizes.map((_, angle) => (angle === 0 ? 0.05 : 0));
  expect(overallError(errors, scalesOf(sizes))).toBe(0.05);
});

it('judges a null against the lobes beside it', () => {
  const sizes = Float64Array.of(1, 1, 1e-9, 1, 1);
  expect(overallError(new Float64Array(5).fill(0.001), scalesOf(sizes))).toBe(0.001);
});
