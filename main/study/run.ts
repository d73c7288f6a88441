// The one function that runs a study, whichever door it came through.
import { InputError } from '../../common/input-error.js';
import { requireEnclosed } from '../../solver/layout/rims.js';
import { hindranceOf, regionMotions } from '../../solver/field/vibration.js';
import { poseProblem } from '../../solver/problem.js';
import type { FactorSummary, Forecast } from '../../solver/report.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine.js';
import type { Factorization } from '../factorization.js';
import type { JobOptions } from '../jobs/job.js';
import { loadsOf } from '../observables/loads.js';
import {
  measureAll,
  memoryStore,
  naming,
  type Frame,
  type FrameSolver,
  type FrameStore,
} from '../response/frames.js';
import { withLocalSolver, type FrequencyWatcher } from '../response/local-solver.js';
import { projectStore } from '../response/project-store.js';
import { fitReport } from '../velocities/fit.js';
import { factorsIn } from './factors.js';
import { Plan } from './plan.js';
import type { Result } from './result.js';
import { requireFitting, withOpenPorts } from './fitting.js';

export interface RunOptions extends JobOptions {
  engine: Engine;
  /** The factorization of the study's one frequency, where it is there already. */
  factorization?: Factorization;
  /** Keeps the factors of one frequency, or the response of many. */
  project?: string;
  /** Keeps a response, where there is no project. */
  store?: FrameStore;
  /** In place of this machine. */
  solver?: FrameSolver;
  /** The forecast of the one frequency, where the caller has it already. */
  outlook?: Forecast;
  /** For each solved frequency, those of an earlier run first. `planned` is how many are known to be needed. */
  onFrame?: (frequency: number, frame: Frame, solved: number, planned: number) => void;
  onNote?: (note: string) => void;
  watch?: FrequencyWatcher;
}

export interface Run {
  results: Result[];
  /** Of the excitation. Each result has them too. */
  warnings: string[];
  /** Where factors were saved: their summary, and the name that a project from the app was kept under. */
  saved?: { summary: FactorSummary; backup?: string };
}

/** All that can be refused is refused before any long work. */
export async function runStudy(study: Study, options: RunOptions): Promise<Run> {
  const { engine, factorization, project, signal, onProgress, onNote } = options;
  requireEnclosed(study.body, study.settings);
  for (const question of study.questions) requireFitting(question, study.settings);
  const isSingle = study.frequencies?.length === 1 && !study.bands;
  if (study.questions.length === 0 && !(isSingle && project !== undefined))
    throw new InputError(
      'The study asks for nothing. Give it an output, or one frequency and a project.',
    );
  const { bounds } = study.body.report;
  const wanted =
    study.questions.length > 0
      ? new Plan(study, bounds, memoryStore()).wanted
      : (study.frequencies ?? []);
  const warnings = await inspect(study, wanted, !factorization && project === undefined, onNote);

  if (factorization && wanted.join() !== String(factorization.settings.frequency))
    throw new InputError(
      'That result needs many frequencies, and factors are for one. Ask for it in a sweep.',
    );
  if (wanted.length === 1 && (factorization || project !== undefined)) {
    const settings = { ...study.settings, frequency: wanted[0] };
    const saved =
      project === undefined ? undefined : await factorsIn(project, study, settings, options);
    if (study.questions.length === 0) return { results: [], warnings, saved };
    const own = factorization ?? engine.open(project ?? '');
    try {
      const plan = new Plan(study, bounds, memoryStore(), warnings);
      plan.add(wanted[0], await measureAll(own, study.questions, { signal, onProgress }));
      return { results: plan.results({ isNaming: false }), warnings, saved };
    } finally {
      if (!factorization) own.close();
    }
  }

  const highest = wanted[wanted.length - 1];
  // The highest is the likeliest to be refused.
  const outlooks = new Map<number, Forecast>();
  if (!options.solver)
    outlooks.set(
      highest,
      await naming(highest, () =>
        engine.forecast(
          study.body,
          { ...withOpenPorts(study).settings, frequency: highest },
          { signal },
        ),
      ),
    );
  const store =
    project === undefined
      ? (options.store ?? memoryStore())
      : projectStore(project, study, highest);
  const plan = new Plan(study, bounds, store, warnings);
  let planned = 0;
  const report = (frequency: number, frame: Frame): void => {
    const solved = plan.solved.length;
    options.onFrame?.(frequency, frame, solved, Math.max(planned, solved));
    onProgress?.({ phase: 'solve', fraction: solved / Math.max(planned, solved) });
  };
  const solveAll = async (solve: FrameSolver): Promise<void> => {
    for (let next = plan.resume(report).next(); next.length > 0; next = plan.next()) {
      planned = plan.solved.length + next.length;
      await solve(next, (frequency, frame) => {
        plan.add(frequency, frame);
        report(frequency, frame);
      });
    }
  };
  await (options.solver
    ? solveAll(options.solver)
    : withLocalSolver(engine, study, { ...options, outlooks }, solveAll));
  for (const note of plan.notes()) onNote?.(note);
  return { results: plan.results(), warnings };
}

/** Refuses a region, a table or a field of velocities that does not fit, and gives their warnings. */
async function inspect(
  study: Study,
  frequencies: number[],
  isNaming: boolean,
  onNote?: (note: string) => void,
): Promise<string[]> {
  const { body, questions } = study;
  const warnings: string[] = [];
  for (const frequency of new Set([frequencies[0], frequencies[frequencies.length - 1]])) {
    const settings = { ...study.settings, frequency };
    const pose = (): ReturnType<typeof poseProblem> => poseProblem(body, settings);
    const { conditions } = isNaming ? await naming(frequency, pose) : pose();
    for (const question of questions.filter(({ excitation }) => excitation.kind === 'vibration')) {
      const [load] = loadsOf(question, { body, settings });
      if (load.kind === 'vibration')
        regionMotions(load, body.mesh.regionNames, conditions.map(hindranceOf));
    }
  }
  for (const field of new Set(
    questions.map(({ excitation }) =>
      excitation.kind === 'vibration' ? excitation.field : undefined,
    ),
  )) {
    const report = field && fitReport(body, field, frequencies);
    for (const note of report?.notes ?? []) onNote?.(note);
    warnings.push(...(report?.warnings ?? []));
  }
  return warnings;
}
