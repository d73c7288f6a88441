// Solves the frequencies of a response on this machine. Small ones run side by side, a thread each.
import { setMaxListeners } from 'node:events';
import { addon } from '../../../native/addon.js';
import { settingsAt } from '../../../solver/equation/conditions.js';
import type { Forecast } from '../../../solver/report.js';
import { Engine } from '../../engine/engine.js';
import type { FactorOptions } from '../../engine/factor.js';
import { withOpenPorts } from '../fitting.js';
import { isSingleUse, naming, solveFrame, type FrameJob, type FrameSolver } from './frames.js';
import { divide, outlineFirst, runWithinMemory } from './schedule.js';

/** Gives the callbacks that follow the factorization at one frequency. */
export type FrequencyWatcher = (frequency: number, jobForecast: Forecast) => FactorOptions;

export class LocalSolver {
  private readonly lanes: Engine[];
  /** Those that are made and not yet used, by frequency. */
  private readonly forecasts = new Map<number, Forecast>();
  private isFirstRound = true;

  private constructor(
    private readonly whole: Engine,
    private readonly job: FrameJob,
    private readonly wanted: number[],
    private readonly signal: AbortSignal,
    private readonly watch?: FrequencyWatcher,
  ) {
    const { threads, memoryLimit } = whole;
    this.lanes =
      threads === 1
        ? [whole]
        : Array.from({ length: threads }, () => new Engine({ threads: 1, memoryLimit }));
  }

  /** The highest frequency is the likeliest to be refused, so it is forecast before any work. */
  static async start(
    engine: Engine,
    job: FrameJob,
    wanted: number[],
    options: { signal?: AbortSignal; watch?: FrequencyWatcher },
  ): Promise<LocalSolver> {
    // A signal of its own, since every lane listens to it.
    const signal = AbortSignal.any(options.signal ? [options.signal] : []);
    setMaxListeners(0, signal);
    const solver = new LocalSolver(engine, job, wanted, signal, options.watch);
    await solver.forecastAt(wanted[wanted.length - 1], engine);
    return solver;
  }

  readonly solve: FrameSolver = async (frequencies, onFrame) => {
    const { whole, lanes, job, signal } = this;
    const { threads, memoryLimit } = whole;
    await Promise.all(
      lanes.map(async (lane, at) => {
        for (const frequency of frequencies.filter((_, place) => place % threads === at))
          await this.forecastAt(frequency, lane);
      }),
    );
    const costs = await Promise.all(
      (this.isFirstRound ? outlineFirst(frequencies, this.wanted) : frequencies).map(
        async (frequency) => ({
          ...(await this.forecastAt(frequency, whole)).forecast,
          frequency,
        }),
      ),
    );
    const run = async (engine: Engine, frequency: number): Promise<void> => {
      const jobForecast = await this.forecastAt(frequency, engine);
      this.forecasts.delete(frequency);
      const watching = this.watch?.(frequency, jobForecast);
      onFrame(
        frequency,
        await solveFrame(engine, job, frequency, { ...watching, signal, jobForecast }),
      );
    };
    const { sideBySide, alone } = divide(costs, threads, memoryLimit);
    // Later rounds end with their quick frequencies, so that no lane waits long.
    if (!this.isFirstRound) sideBySide.reverse();
    this.isFirstRound = false;
    await runWithinMemory(sideBySide, lanes, memoryLimit, run);
    await runWithinMemory(alone, [whole], memoryLimit, run);
  };

  readonly close = async (): Promise<void> => {
    await Promise.all(this.lanes.filter((lane) => lane !== this.whole).map((lane) => lane.close()));
    addon().trimMemory();
  };

  private async forecastAt(frequency: number, engine: Engine): Promise<Forecast> {
    const { job, signal, whole } = this;
    const { threads, memoryLimit } = whole;
    const settings = settingsAt(withOpenPorts(job).settings, frequency);
    const forecast =
      this.forecasts.get(frequency) ??
      (await naming(frequency, () =>
        engine.forecast(job.body, settings, {
          threads,
          memoryLimit,
          signal,
          isSingleUse: isSingleUse(job),
        }),
      ));
    this.forecasts.set(frequency, forecast);
    return forecast;
  }
}
