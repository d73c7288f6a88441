import { expect, it } from 'vitest';
import { modulus, plus, polar, quotient, scaled } from '../../../common/complex.js';
import { transferOf } from '../../../main/contract/filters.js';
import { offBy } from '../../support/lumped-drivers.js';

const RATIOS = [0.05, 0.4, 1, 1.7, 30];
const at = (filter: object, ratio: number) =>
  transferOf([{ frequency: 500, ...filter }], 500 * ratio);
const decibels = (filter: object, ratio: number) => 20 * Math.log10(modulus(at(filter, ratio)));

it.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'has Butterworth’s magnitude and corner phase at order %i',
  (order) => {
    const [low, high] = ['lowPass', 'highPass'].map((kind) => ({
      kind,
      shape: 'butterworth',
      order,
    }));
    for (const x of RATIOS) {
      expect(modulus(at(low, x)) ** -2 / (1 + x ** (2 * order))).toBeCloseTo(1, 10);
      expect(modulus(at(high, x)) ** -2 / (1 + x ** (-2 * order))).toBeCloseTo(1, 10);
    }
    expect(offBy(at(low, 1), polar(Math.SQRT1_2, (-order * Math.PI) / 4))).toBeLessThan(1e-12);
    expect(offBy(at(high, 1), polar(Math.SQRT1_2, (order * Math.PI) / 4))).toBeLessThan(1e-12);
  },
);

it.each([2, 4, 6, 8])('sums a Linkwitz–Riley pair of order %i to a flat level', (order) => {
  const [low, high] = ['lowPass', 'highPass'].map((kind) => ({
    kind,
    shape: 'linkwitzRiley',
    order,
  }));
  for (const x of RATIOS)
    expect(modulus(plus(at(low, x), scaled(at(high, x), (-1) ** (order / 2))))).toBeCloseTo(1, 10);
  expect(modulus(at(low, 1))).toBeCloseTo(0.5, 12);
});

// The reverse Bessel polynomials, and the frequencies at which they are 3 dB down.
it.each([
  [[3, 3, 1], 1.361654],
  [[15, 15, 6, 1], 1.755672],
  [[105, 105, 45, 10, 1], 2.113918],
  [[945, 945, 420, 105, 15, 1], 2.427411],
])('has the Bessel polynomial %j', (coefficients, corner) => {
  const filter = { kind: 'lowPass', shape: 'bessel', order: coefficients.length - 1 };
  for (const x of RATIOS) {
    const terms = coefficients.map((each, n) => polar(each * (corner * x) ** n, (n * Math.PI) / 2));
    const exact = quotient({ re: coefficients[0], im: 0 }, terms.reduce(plus));
    expect(offBy(at(filter, x), exact)).toBeLessThan(1e-5);
  }
});

it('has shelves and peaks of the given gain, which the opposite gain undoes', () => {
  const ratios = [1e-4, 1, 1e4];
  for (const [kind, levels] of Object.entries({
    lowShelf: [6, 3, 0],
    highShelf: [0, 3, 6],
    peak: [0, 6, 0],
  })) {
    const filter = { kind, gain: 6, q: 1.3, frequency: 500 };
    ratios.forEach((x, place) => expect(decibels(filter, x)).toBeCloseTo(levels[place], 4));
    expect(
      offBy(transferOf([filter, { ...filter, gain: -6 }], 340), { re: 1, im: 0 }),
    ).toBeLessThan(1e-12);
  }
  // A level that falls with frequency lags, and one that rises leads.
  expect(at({ kind: 'lowShelf', gain: 6 }, 1).im).toBeLessThan(0);
  expect(at({ kind: 'highShelf', gain: 6 }, 1).im).toBeGreaterThan(0);
  // Half the gain lies at the ends of a band of 1/q.
  const edge = 1 / 4 + Math.hypot(1, 1 / 4);
  expect(decibels({ kind: 'peak', gain: 8, q: 2 }, edge)).toBeCloseTo(4, 9);
});

it('follows a measured curve through the wrap of its phase', () => {
  const rows = [
    [100, 0, -170],
    [400, -12, 170],
    [800, -20, 0],
  ];
  expect(
    offBy(transferOf([{ kind: 'measured', name: '', rows }], 200), { re: -(10 ** -0.3), im: 0 }),
  ).toBeLessThan(1e-12);
});
