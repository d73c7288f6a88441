import { describe, expect, it } from 'vitest';
import { InputError } from '../../../common/input-error.js';
import { triangleRule } from '../../../solver/surface/triangle-rules.js';

const exactness = [1, 2, 4, 5, 7, 8, 10, 12, 14];
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

function powersUpTo(degree: number) {
  const powers = [];
  for (let m = 0; m <= degree; m++) for (let n = 0; m + n <= degree; n++) powers.push([m, n]);
  return powers;
}

/** The largest sum of |Lagrange polynomial| on a grid that includes the edges and corners. */
function lebesgueConstant(order: number) {
  const { u, v } = triangleRule(order);
  const points = [
    ...u.map((x, i) => [x, v[i]]),
    ...powersUpTo(60).map(([i, j]) => [i / 60, j / 60]),
  ];
  // Gauss–Jordan elimination on the nodes' columns turns the monomials into Lagrange polynomials.
  const rows = powersUpTo(order - 1).map(([m, n]) => points.map(([x, y]) => x ** m * y ** n));
  for (let node = 0; node < u.length; node++) {
    const sizes = rows.map((row, i) => (i < node ? 0 : Math.abs(row[node])));
    const best = sizes.indexOf(Math.max(...sizes));
    const pivot = rows[best].map((value) => value / rows[best][node]);
    rows[best] = rows[node];
    rows.forEach((row, i) => (rows[i] = row.map((value, j) => value - row[node] * pivot[j])));
    rows[node] = pivot;
  }
  return Math.max(...points.map((_, j) => rows.reduce((sum, row) => sum + Math.abs(row[j]), 0)));
}

describe.each([1, 2, 3, 4, 5, 6, 7, 8, 9])('the rule of order %i', (order) => {
  const { u, v, weights } = triangleRule(order);

  it('has p(p+1)/2 interior nodes with positive weights', () => {
    for (const values of [u, v, weights]) expect(values).toHaveLength((order * (order + 1)) / 2);
    expect(Math.min(...u, ...v, ...u.map((x, i) => 1 - x - v[i]))).toBeGreaterThan(5e-3);
    expect(Math.min(...weights)).toBeGreaterThan(0);
  });

  it('integrates monomials to rounding error', () => {
    for (const [m, n] of powersUpTo(exactness[order - 1])) {
      const sum = weights.reduce((total, weight, i) => total + weight * u[i] ** m * v[i] ** n, 0);
      const exact = (factorial(m) * factorial(n)) / factorial(m + n + 2);
      expect(Math.abs(sum / exact - 1)).toBeLessThan(2e-15);
    }
  });

  it('is unchanged by a reflection and by a rotation of the triangle', () => {
    const weightAt = (x: number, y: number) =>
      weights.find((_, i) => Math.hypot(u[i] - x, v[i] - y) < 1e-15);
    expect(u.map((x, i) => weightAt(v[i], x))).toEqual(weights);
    expect(u.map((x, i) => weightAt(v[i], 1 - x - v[i]))).toEqual(weights);
  });

  it('has a Lebesgue constant below its number of nodes', () => {
    expect(lebesgueConstant(order)).toBeLessThanOrEqual(u.length);
  });
});

it.each([0, 10, 2.5, NaN])('refuses order %s', (order) => {
  expect(() => triangleRule(order)).toThrow(InputError);
});
