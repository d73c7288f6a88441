import { expect, it } from 'vitest';
import type { Filter } from '../../../main/contract/filters.js';
import {
  curveOf,
  frequencySpan,
  handlePlace,
  movedFilter,
} from '../../../renderer/drivers/crossover-shape.js';

const lowPass: Filter = { kind: 'lowPass', shape: 'linkwitzRiley', order: 4, frequency: 2000 };
const span = frequencySpan([lowPass]);
/** The plot runs from −30 to 12 dB. */
const decibelsOf = (filter: Filter, all = [filter]) =>
  42 * handlePlace(filter, curveOf(all, span), span)[1] - 30;

it('puts a handle on the curve of all its driver’s filters', () => {
  const gain: Filter = { kind: 'gain', gain: -4 };
  expect(handlePlace(lowPass, curveOf([lowPass], span), span)[0]).toBeCloseTo(2 / 3, 12);
  expect(decibelsOf(lowPass, [lowPass, gain])).toBeCloseTo(20 * Math.log10(0.5) - 4, 9);
  expect(decibelsOf(gain, [lowPass, gain])).toBeCloseTo(-4, 1);
  expect(decibelsOf({ kind: 'peak', frequency: 1234, gain: 9, q: 200 })).toBeCloseTo(9, 9);
});

it.each(['lowShelf', 'highShelf', 'peak'] as const)('keeps a %s under the pointer', (kind) => {
  const filter = { kind, frequency: 500, gain: -2, q: 1 };
  const moved = movedFilter(filter, 2, 3, span);
  expect(moved).toMatchObject({ frequency: 1000 });
  expect(decibelsOf(moved) - decibelsOf(filter)).toBeCloseTo(3, 9);
});

it('keeps a drag within the plot, which widens for a typed frequency', () => {
  expect(movedFilter(lowPass, 1000, 5, span)).toEqual({ ...lowPass, frequency: 20_000 });
  expect(frequencySpan([{ ...lowPass, frequency: 15 }])).toMatchObject({ min: 2, max: 20_000 });
});
