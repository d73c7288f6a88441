import { setMaxListeners } from 'node:events';
import { Engine, type EngineOptions } from '../engine.js';
import { divide, runWithinMemory } from './schedule.js';
import {
  forecastFrequencies,
  solveFrequency,
  type FrequencyForecast,
  type FrequencyResult,
  type SweepJob,
} from './sweep-job.js';
import { SweepStore } from './sweep-store.js';

export interface SweepProgress {
  /** Frequencies, counting those of an earlier run. */
  done: number;
  total: number;
  /** Hz. */
  running: number[];
}

export interface SweepRequest extends SweepJob, EngineOptions {
  /** Hz. */
  frequencies: number[];
  /** Finished frequencies are kept here, and found here by a later run of the same job. */
  folder?: string;
  signal?: AbortSignal;
  /** Once for each frequency: first those found in the folder, then the rest as they finish. */
  onAnswer?: (frequency: number, result: FrequencyResult) => void;
  onProgress?: (progress: SweepProgress) => void;
}

/** Reports the frequencies that the store holds, and returns the others. */
export function collectFinished(
  store: SweepStore | undefined,
  frequencies: number[],
  onAnswer: SweepRequest['onAnswer'],
): number[] {
  return frequencies.filter((frequency) => {
    const result = store?.read(frequency);
    if (result) onAnswer?.(frequency, result);
    return !result;
  });
}

/** Factors and answers at each frequency, on threads of its own. All are forecast before any work. */
export async function sweepFrequencies(request: SweepRequest): Promise<void> {
  const { folder, onAnswer, onProgress } = request;
  // A signal of its own, since every lane listens to it.
  const signal = AbortSignal.any(request.signal ? [request.signal] : []);
  setMaxListeners(0, signal);
  const frequencies = [...new Set(request.frequencies)];
  const store = folder === undefined ? undefined : SweepStore.within(folder, request);
  const missing = collectFinished(store, frequencies, onAnswer);

  const running = new Set<number>();
  let done = frequencies.length - missing.length;
  const report = (): void =>
    onProgress?.({ done, total: frequencies.length, running: [...running] });
  const run = async (engine: Engine, frequency: number): Promise<void> => {
    running.add(frequency);
    report();
    const result = await solveFrequency(engine, request, frequency, signal);
    store?.write(frequency, result);
    running.delete(frequency);
    done++;
    onAnswer?.(frequency, result);
    report();
  };

  const whole = new Engine(request);
  const { threads, memoryLimit } = whole;
  const runOn = async (engines: Engine[], forecasts: FrequencyForecast[]): Promise<void> => {
    try {
      await runWithinMemory(forecasts, engines, memoryLimit, run);
    } finally {
      await Promise.all(engines.map((engine) => engine.close()));
    }
  };
  const lanes = Array.from({ length: threads }, () => new Engine({ threads: 1, memoryLimit }));
  report();
  // The last lane is the first to be used, so its thread starts only once.
  const forecaster = lanes[threads - 1];
  try {
    const forecasts = await forecastFrequencies(forecaster, request, missing, whole, signal);
    store?.create();
    const { sideBySide, alone } = divide(forecasts, threads, memoryLimit);
    await runOn(lanes, sideBySide);
    await runOn([whole], alone);
  } finally {
    await forecaster.close();
  }
}
