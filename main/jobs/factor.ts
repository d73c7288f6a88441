import { addon } from '../../native/addon.js';
import { releaseSystem, workingTolerance, type System } from '../../solver/equation/system.js';
import { releaseFactors, type Factors, type FileTail } from '../../solver/factor/factors.js';
import { sum } from '../../solver/mesh/measure.js';
import type { Body } from '../../solver/mesh/mesh.js';
import type { FactorSummary } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { eliminate } from './eliminate.js';
import type { Job } from './job.js';
import { stopwatch } from './stopwatch.js';

const MOST_ATTEMPTS = 3;
const MEMORY_POLL_MILLISECONDS = 20;

/** A system and its factors. */
export interface Factored {
  system: System;
  factors: Factors;
}

export function releaseFactored({ system, factors }: Factored): void {
  releaseFactors(factors);
  releaseSystem(system);
  addon().trimMemory();
}

/** Factors, measures the result, and starts again with tighter thresholds if the residual misses. */
export async function factor(
  job: Job,
  body: Body,
  settings: Settings,
  tail?: FileTail,
): Promise<{ factored: Factored; summary: FactorSummary }> {
  const elapsed = stopwatch();
  const interior = await job.during('prepare', () => job.alone('testPoints', body, settings));
  const system = await job.during('prepare', () => job.alone('prepareSystem', body, settings));
  const tolerance = workingTolerance(settings, body.report.area);
  // Only the user's own tolerance is a promise.
  const acceptable = Math.min(settings.tolerance, 3 * tolerance);
  const seconds = { quadrature: 0, factor: 0 };
  let peakBytes = 0;
  const sampleMemory = (): number => (peakBytes = Math.max(peakBytes, process.memoryUsage.rss()));
  const sampler = setInterval(sampleMemory, MEMORY_POLL_MILLISECONDS);
  let unfinished: Factors | undefined;
  try {
    for (let attempt = 1, aim = tolerance; ; attempt++) {
      const { factors, levels, seconds: spent } = await eliminate(job, system, aim, tail);
      unfinished = factors;
      seconds.quadrature += spent.quadrature;
      seconds.factor += spent.factor;
      const solver = { system, factors, tolerance, team: job.team };
      const accuracy = await job.during('check', () =>
        job.assisted('measureAccuracy', solver, settings, interior),
      );
      if (accuracy.residual <= acceptable || attempt === MOST_ATTEMPTS) {
        const summary = {
          unknowns: system.unknowns,
          patches: system.patches.orders.length,
          wavenumber: system.wavenumber,
          rootSize: levels[levels.length - 1].unknownsIn,
          factorBytes: sum(factors.lengths),
          peakBytes: sampleMemory(),
          seconds: { ...seconds, total: elapsed() },
          ...accuracy,
          levels,
        };
        return { factored: { system, factors }, summary };
      }
      releaseFactors(factors);
      unfinished = undefined;
      aim *= Math.max((0.4 * tolerance) / accuracy.residual, 1e-3);
    }
  } catch (error) {
    if (unfinished !== undefined) releaseFactors(unfinished);
    releaseSystem(system);
    addon().trimMemory();
    throw error;
  } finally {
    clearInterval(sampler);
  }
}
