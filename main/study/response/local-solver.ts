import { setMaxListeners } from 'node:events';
import { settingsAt } from '../../../solver/equation/conditions.js';
import type { Forecast } from '../../../solver/report.js';
import { Engine } from '../../engine/engine.js';
import { naming, solveFrame, type FrameJob, type FrameSolver } from './frames.js';
import { divide, runWithinMemory } from './schedule.js';
import type { FactorOptions } from '../../engine/factor.js';
import { withOpenPorts } from '../fitting.js';

/** Gives the callbacks that follow the factorization at one frequency. */
export type FrequencyWatcher = (frequency: number, jobForecast: Forecast) => FactorOptions;

interface LocalOptions {
  signal?: AbortSignal;
  watch?: FrequencyWatcher;
  /** The forecasts that are made and not yet used, by frequency. */
  jobForecasts: Map<number, Forecast>;
}

/** Lends `use` a solver on this machine. Small frequencies run side by side, a thread each. */
export async function withLocalSolver<Result>(
  whole: Engine,
  job: FrameJob,
  { signal: given, watch, jobForecasts }: LocalOptions,
  use: (solve: FrameSolver) => Promise<Result>,
): Promise<Result> {
  // A signal of its own, since every lane listens to it.
  const signal = AbortSignal.any(given ? [given] : []);
  setMaxListeners(0, signal);
  const { threads, memoryLimit } = whole;
  const lanes = Array.from({ length: threads }, () => new Engine({ threads: 1, memoryLimit }));
  let isFirstRound = true;
  try {
    return await use(async (frequencies, onFrame) => {
      const forecasts = await Promise.all(
        frequencies.map(async (frequency, at) => {
          const jobForecast =
            jobForecasts.get(frequency) ??
            (await naming(frequency, () =>
              lanes[at % threads].forecast(
                job.body,
                settingsAt(withOpenPorts(job).settings, frequency),
                { threads, memoryLimit, signal },
              ),
            ));
          jobForecasts.set(frequency, jobForecast);
          return { ...jobForecast.forecast, frequency };
        }),
      );
      const run = async (engine: Engine, frequency: number): Promise<void> => {
        const jobForecast = jobForecasts.get(frequency);
        jobForecasts.delete(frequency);
        const watching = jobForecast && watch?.(frequency, jobForecast);
        onFrame(
          frequency,
          await solveFrame(engine, job, frequency, { ...watching, signal, jobForecast }),
        );
      };
      const { sideBySide, alone } = divide(forecasts, threads, memoryLimit);
      // The first round shows its quick frequencies first. Later ones end with those, so that no lane waits long.
      if (!isFirstRound) sideBySide.reverse();
      isFirstRound = false;
      await runWithinMemory(sideBySide, lanes, memoryLimit, run);
      await runWithinMemory(alone, [whole], memoryLimit, run);
    });
  } finally {
    await Promise.all(lanes.map((lane) => lane.close()));
  }
}
