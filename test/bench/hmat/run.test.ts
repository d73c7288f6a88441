import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runHmat } from './run.js';

const [size, wavenumber, eta] = [3000, 3, 2];
const weights = Float64Array.from(
  { length: size },
  (_, i) => (4 * Math.PI * (1 + 0.2 * Math.sin(i))) / size,
);
// A Fibonacci lattice on the unit sphere, where a point is its own normal.
const points = Float64Array.from({ length: 3 * size }, (_, index) => {
  const node = Math.floor(index / 3);
  const z = 1 - (2 * node + 1) / size;
  const [ring, angle] = [Math.sqrt(1 - z * z), node * Math.PI * (3 - Math.sqrt(5))];
  return [ring * Math.cos(angle), ring * Math.sin(angle), z][index % 3];
});

/** Near entries are changed unsymmetrically, so that a lost or transposed correction shows. */
function entry(i: number, j: number) {
  if (i === j) return { re: 0.5, im: -0.03, corrected: true };
  const r = Math.hypot(
    points[3 * i] - points[3 * j],
    points[3 * i + 1] - points[3 * j + 1],
    points[3 * i + 2] - points[3 * j + 2],
  );
  const corrected = r < 0.2;
  const scale =
    (Math.sqrt(weights[i] * weights[j]) / (4 * Math.PI * r)) * (corrected && i < j ? 1.1 : 1);
  // On the unit sphere (x − y)·n_y = −r²/2.
  const [re, im] = [-0.5 * scale, (0.5 * wavenumber * r - eta) * scale];
  const [cosine, sine] = [Math.cos(wavenumber * r), Math.sin(wavenumber * r)];
  return { re: re * cosine - im * sine, im: re * sine + im * cosine, corrected };
}

it.skipIf(!existsSync('/usr/include/hmat/hmat.h'))('solves the corrected matrix', async () => {
  const [rows, columns, values]: number[][] = [[], [], []];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const { re, im, corrected } = entry(i, j);
      if (!corrected) continue;
      rows.push(i);
      columns.push(j);
      values.push(re, im);
    }
  }
  const corrections = {
    rows: Uint32Array.from(rows),
    columns: Uint32Array.from(columns),
    values: Float64Array.from(values),
  };
  const rightHandSide = Float64Array.from({ length: 2 * size }, (_, i) => Math.cos(i * i));
  const problem = { wavenumber, eta, points, normals: points, weights, corrections, rightHandSide };
  const { solution, ...figures } = await runHmat(problem, 4e-6);

  const residual = rightHandSide.slice();
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const { re, im } = entry(i, j);
      residual[2 * i] -= re * solution[2 * j] - im * solution[2 * j + 1];
      residual[2 * i + 1] -= re * solution[2 * j + 1] + im * solution[2 * j];
    }
  }
  expect(Math.hypot(...residual) / Math.hypot(...rightHandSide)).toBeLessThan(4e-6);
  expect(figures.storedBytes).toBeLessThan(16 * size * size);
  expect(figures.peakBytes).toBeGreaterThan(figures.storedBytes);
});
