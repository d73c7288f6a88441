import { setMaxListeners } from 'node:events';
import type { Forecast } from '../../solver/report.js';
import { Engine } from '../engine.js';
import { naming, solveFrame, type FrameJob, type FrameSolver } from './frames.js';
import { divide, runWithinMemory } from './schedule.js';

/** Lends `use` a solver on this machine. Small frequencies run side by side, a thread each. */
export async function withLocalSolver<Result>(
  whole: Engine,
  job: FrameJob,
  given: AbortSignal | undefined,
  use: (solve: FrameSolver) => Promise<Result>,
): Promise<Result> {
  // A signal of its own, since every lane listens to it.
  const signal = AbortSignal.any(given ? [given] : []);
  setMaxListeners(0, signal);
  const { threads, memoryLimit } = whole;
  const lanes = Array.from({ length: threads }, () => new Engine({ threads: 1, memoryLimit }));
  try {
    return await use(async (frequencies, onFrame) => {
      const outlooks = new Map<number, Forecast>();
      const forecasts = await Promise.all(
        frequencies.map(async (frequency, at) => {
          const outlook = await naming(frequency, () =>
            lanes[at % threads].forecast(
              job.body,
              { ...job.settings, frequency },
              { threads, memoryLimit, signal },
            ),
          );
          outlooks.set(frequency, outlook);
          return { ...outlook.forecast, frequency };
        }),
      );
      const run = async (engine: Engine, frequency: number): Promise<void> =>
        onFrame(
          frequency,
          await solveFrame(engine, job, frequency, { signal, outlook: outlooks.get(frequency) }),
        );
      const { sideBySide, alone } = divide(forecasts, threads, memoryLimit);
      await runWithinMemory(sideBySide, lanes, memoryLimit, run);
      await runWithinMemory(alone, [whole], memoryLimit, run);
    });
  } finally {
    await Promise.all(lanes.map((lane) => lane.close()));
  }
}
