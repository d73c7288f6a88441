import { expect } from 'vitest';
import { norm, relativeDifference } from '../../common/complex.js';
import type { testEngine } from './engine.js';
import type { ExactCase } from './exact-cases.js';
import { valuesOf } from './revolved-bodies.js';

/** Within `allowed`, with no warning, and with a stated error of at least a third of the true one. */
export async function expectExact(
  { factored }: ReturnType<typeof testEngine>,
  { body, settings, question, right }: ExactCase,
  allowed = 0.01,
) {
  const { values, errorEstimates, warnings } = await factored(body, settings, (factorization) =>
    valuesOf(factorization, question),
  );
  const error = relativeDifference(values, right);
  expect(warnings).toEqual([]);
  expect(error).toBeLessThan(allowed);
  expect(norm(errorEstimates) / norm(right)).toBeGreaterThan(error / 3);
}
