// The package's public interface. What it exports keeps working in every later release.
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import type { Body as SolverBody, BodyReport } from '../../../geometry/mesh.js';
import type { FactorSummary, Verification } from '../../../solver/report.js';
import type { Settings } from '../../../solver/settings.js';
import { reading } from '../../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { backupNote, keepAppWork } from '../../study/backup.js';
import type { Check } from '../../contract/check.js';
import { conventionSchema, type Convention } from '../../contract/convention.js';
import type { Dataset } from '../../contract/dataset.js';
import { Engine } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
import { FileGuard, guarded } from '../../files/guard.js';
import type { JobOptions } from '../../engine/job.js';
import { answerOf, requireAnswerable, type Answer } from './answer.js';
import { ask, factorStudy } from '../../study/ask.js';
import { convertedSettings, warningsOf, openStudy, readDocument } from '../../study/document.js';
import { forEachOutput, requireLevels, reserveFiles, writeResult } from '../../study/outputs.js';
import { conventionIn, conventionSection } from '../../study/project-contents.js';
import { writtenQuestionSchema } from '../../observables/asking.js';
import { stacked } from '../../observables/result.js';
import { runStudy, type Preview } from '../../study/run.js';
import { readStudyFile } from '../../study/study-file.js';
import { csvOf } from '../../files/writers/csv.js';
import {
  writtenBodySchema,
  checkedArgument,
  resourcesSchema,
  settingsFields,
  withTolerance,
  type BodyOptions,
  type Question,
  type Resources,
} from '../../contract/arguments.js';
import { withEngine } from '../../study/with-engine.js';
import { withParts, type Part } from '../../contract/placement.js';

export { InputError };
export type { Answer, BodyOptions, BodyReport, Check, FactorSummary, JobOptions, Question };
export type { Dataset, Part, Preview, Resources, Settings, Verification, Convention };

const factorSettingsSchema = settingsFields.extend({ convention: conventionSchema.optional() });
export type SettingsInput = z.input<typeof factorSettingsSchema>;

/** A checked and repaired surface, in metres. */
export interface Body {
  readonly name: string;
  readonly report: BodyReport;
}

/** A body factored at one frequency. It holds memory and threads until it is closed. */
export interface Project {
  readonly body: Body;
  readonly settings: Settings;
  readonly summary: FactorSummary;
  /** Of each question that names none. The `settings` are for e^(−iωt) all the same. */
  readonly convention: Convention;
  solve(question: Question, options?: JobOptions): Promise<Answer>;
  /** Measures the accuracy again. */
  verify(options?: JobOptions): Promise<Verification>;
  /**
   * A failure leaves any earlier file as it was. One that holds work from the app is kept beside
   * the new one, and a process warning names it.
   */
  save(path: string, options?: JobOptions): Promise<void>;
  close(): Promise<void>;
}

const solverBodies = new WeakMap<Body, SolverBody>();

/** `source` is the path of a mesh file, a text such as `shape:sphere,radius=1`, or a list of parts. */
export async function loadBody(
  source: string | Part[],
  { signal, ...options }: BodyOptions & Pick<JobOptions, 'signal'> = {},
): Promise<Body> {
  const request = withParts(
    Array.isArray(source) && source.length > 0
      ? checkedArgument(writtenBodySchema, {
          ...options,
          parts: [...source, ...(options.parts ?? [])],
        })
      : {
          source: checkedArgument(z.string(), source),
          ...checkedArgument(writtenBodySchema, options),
        },
  );
  return publicBody(await withEngine({ threads: 1 }, (engine) => engine.loadBody(request, signal)));
}

export async function factor(
  body: Body,
  settings: SettingsInput,
  { signal, onProgress, ...resources }: Resources & JobOptions = {},
): Promise<Project> {
  const solverBody = solverBodies.get(body);
  if (!solverBody) throw new InputError('The body must come from loadBody or from a project.');
  const { convention = 'physics', ...given } = checkedArgument(factorSettingsSchema, settings);
  const whole = convertedSettings(withTolerance(given), convention);
  return projectFrom(resources, async (engine) => ({
    factorization: await factorStudy(engine, solverBody, whole, { signal, onProgress }),
    convention,
  }));
}

/** The factors are read when they are first needed. */
export function open(path: string, resources: Resources = {}): Promise<Project> {
  return projectFrom(resources, (engine) => ({
    convention: reading(path, conventionIn),
    factorization: engine.open(path),
  }));
}

/**
 * Runs a study: the path of a study file, or an object with the same keys. Gives a dataset for each
 * output, and writes those that name a file. `onPreview` gets the unchecked shape of a response as it grows.
 */
export async function run(
  study: string | object,
  {
    signal,
    onProgress,
    onNote,
    onPreview,
    ...resources
  }: Resources &
    JobOptions & { onNote?: (note: string) => void; onPreview?: (preview: Preview) => void } = {},
): Promise<Dataset[]> {
  return guarded(async (guard) => {
    const document = await (typeof study === 'string' ? readStudyFile(study) : readDocument(study));
    reserveFiles(guard, document);
    for (const warning of warningsOf(document)) process.emitWarning(warning);
    const engine = new Engine(checkedArgument(resourcesSchema, resources));
    let factorization: Factorization | undefined;
    try {
      const opened = await openStudy(document, engine, signal);
      ({ factorization } = opened);
      guard.check();
      const { results, saved } = await runStudy(opened.study, {
        ...opened,
        engine,
        signal,
        onProgress,
        onNote,
        onPreview,
        onFirstFrame: (frame) => requireLevels(document, frame),
      });
      if (saved?.backup) process.emitWarning(backupNote(opened.project ?? '', saved.backup));
      await forEachOutput(
        document,
        async (at, file) => file !== undefined && writeResult(guard, results[at], file, signal),
        signal,
      );
      return results.map(stacked);
    } finally {
      factorization?.close();
      await engine.close();
    }
  });
}

/** As the command line writes it. `errors` adds a dataset's errors; an answer's question says that itself. */
export function toCsv(result: Answer | Dataset, { errors = false } = {}): string {
  const pieces =
    'axes' in result ? csvOf([result], errors) : csvOf([result.dataset], result.listsErrors);
  return [...pieces].join('');
}

function publicBody(solverBody: SolverBody): Body {
  const body = { name: solverBody.name, report: structuredClone(solverBody.report) };
  solverBodies.set(body, solverBody);
  return body;
}

interface Made {
  factorization: Factorization;
  convention: Convention;
}

async function projectFrom(
  resources: Resources,
  make: (engine: Engine) => Made | Promise<Made>,
): Promise<Project> {
  const engine = new Engine(checkedArgument(resourcesSchema, resources));
  let made: Made;
  try {
    made = await make(engine);
  } catch (error) {
    await engine.close();
    throw error;
  }
  const { factorization, convention } = made;
  const running = new Set<Promise<unknown>>();
  const track = <Result>(work: Promise<Result>): Promise<Result> => {
    running.add(work);
    return work.finally(() => running.delete(work));
  };
  return {
    body: publicBody(factorization.body),
    // Copies, so that a caller's change cannot put them at odds with the factors.
    settings: structuredClone(factorization.settings),
    summary: structuredClone(factorization.summary),
    convention,
    async solve(given, options) {
      const question = checkedArgument(writtenQuestionSchema, {
        ...given,
        convention: given.convention ?? convention,
      });
      requireAnswerable(question);
      return answerOf(await track(ask(engine, factorization, question, options)), question);
    },
    verify: (options) => track(factorization.verify(options)),
    async save(path, options) {
      const guard = new FileGuard();
      guard.allow(path, 'project');
      await track(
        ProjectWriter.save(path, async (writer) => {
          await factorization.save(writer, options);
          const { name, bytes } = conventionSection(convention);
          writer.write(name, bytes);
          guard.allow(path, 'project');
          const backup = keepAppWork(path);
          if (backup) process.emitWarning(backupNote(path, backup));
        }),
      );
    },
    async close() {
      await Promise.allSettled(running);
      factorization.close();
      await engine.close();
    },
  };
}
