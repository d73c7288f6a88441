import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { distributedFile } from '../../native/distributed-file.js';
import { formatTable } from '../../main/contract/format.js';
import type { FactorSummary, Verification } from '../../solver/report.js';

/** Runs the command line in a process of its own, so that its peak memory is its own too. */
export function echolu(line: string): string {
  return execFileSync(process.execPath, [distributedFile('echolu.js'), ...line.split(' ')], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 2 ** 30,
  });
}

/** Factors with these arguments, and lends `use` the project. */
export function withProject<Result>(
  job: string,
  use: (summary: FactorSummary, project: string) => Result,
): Result {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-bench-'));
  try {
    const project = join(folder, 'bench.echolu');
    return use(JSON.parse(echolu(`factor ${job} -o ${project} --json`)), project);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function verified(project: string): Verification {
  return JSON.parse(echolu(`verify ${project} --json`));
}

/** The word for a target's outcome. A miss fails the benchmark. */
export function verdict(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}

export function printTable(title: string, rows: (string | number)[][]): void {
  console.log(['', title, ...formatTable(rows.map((row) => row.map(String)))].join('\n'));
}
