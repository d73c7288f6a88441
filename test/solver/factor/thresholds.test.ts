import { expect, it } from 'vitest';
import { thresholdsFor, tightened } from '../../../solver/factor/thresholds.js';

const size = { unknowns: 32_000, wavenumber: 1, area: 100 };

it('tightens for more unknowns, unless they are there for the wave', () => {
  const plain = thresholdsFor(1e-5, size).decomposition;
  const refined = { ...size, unknowns: 16 * size.unknowns };
  expect(thresholdsFor(1e-5, refined).decomposition).toBeCloseTo(plain / 2, 12);
  expect(thresholdsFor(1e-5, { ...refined, wavenumber: 50 }).decomposition).toBe(plain);
});

it('gives up single precision where rounding could be behind a miss, and on the last try', () => {
  const loose = thresholdsFor(1e-4, size);
  expect(tightened(loose, 2, false)).toMatchObject({
    decomposition: loose.decomposition / 4,
    single: true,
  });
  expect(tightened(loose, 2, true).single).toBe(false);
  expect(tightened(thresholdsFor(5e-7, size), 10, false).single).toBe(false);
  expect(thresholdsFor(1e-7, size).single).toBe(false);
});
