import { describe, expect, it } from 'vitest';
import { regionConditions, settingsAt, tableCorners } from '../../../solver/equation/conditions.js';
import type { Boundary, Settings } from '../../../solver/settings.js';

const air = { medium: { soundSpeed: 343, density: 1.2 }, tolerance: 1e-4 };
const conditionAt = (boundary: Boundary, frequency: number): unknown =>
  regionConditions({ ...air, boundary, frequency }, ['wall'])[0];
const absorbing = (...frequencies: number[]): Boundary => ({
  absorption: frequencies.map((frequency) => ({ frequency, share: 0.75 })),
});

describe('a material table', () => {
  // A saw: the resistance is 1 on even rows and 3 on odd ones.
  const table = Array.from({ length: 50_000 }, (_, at) => ({
    frequency: 100 + at,
    re: 1 + 2 * (at % 2),
    im: at,
  }));

  it.each([
    [100, 1, 0],
    [100.25, 1.5, 0.25],
    [30_001, 3, 29_901],
    [50_098.5, 2, 49_998.5],
    [50_099, 3, 49_999],
  ])('is linear between its rows, whole or narrowed to %s Hz', (frequency, re, im) => {
    expect(conditionAt({ table }, frequency)).toEqual({ kind: 'impedance', re, im });
    const given: Omit<Settings, 'frequency'> = {
      ...air,
      boundary: 'rigid',
      regionBoundaries: [{ region: 'wall', boundary: { table } }],
    };
    const narrowed = settingsAt(given, frequency);
    expect(regionConditions(narrowed, ['wall'])).toEqual([{ kind: 'impedance', re, im }]);
    expect(tableCorners(narrowed).length).toBeLessThanOrEqual(4);
  });

  it('names its whole range where it is narrowed to a frequency outside it', () => {
    expect(() =>
      regionConditions(settingsAt({ ...air, boundary: { table } }, 50), ['wall']),
    ).toThrow('covers 100 to 50099 Hz, and not 50 Hz');
  });

  it('has a corner at each row of every table', () => {
    const admittance = [250, 300].map((frequency) => ({ frequency, re: 1, im: 0 }));
    expect(
      tableCorners({
        boundary: absorbing(125, 250, 1000),
        regionBoundaries: [
          { region: 'a', boundary: { admittance } },
          { region: 'b', boundary: { absorption: 0.5 } },
        ],
      }),
    ).toEqual([125, 250, 300, 1000]);
  });

  it.each([
    [63, 500, 44.668, 707.945],
    [160, 1250, 112.202, 1778.279],
    [2000, 8000, 1412.538, 11_313.7],
  ])('of absorption from %s to %s Hz covers its end octaves', (first, last, lowest, highest) => {
    const boundary = absorbing(first, last);
    for (const frequency of [lowest, highest])
      expect(conditionAt(boundary, frequency)).toEqual({ kind: 'impedance', re: 3, im: 0 });
    for (const frequency of [0.99 * lowest, 1.01 * highest])
      expect(() => conditionAt(boundary, frequency)).toThrow('covers');
  });
});
