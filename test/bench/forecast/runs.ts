// Each factorization of the benchmark is recorded, so that the forecast can be fitted to it.
import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onThisMachine } from '../../../solver/forecast/machine-speed.js';
import type { FactorSummary } from '../../../solver/report.js';
import { projectRoot } from '../../support/project-root.js';

export interface Run {
  /** The arguments of `echolu factor`, with paths from the project's root. */
  job: string;
  unknowns: number;
  root: number;
  factorBytes: number;
  peakBytes: number;
  /** Of the quadrature, the elimination and the rest, on the forecast's reference processor. */
  seconds: number[];
}

export function recordRun(
  job: string,
  { unknowns, rootSize, factorBytes, peakBytes, seconds }: FactorSummary,
): void {
  const slowness = onThisMachine(100) / 100;
  const { quadrature, factor, total } = seconds;
  const run: Run = {
    job: job.replace(`${join(projectRoot, '.')}/`, ''),
    ...{ unknowns, root: rootSize, factorBytes, peakBytes },
    seconds: [quadrature, factor, total - quadrature - factor].map((each) =>
      Number((each / slowness).toPrecision(3)),
    ),
  };
  mkdirSync(join(projectRoot, 'output'), { recursive: true });
  appendFileSync(join(projectRoot, 'output/runs.jsonl'), `${JSON.stringify(run)}\n`);
}
