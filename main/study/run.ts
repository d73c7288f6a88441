// The one function that runs a study, whichever door it came through.
import { InputError } from '../../common/input-error.js';
import { hindranceOf, regionMotions } from '../../solver/field/vibration.js';
import { poseProblem } from '../../solver/problem.js';
import type { Forecast } from '../../solver/report.js';
import type { Convention } from '../contract/convention.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine/engine.js';
import type { Factorization } from '../engine/factorization.js';
import { stopIfInterrupted } from '../engine/interruption.js';
import type { JobOptions } from '../engine/job.js';
import { loadsOf } from '../observables/loads.js';
import { axisNotes } from '../observables/orientation.js';
import {
  measureAll,
  measureFrame,
  memoryStore,
  naming,
  type Frame,
  type FrameSolver,
  type FrameStore,
} from './response/frames.js';
import { withLocalSolver, type FrequencyWatcher } from './response/local-solver.js';
import { fitReport } from '../observables/velocity-fit.js';
import { factorsIn, type SavedFactors } from './factors.js';
import { Plan } from './plan.js';
import { ProjectResponse } from './project-response.js';
import { sheetRemarks } from '../observables/sheet-motion.js';
import type { Result } from '../observables/result.js';
import { requireFitting, withOpenPorts } from './fitting.js';

export interface RunOptions extends JobOptions {
  engine: Engine;
  /** The factorization of the study's one frequency, where it is there already. */
  factorization?: Factorization;
  /** Keeps the response and, for one frequency, its factors. */
  project?: string;
  /** For the project to remember. */
  convention?: Convention;
  /** Keeps a response, where there is no project. */
  store?: FrameStore;
  /** In place of this machine. */
  solver?: FrameSolver;
  /** The forecast of the one frequency, where the caller has it already. */
  jobForecast?: Forecast;
  /** For each solved frequency, those of an earlier run first. `planned` is how many are known to be needed. */
  onFrame?: (frequency: number, frame: Frame, solved: number, planned: number) => void;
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
}

/** Refuses a study that cannot be run. Gives its frequencies, and the warnings of its excitation. */
export async function checkStudy(
  study: Study,
  { engine, factorization, project, signal, onNote }: RunOptions,
): Promise<{ wanted: number[]; warnings: string[] }> {
  await engine.requireSound(study.body, study.settings, signal);
  for (const question of study.questions) requireFitting(question, study.settings);
  const isSingle = study.frequencies?.length === 1 && !study.bands;
  if (study.questions.length === 0 && !(isSingle && project !== undefined))
    throw new InputError(
      'The study asks for nothing. Give it an output, or one frequency and a project.',
    );
  const wanted =
    study.questions.length > 0
      ? new Plan(study, study.body.report.bounds, memoryStore()).wanted
      : (study.frequencies ?? []);
  const warnings = await inspect(study, wanted, !factorization && project === undefined, onNote);
  for (const note of axisNotes(study)) onNote?.(note);
  if (factorization && wanted.join() !== String(factorization.settings.frequency))
    throw new InputError(
      'That result needs many frequencies, and factors are for one. Ask for it in a sweep.',
    );
  return { wanted, warnings };
}

/** All that can be refused is refused before any long work. */
export async function runStudy(study: Study, options: RunOptions): Promise<Run> {
  const { engine, factorization, project, convention, signal, onProgress, onNote } = options;
  const { wanted, warnings } = await checkStudy(study, options);
  const { bounds } = study.body.report;
  const highest = wanted[wanted.length - 1];
  const resultsOf = (frame: Frame): Result[] => {
    const plan = new Plan(study, bounds, memoryStore(), warnings);
    plan.add(highest, frame);
    return plan.results({ isNaming: false });
  };
  if (factorization) {
    const frame = await measureAll(factorization, study.questions, { signal, onProgress });
    return { results: resultsOf(frame), warnings };
  }

  const isAsking = study.questions.length > 0;
  const response =
    project !== undefined && isAsking
      ? new ProjectResponse(project, study, highest, convention)
      : undefined;
  if (wanted.length === 1 && project !== undefined && !(isAsking && options.solver)) {
    const settings = { ...study.settings, frequency: highest };
    const factors = await factorsIn(project, study, settings, options);
    if (factors) {
      const { reader, saved } = factors;
      try {
        if (!response) return { results: [], warnings, saved };
        let frame = response.read(highest);
        if (!frame) {
          const own = engine.adopt(reader);
          frame = await measureFrame(own, study, { signal, onProgress }).finally(() => own.close());
          response.write(highest, frame);
        }
        response.save();
        return { results: resultsOf(frame), warnings, saved };
      } finally {
        reader.close();
      }
    }
    onNote?.(
      `${project} keeps the body and the factors that were saved in it, and gets this response.`,
    );
  }

  // The highest is the likeliest to be refused.
  const jobForecasts = new Map<number, Forecast>();
  if (!options.solver)
    jobForecasts.set(
      highest,
      await naming(highest, () =>
        engine.forecast(
          study.body,
          { ...withOpenPorts(study).settings, frequency: highest },
          { signal },
        ),
      ),
    );
  const store = response ?? options.store ?? memoryStore();
  const plan = new Plan(study, bounds, store, warnings);
  let planned = 0;
  const report = (frequency: number, frame: Frame): void => {
    const solved = plan.solved.length;
    if (solved === 1) options.onFirstFrame?.(frame);
    options.onFrame?.(frequency, frame, solved, Math.max(planned, solved));
    onProgress?.({ phase: 'solve', fraction: solved / Math.max(planned, solved) });
  };
  const solveAll = async (solve: FrameSolver): Promise<void> => {
    for (let next = plan.resume(report).next(); next.length > 0; next = plan.next()) {
      await stopIfInterrupted(signal);
      planned = plan.solved.length + next.length;
      await solve(next, (frequency, frame) => {
        plan.add(frequency, frame);
        report(frequency, frame);
      });
    }
  };
  await (options.solver
    ? solveAll(options.solver)
    : withLocalSolver(engine, study, { ...options, jobForecasts }, solveAll));
  response?.save();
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
  const remarks = questions.map((question) => sheetRemarks(body, question));
  for (const note of new Set(remarks.flatMap(({ notes }) => notes))) onNote?.(note);
  warnings.push(...new Set(remarks.flatMap((each) => each.warnings)));
  for (const field of new Set(
    questions.map(({ excitation }) =>
      excitation.kind === 'vibration' ? excitation.field : undefined,
    ),
  )) {
    const report = field && fitReport(body, field, frequencies, !!study.bands);
    for (const note of report?.notes ?? []) onNote?.(note);
    warnings.push(...(report?.warnings ?? []));
  }
  return warnings;
}
