import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatBytes, formatTable } from '../../main/contract/format.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { distributedFile } from '../../native/distributed-file.js';
import type { FactorSummary, Verification } from '../../solver/report.js';
import { projectRoot } from '../support/project-root.js';
import { recordRun } from './forecast/runs.js';

/** Runs the command line in a process of its own, so that its peak memory is its own too. */
export function echolu(
  line: string,
  environment = {},
  program = distributedFile('echolu.js'),
): string {
  return execFileSync(process.execPath, [program, ...line.split(' ')], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', process.env.ECHOLU_DEBUG ? 'inherit' : 'pipe'],
    env: { ...process.env, ...environment },
    maxBuffer: 2 ** 30,
  });
}

/** Of the whole process. */
export function secondsOf(line: string, program?: string): number {
  const elapsed = stopwatch();
  echolu(line, {}, program);
  return elapsed();
}

export function withFolder<Result>(use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-bench-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const forecasts: string[][] = [];

/** Factors with these arguments, and lends `use` the project. */
export function withProject<Result>(
  job: string,
  use: (summary: FactorSummary, project: string) => Result,
): Result {
  return withFolder((folder) => {
    const project = join(folder, 'bench.echolu');
    const summary: FactorSummary = JSON.parse(echolu(`factor ${job} -o ${project} --json`));
    recordRun(job, summary);
    const { forecast, peakBytes, seconds, unknowns, wavenumber } = summary;
    const [memory, time] = [forecast.peakBytes / peakBytes, forecast.seconds / seconds.total];
    forecasts.push([
      `n = ${unknowns}, k = ${wavenumber.toPrecision(3)}`,
      formatBytes(peakBytes),
      memory.toFixed(2),
      seconds.total.toFixed(1),
      time.toFixed(2),
      verdict(Math.abs(memory - 1) <= 0.25 && time >= 0.5 && time <= 2),
    ]);
    return use(summary, project);
  });
}

export function printForecasts(): void {
  if (forecasts.length === 0) return;
  printTable('The forecast over each run above: memory within 25 %, time within a factor of 2', [
    ['Case', 'Peak', 'Ratio', 'Seconds', 'Ratio', ''],
    ...forecasts,
  ]);
}

export function verified(project: string): Verification {
  return JSON.parse(echolu(`verify ${project} --json`));
}

export function torusJob(
  cells: number,
  order: number,
  wavenumber = 0.97,
  tolerance = 5e-7,
): string {
  return `shape:wiggly-torus,cells=${cells} --order ${order} --wavenumber ${wavenumber} --boundary soft --tolerance ${tolerance}`;
}

/** A Gmsh mesh, at default settings. */
export const rigidJob = `${join(projectRoot, 'assets/examples/submarine.msh')} --wavenumber 4`;

/** The word for a target's outcome. A miss fails the benchmark. */
export function verdict(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}

export function printTable(title: string, rows: (string | number)[][]): void {
  console.log(['', title, ...formatTable(rows.map((row) => row.map(String)))].join('\n'));
}
