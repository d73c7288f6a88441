// Where the frequencies of a run are solved: on factors that outlast it, on this machine, or elsewhere.
import type { Study } from '../contract/study.js';
import type { Factorization } from '../engine/factorization.js';
import { measure } from '../observables/observables.js';
import { factorsIn, type SavedFactors } from './factors.js';
import { measureFrame, type Frame, type FrameSolver } from './response/frames.js';
import { LocalSolver } from './response/local-solver.js';
import type { RunOptions } from './run.js';

export interface Solver {
  solve: FrameSolver;
  /** It has the factors of one frequency, and reports its own progress. */
  hasFactors?: boolean;
  saved?: SavedFactors;
  /** Gives factors that `close` then leaves open. */
  handOver?: () => Factorization | undefined;
  close?: () => void | Promise<void>;
}

export async function solverFor(
  study: Study,
  wanted: number[],
  options: RunOptions,
): Promise<Solver> {
  const {
    engine,
    factorization: held,
    keepsFactors,
    project,
    signal,
    onProgress,
    isLive,
  } = options;
  const settings = { ...study.settings, frequency: wanted[wanted.length - 1] };
  const onFactors = (frameOf: () => Promise<Frame>): Solver => ({
    hasFactors: true,
    solve: async (_, onFrame) => onFrame(settings.frequency, await frameOf()),
  });
  const measuring = (factorization: Factorization): Solver =>
    onFactors(async () => ({
      datasets: await measure(factorization, study.questions, { signal, onProgress, isLive }),
    }));
  if (held) return measuring(held);

  if (keepsFactors) {
    const jobForecast =
      options.jobForecast ?? (await engine.forecast(study.body, settings, { signal }));
    const watching = options.watch?.(settings.frequency, jobForecast);
    const made = await engine.factor(study.body, settings, {
      signal,
      onProgress,
      ...watching,
      jobForecast,
    });
    const own = [made];
    return { ...measuring(made), handOver: () => own.pop(), close: () => own.pop()?.close() };
  }

  const isElsewhere = options.solver && study.questions.length > 0;
  if (wanted.length === 1 && project !== undefined && !isElsewhere) {
    const factors = await factorsIn(project, study, settings, options);
    if (factors) {
      const { reader, saved } = factors;
      const frameOf = (): Promise<Frame> => {
        const own = engine.adopt(reader);
        return measureFrame(engine, own, study, { signal, onProgress }).finally(() => own.close());
      };
      return { ...onFactors(frameOf), saved, close: () => reader.close() };
    }
    options.onNote?.(
      `${project} keeps the body and the factors that were saved in it, and gets this response.`,
    );
  }
  return options.solver
    ? { solve: options.solver }
    : LocalSolver.start(engine, study, wanted, options);
}
