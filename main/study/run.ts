// The one function that runs a study, whichever door it came through.
import { InputError } from '../../common/input-error.js';
import { hindranceOf, regionMotions } from '../../solver/field/vibration.js';
import { poseProblem } from '../../solver/problem.js';
import type { Forecast } from '../../solver/report.js';
import type { Convention } from '../contract/convention.js';
import type { Dataset } from '../contract/dataset.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine/engine.js';
import type { Factorization } from '../engine/factorization.js';
import { stopIfInterrupted } from '../engine/interruption.js';
import type { JobOptions } from '../engine/job.js';
import { loadsOf } from '../observables/loads.js';
import { axisNotes } from '../observables/orientation.js';
import {
  memoryStore,
  naming,
  type Frame,
  type FrameSolver,
  type FrameStore,
} from './response/frames.js';
import type { FrequencyWatcher } from './response/local-solver.js';
import { solverFor } from './solvers.js';
import { fitReport } from '../observables/velocity-fit.js';
import type { SavedFactors } from './factors.js';
import { Plan } from './plan.js';
import { ProjectResponse } from './project-response.js';
import { sheetRemarks } from '../observables/sheet-motion.js';
import type { Result } from '../observables/result.js';
import { requireFitting } from './fitting.js';
import { fieldOf, isMoving } from '../contract/question.js';
import { driverRemarks } from '../observables/drivers/remarks.js';

/** Each preview has this many times the solved frequencies of the last, so that all together cost little. */
const PREVIEW_GROWTH = 1.05;

/** The rough shape of a response that is still running. */
export interface Preview {
  /** One for each output, unless it is a surface or a result in time. */
  datasets: (Dataset | undefined)[];
  /** How many frequencies are solved. */
  solved: number;
}

export interface RunOptions extends JobOptions {
  engine: Engine;
  /** The factorization of the study's one frequency, where it is there already. */
  factorization?: Factorization;
  /** Gives the factorization of the study's one frequency to the caller, who closes it. */
  keepsFactors?: boolean;
  /** Keeps the response and, for one frequency, its factors. */
  project?: string;
  /** For the project to remember. */
  convention?: Convention;
  /** Keeps a response, where there is no project. */
  store?: FrameStore;
  /** In place of this machine. */
  solver?: FrameSolver;
  /** See `Posed`. */
  isLive?: boolean;
  /** The forecast of the highest frequency, where the caller has it already. */
  jobForecast?: Forecast;
  /** For each solved frequency, those of an earlier run first. `planned` is how many are known to be needed. */
  onFrame?: (frequency: number, frame: Frame, solved: number, planned: number) => void;
  /** From the second solved frequency on. */
  onPreview?: (preview: Preview) => void;
  /** May refuse the job by its first frequency, before the rest are solved. */
  onFirstFrame?: (frame: Frame) => void;
  onNote?: (note: string) => void;
  watch?: FrequencyWatcher;
}

export interface Run {
  results: Result[];
  /** Of the excitation. Each result has them too. */
  warnings: string[];
  saved?: SavedFactors;
  /** With `keepsFactors`. */
  factorization?: Factorization;
}

/** Refuses a study that cannot be run. Gives its plan and its frequencies, and the warnings of its excitation. */
export async function checkStudy(
  study: Study,
  { engine, factorization, keepsFactors, project, convention, store, signal, onNote }: RunOptions,
): Promise<{ plan: Plan; wanted: number[]; warnings: string[]; response?: ProjectResponse }> {
  if (!factorization) await engine.requireSound(study.body, study.settings, signal);
  for (const question of study.questions) requireFitting(question, study.settings);
  const isKept = !!factorization || !!keepsFactors || project !== undefined;
  if (study.questions.length === 0 && !(study.frequencies?.length === 1 && !study.bands && isKept))
    throw new InputError(
      'The study asks for nothing. Give it an output, or one frequency and a project.',
    );
  const isAsking = study.questions.length > 0;
  const response =
    project !== undefined && isAsking
      ? new ProjectResponse(project, study, () => wanted[wanted.length - 1], convention)
      : undefined;
  const plan = new Plan(study, study.body.report.bounds, response ?? store ?? memoryStore());
  const wanted: number[] = isAsking ? plan.wanted : (study.frequencies ?? []);
  const warnings = await inspect(study, wanted, !isKept, onNote);
  for (const note of axisNotes(study)) onNote?.(note);
  if (factorization && wanted.join() !== String(factorization.settings.frequency))
    throw new InputError(
      'That result needs many frequencies, and factors are for one. Ask for it in a sweep.',
    );
  return { plan, wanted, warnings, response };
}

/** The study has been through `solvableStudy`. All that can be refused is refused before any long work. */
export async function runStudy(study: Study, options: RunOptions): Promise<Run> {
  const { signal, onProgress, onNote } = options;
  const { plan, wanted, warnings, response } = await checkStudy(study, options);
  const solver = await solverFor(study, wanted, options);
  try {
    let [planned, previewed] = [0, 1];
    const report = (frequency: number, frame: Frame): void => {
      const solved = plan.solved.length;
      if (solved === 1) options.onFirstFrame?.(frame);
      options.onFrame?.(frequency, frame, solved, Math.max(planned, solved));
      if (!solver.hasFactors)
        onProgress?.({ phase: 'solve', fraction: solved / Math.max(planned, solved) });
      if (!options.onPreview || solved < PREVIEW_GROWTH * previewed) return;
      previewed = solved;
      options.onPreview({ datasets: study.questions.map((_, at) => plan.preview(at)), solved });
    };
    for (let next = plan.resume(report).next(); next.length > 0; next = plan.next()) {
      await stopIfInterrupted(signal);
      planned = plan.solved.length + next.length;
      await solver.solve(next, (frequency, frame) => {
        plan.add(frequency, frame);
        report(frequency, frame);
      });
    }
    response?.save();
    for (const note of plan.notes()) onNote?.(note);
    const results = plan.results({ warnings, isNaming: !solver.hasFactors });
    return { results, warnings, saved: solver.saved, factorization: solver.handOver?.() };
  } finally {
    await solver.close?.();
  }
}

/** Refuses a region, a table or a field of velocities that does not fit, and gives their warnings. */
async function inspect(
  study: Study,
  frequencies: number[],
  isNaming: boolean,
  onNote?: (note: string) => void,
): Promise<string[]> {
  const { body, questions } = study;
  for (const frequency of new Set([frequencies[0], frequencies[frequencies.length - 1]])) {
    const settings = { ...study.settings, frequency };
    const pose = (): ReturnType<typeof poseProblem> => poseProblem(body, settings);
    const { conditions } = isNaming ? await naming(frequency, pose) : pose();
    for (const question of questions.filter(({ excitation }) => isMoving(excitation)))
      for (const load of loadsOf(question, { body, settings }))
        if (load.kind === 'vibration')
          regionMotions(load, body.mesh.regionNames, conditions.map(hindranceOf));
  }
  const remarks = questions.map((question) =>
    question.excitation.kind === 'drivers'
      ? driverRemarks(study, question.excitation.drivers, frequencies)
      : sheetRemarks(body, question),
  );
  for (const note of new Set(remarks.flatMap(({ notes }) => notes))) onNote?.(note);
  const warnings = [...new Set(remarks.flatMap((each) => each.warnings))];
  for (const field of new Set(questions.flatMap((question) => fieldOf(question) ?? []))) {
    const report = fitReport(body, field, frequencies, !!study.bands);
    for (const note of report.notes) onNote?.(note);
    warnings.push(...report.warnings);
  }
  for (const note of new Set(questions.flatMap(({ modes }) => modes?.note ?? []))) onNote?.(note);
  return warnings;
}
