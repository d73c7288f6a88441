import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { projectRoot } from '../../support/project-root.js';

const execute = promisify(execFile);

/** A_ij = √w_i (∂G/∂n_y − iηG)(x_i, y_j) √w_j. Complex arrays hold (re, im) pairs. */
export interface HmatProblem {
  wavenumber: number;
  eta: number;
  points: Float64Array;
  normals: Float64Array;
  weights: Float64Array;
  /** Entries that replace those of A: in any order, each once, the whole diagonal among them. */
  corrections: { rows: Uint32Array; columns: Uint32Array; values: Float64Array };
  rightHandSide: Float64Array;
}

export interface HmatResult {
  /** Kernel evaluation and ACA+. Reading the problem and indexing its corrections are not timed. */
  assemblySeconds: number;
  luSeconds: number;
  solveSeconds: number;
  /** Of the LU factors. */
  storedBytes: number;
  /** Peak resident memory. The corrections, 32 bytes each, are held until the assembly ends. */
  peakBytes: number;
  blasKernel: string;
  version: string;
  solution: Float64Array;
}

function checkShapes({ points, normals, weights, corrections, rightHandSide }: HmatProblem): void {
  const { rows, columns, values } = corrections;
  const size = weights.length;
  const fits =
    points.length === 3 * size &&
    normals.length === 3 * size &&
    rightHandSide.length === 2 * size &&
    columns.length === rows.length &&
    values.length === 2 * rows.length;
  if (!fits) throw new Error('The arrays of the hmat-oss problem disagree in length.');
  if (new Set(rows.filter((row, entry) => row === columns[entry])).size !== size) {
    throw new Error('The corrections must include the whole diagonal.');
  }
}

async function compileDriver(executable: string): Promise<void> {
  // Tuned for this very processor; -ffast-math brings in glibc's vector sine.
  const flags = '-std=c++20 -O3 -march=native -ffast-math -fopenmp-simd -Wall -Wextra'.split(' ');
  const source = join(projectRoot, 'test/bench/hmat/driver.cpp');
  const libraries = ['-lhmat', '-lopenblas'];
  await execute(process.env.CXX ?? 'g++', [...flags, source, '-o', executable, ...libraries]);
}

/** Factors and solves with hmat-oss on one thread. `tolerance` is for ACA+ and recompression. */
export async function runHmat(problem: HmatProblem, tolerance: number): Promise<HmatResult> {
  checkShapes(problem);
  const { wavenumber, eta, points, normals, weights, corrections, rightHandSide } = problem;
  const scalars = Float64Array.of(wavenumber, eta, tolerance);
  const arrays = { scalars, points, normals, weights, rightHandSide, ...corrections };
  const folder = await mkdtemp(join(tmpdir(), 'echolu-hmat-'));
  try {
    const driver = join(folder, 'driver');
    await compileDriver(driver);
    for (const [name, array] of Object.entries(arrays)) await writeFile(join(folder, name), array);
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
    const { stdout } = await execute(driver, [folder], { env });
    // The library may print lines of its own before the driver's.
    const figures = JSON.parse(stdout.slice(stdout.lastIndexOf('\n{'))) as HmatResult;
    const bytes = new Uint8Array(await readFile(join(folder, 'solution')));
    return { ...figures, solution: new Float64Array(bytes.buffer) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
