import { expect, it } from 'vitest';
import { gmres } from '../../../solver/check/gmres.js';
import { complexArray, complexAt, relativeDifference, times } from '../../../common/complex.js';

const size = 40;
const eigenvalues = [
  { re: 1, im: 0 },
  { re: 0.01, im: 0.02 },
  { re: -3, im: 1 },
];
const multiply = (vectors: Float64Array) =>
  complexArray(vectors.length / 2, (at) =>
    times(eigenvalues[(at % size) % 3], complexAt(vectors, at)),
  );

it('solves several systems in as many shared products as the matrix has eigenvalues', () => {
  const solutions = [1, 2].map((pitch) =>
    complexArray(size, (at) => ({ re: Math.sin(pitch * at), im: Math.cos(3 * at) })),
  );
  let products = 0;
  const solved = gmres(
    (vectors) => (products++, multiply(vectors)),
    [...solutions.map(multiply), new Float64Array(2 * size)],
    (_, residual) => residual < 1e-10,
    20,
  );
  expect(products).toBe(3);
  solutions.forEach((solution, at) =>
    expect(relativeDifference(solved[at].solution, solution)).toBeLessThan(1e-9),
  );
  expect(solved[2].solution.every((part) => part === 0)).toBe(true);
});
