import { expect, it } from 'vitest';
import { criticalPath } from '../../../solver/factor/critical-path.js';
import { packLists } from '../../../solver/shared-arrays.js';

it('finds the longest chain of a task graph', () => {
  const spans = Float64Array.of(1, 5, 2, 1);
  expect(criticalPath(spans, packLists([[2], [3], [3], []]))).toBe(6);
  expect(criticalPath(spans, packLists([[1], [2], [3], []]))).toBe(9);
});
