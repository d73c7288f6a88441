import { closeSync } from 'node:fs';
import { addon } from '../../native/addon.js';
import { judgeAccuracy } from '../../solver/accuracy/accuracy.js';
import type { Solver } from '../../solver/field/solve.js';
import { releaseSystem, workingTolerance, type System } from '../../solver/equation/system.js';
import { releaseFactors, type Factors } from '../../solver/factor/factors.js';
import { thresholdsFor, tightened } from '../../solver/factor/thresholds.js';
import { sum } from '../../solver/mesh/measure.js';
import type { Body } from '../../solver/mesh/mesh.js';
import type { Accuracy, FactorSummary, Forecast, MemorySample } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { eliminate, type EliminationOptions } from './eliminate.js';
import type { Job, JobOptions } from './job.js';
import { MemoryLog } from './memory-log.js';
import { stopwatch } from './stopwatch.js';

const MOST_ATTEMPTS = 3;

export interface FactorOptions extends JobOptions, EliminationOptions {
  /** The forecast for this very job, where the caller has it already. */
  outlook?: Forecast;
  onMemory?: (samples: MemorySample[]) => void;
}

/** A system and its factors. */
export interface Factored {
  system: System;
  factors: Factors;
  /** Of a scratch file that holds the factors, and goes with them. */
  scratchDescriptor?: number;
}

export function releaseFactored({ system, factors, scratchDescriptor }: Factored): void {
  if (scratchDescriptor !== undefined) closeSync(scratchDescriptor);
  releaseFactors(factors);
  releaseSystem(system);
  addon().trimMemory();
}

/** Factors, measures the result, and starts again with tighter thresholds if the residual misses. */
export async function factor(
  job: Job,
  body: Body,
  settings: Settings,
  { forecast, notes, warnings }: Forecast,
  options: FactorOptions,
): Promise<{ factored: Factored; summary: FactorSummary }> {
  const elapsed = stopwatch();
  const system = await job.during('prepare', async () => {
    const patches = await job.abortable('discretize', body, settings);
    return job.alone('formulateSystem', patches, settings, body.mesh.regionNames);
  });
  const tolerance = workingTolerance(settings, body.report.area);
  // Only the user's own tolerance is a promise.
  const acceptable = Math.min(settings.tolerance, 3 * tolerance);
  let thresholds = thresholdsFor(tolerance, { ...system, area: body.report.area });
  const seconds = { quadrature: 0, factor: 0 };
  const memory = new MemoryLog(options.onMemory);
  const onTree: EliminationOptions['onTree'] = (watch) => {
    if (watch && !options.tail)
      memory.factorBytes = (): number => sum(watch.elimination.factors.lengths);
    options.onTree?.(watch);
  };
  let unfinished: Factors | undefined;
  try {
    for (let attempt = 1; ; attempt++) {
      const {
        factors,
        levels,
        seconds: spent,
      } = await eliminate(job, system, thresholds, { ...options, onTree });
      unfinished = factors;
      seconds.quadrature += spent.quadrature;
      seconds.factor += spent.factor;
      const solver = { system, factors, tolerance, team: job.team };
      const accuracy = await job.during('check', () =>
        measureAccuracy(job, solver, body, settings),
      );
      if (accuracy.residual <= acceptable || attempt === MOST_ATTEMPTS) {
        const summary = {
          unknowns: system.unknowns,
          patches: system.patches.orders.length,
          wavenumber: system.wavenumber,
          rootSize: levels[levels.length - 1].unknownsIn,
          factorBytes: sum(factors.lengths),
          peakBytes: memory.peakBytes,
          seconds: { ...seconds, total: elapsed() },
          ...accuracy,
          warnings: [...warnings, ...accuracy.warnings],
          notes,
          levels,
          memory: memory.samples,
          forecast,
        };
        return { factored: { system, factors }, summary };
      }
      releaseFactors(factors);
      unfinished = undefined;
      thresholds = tightened(
        thresholds,
        accuracy.residual / tolerance,
        attempt + 1 === MOST_ATTEMPTS,
      );
    }
  } catch (error) {
    if (unfinished !== undefined) releaseFactors(unfinished);
    releaseSystem(system);
    addon().trimMemory();
    throw error;
  } finally {
    memory.stop();
  }
}

/** Each measure starts with a solve that one thread must do alone, so the two run side by side. */
async function measureAccuracy(
  job: Job,
  solver: Solver,
  body: Body,
  settings: Settings,
): Promise<Accuracy> {
  const residual = job.alone('measureResidual', solver);
  const estimate = job
    .abortable('testPoints', body, settings)
    .then((points) => job.alone('estimateError', solver, points));
  await Promise.allSettled([residual, estimate]);
  return judgeAccuracy(await residual, await estimate, settings);
}
