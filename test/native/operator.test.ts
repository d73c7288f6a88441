import { expect, it, onTestFinished } from 'vitest';
import { complexArray, complexAt, relativeDifference, times } from '../../common/complex.js';
import { seededRandom } from '../../common/random.js';
import { eliminate } from '../../main/engine/eliminate.js';
import { Job } from '../../main/engine/job.js';
import { Pool } from '../../main/engine/pool.js';
import { addon, borrowing } from '../../native/addon.js';
import { releaseFactors, solveFactors } from '../../solver/factor/factors.js';

it('factors an unsymmetric kernel that is not Helmholtz’s, on points that are no surface', async () => {
  const unknowns = 1200;
  const random = seededRandom(5);
  const points = new Float64Array(3 * unknowns).map((_, at) => random() * (at % 3 ? 0.02 : 1));
  const entry = (row: number, column: number) => {
    const offset = points[3 * row] - points[3 * column];
    const size = 1 / (1 + (30 * offset) ** 2) / 40;
    return { re: size + Number(row === column), im: 10 * offset * size };
  };
  const solution = complexArray(unknowns, () => ({ re: random(), im: random() }));
  const product = complexArray(unknowns, (row) =>
    Array.from({ length: unknowns }, (_, at) =>
      times(entry(row, at), complexAt(solution, at)),
    ).reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im })),
  );

  const entries = complexArray(unknowns ** 2, (at) =>
    entry(at % unknowns, Math.floor(at / unknowns)),
  );
  const handle = addon().createDenseOperator(points, entries);
  const pool = new Pool(2);
  onTestFinished(() => pool.close().finally(() => addon().release(handle)));
  await Job.run(pool, {}, async (job) => {
    const thresholds = { decomposition: 1e-9, coupling: 1e-9, single: false };
    const rows = Uint32Array.of(7, 1100);
    const some = addon().evaluateRows(handle, job.team, rows, solution, 0);
    expect(
      relativeDifference(
        some,
        complexArray(2, (at) => complexAt(product, rows[at])),
      ),
    ).toBeLessThan(1e-13);
    const all = borrowing(addon().createProduct(handle, job.team, false, Infinity), (fast) =>
      addon().multiply(fast, job.team, solution, 0, 1),
    );
    expect(relativeDifference(all, product)).toBeLessThan(1e-13);

    const { factors, levels } = await eliminate(job, { handle, unknowns }, thresholds, {});
    const solved = borrowing(addon().createVectors(product, 1), (vectors) => {
      solveFactors(factors, job.team, vectors);
      return addon().readVectors(vectors);
    });
    releaseFactors(factors);
    expect(levels.at(-1).unknownsIn).toBeLessThan(unknowns / 5);
    expect(relativeDifference(solved, solution)).toBeLessThan(1e-7);
  });
});
