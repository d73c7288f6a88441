// What solve, sweep and run have in common: each makes a study, and this runs it.
import { InputError } from '../../../common/input-error.js';
import { backupNote } from '../../study/backup.js';
import { checkText } from '../../contract/check.js';
import { coordinateValues, type Dataset, type Verdict } from '../../contract/dataset.js';
import { formatFrequency } from '../../contract/format.js';
import type { Study } from '../../contract/study.js';
import type { Engine } from '../../engine/engine.js';
import type { FileGuard } from '../../files/guard.js';
import { answerOf } from '../api/answer.js';
import { digestOf } from '../../study/response/digest.js';
import { PartialResults } from '../../study/partial-results.js';
import type { Frame } from '../../study/response/frames.js';
import type { SlurmOptions } from '../../study/slurm/slurm-solver.js';
import { warningsOf, openStudy, type StudyDocument } from '../../study/document.js';
import { forecastStudy } from '../../study/forecast.js';
import {
  forEachOutput,
  isFile,
  requireLevels,
  reserveFiles,
  saveStudy,
  writeResult,
} from '../../study/outputs.js';
import { withFloor } from '../../observables/floor.js';
import { stacked, verdictOver, type Result } from '../../observables/result.js';
import { runStudy, type Preview, type RunOptions } from '../../study/run.js';
import { csvOf } from '../../files/writers/csv.js';
import { printForecast } from './dry-run.js';
import type { ResourceOptions } from './options.js';
import { withProgress } from './progress-display.js';
import { roughShape } from './rough-shape.js';
import { slurmSolver } from './slurm-options.js';
import { holdWarning, printNote, printText, printWarnings } from './terminal.js';

export interface RunningOptions extends ResourceOptions, Partial<SlurmOptions> {
  slurm?: boolean;
  saveStudy?: string;
  json?: boolean;
  dryRun?: boolean;
}

/** `guard` has watched the reading of the document. */
export async function runDocument(
  engine: Engine,
  document: StudyDocument,
  guard: FileGuard,
  options: RunningOptions,
  signal: AbortSignal,
): Promise<void> {
  reserveFiles(guard, document);
  for (const { file } of document.outputs) if (file === undefined) guard.reserve(file, 'csv');
  if (options.saveStudy !== undefined) guard.reserve(options.saveStudy, 'toml');
  warningsOf(document).forEach(holdWarning);
  const opened = await openStudy(document, engine, signal);
  const { study, project, factorization } = opened;
  const running = {
    ...opened,
    engine,
    signal,
    onNote: printNote,
    onFirstFrame: (frame: Frame) => requireLevels(document, frame),
  };
  let partial: PartialResults | undefined;
  let isFinished = false;
  try {
    const isSingle = study.frequencies?.length === 1 && !study.bands && !options.slurm;
    const beside = project ?? document.outputs.map(({ file }) => file).find(isFile);
    // For a stream it lies in the working folder.
    const folder =
      options.slurm || !(isSingle || project !== undefined)
        ? `${beside ?? `echolu-sweep-${digestOf(study)}`}.partial`
        : undefined;
    const store = folder === undefined ? undefined : new PartialResults(folder, study);
    if (store && !options.dryRun) partial = entered(store, !!options.slurm || beside !== undefined);
    guard.check();
    await saveStudy(guard, document, options.saveStudy);
    if (options.dryRun) {
      await printForecast(
        study,
        await forecastStudy(study, { ...running, store }),
        options.json,
        signal,
      );
      return;
    }

    const { results, saved } = await (isSingle && (factorization || project !== undefined)
      ? withProgress((onProgress) => runStudy(study, { ...running, onProgress }))
      : runResponse(study, running, partial, project ?? (partial && folder), options));
    if (saved?.backup) printNote(backupNote(project ?? '', saved.backup));
    printWarnings(results.length === 0 ? (saved?.summary.warnings ?? []) : []);
    // It may come from the project, and so be in no word of the command.
    if (document.convention === 'engineering' && results.length > 0)
      printNote('The time convention is that of engineering, e^(+jωt).');
    await forEachOutput(
      document,
      (at, file) => deliver(guard, results[at], file, options.json, signal),
      signal,
    );
    isFinished = true;
  } finally {
    partial?.leave(isFinished);
    factorization?.close();
  }
}

/** An answer on standard output does not need a working folder that can be written. */
function entered(store: PartialResults, isNeeded: boolean): PartialResults | undefined {
  try {
    store.enter();
    return store;
  } catch (error) {
    if (isNeeded || !(error instanceof InputError)) throw error;
    printNote('The working folder cannot be written, so this sweep cannot be resumed if it stops.');
    return undefined;
  }
}

function runResponse(
  study: Study,
  running: RunOptions,
  store: PartialResults | undefined,
  keptIn: string | undefined,
  options: RunningOptions,
): ReturnType<typeof runStudy> {
  const { slurm, partition, account, retries = 0, threads, memory: memoryLimit } = options;
  const { signal } = running;
  let [isKept, nextShape] = [false, 3];
  // A line for each halving of the gaps.
  const onPreview = ({ datasets, solved }: Preview): void => {
    if (solved < nextShape || solved === study.frequencies?.length) return;
    nextShape = 2 * solved - 1;
    const shape = datasets.map((dataset) => dataset && roughShape(dataset)).find(Boolean);
    if (shape) printNote(shape);
  };
  return runStudy(study, {
    ...running,
    store,
    solver:
      slurm && store
        ? slurmSolver({
            ...study,
            store,
            partition,
            account,
            retries,
            threads,
            memoryLimit,
            signal,
          })
        : undefined,
    onPreview: process.stderr.isTTY ? onPreview : undefined,
    onFrame(frequency, { datasets }, solved, planned) {
      isKept = true;
      const floored = datasets.map((dataset, at) => withFloor(study.questions[at], dataset));
      printNote(
        `${formatFrequency(frequency)} done (${solved} of ${planned}), ${checkText(verdictOver(floored).check)}`,
      );
    },
  }).catch((error: unknown) => {
    if (isKept && keptIn) printNote(`Run the same command again to resume from ${keptIn}`);
    throw error;
  });
}

async function deliver(
  guard: FileGuard,
  result: Result,
  file: string | undefined,
  isJson = false,
  signal: AbortSignal,
): Promise<void> {
  const verdicts: Verdict[] = [];
  let isInterpolated = false;
  function* parts(): Generator<Dataset> {
    for (const part of result.parts()) {
      verdicts.push({ check: part.check, warnings: part.warnings });
      isInterpolated ||= coordinateValues(part, 'interpolated').includes(1);
      yield part;
    }
  }
  try {
    const json = isJson && [
      `${JSON.stringify({ ...answerOf(stacked({ parts }), result.question), dataset: undefined }, null, 2)}\n`,
    ];
    if (file === undefined) await printText(json || csvOf(parts(), result.question.errors), signal);
    else if (json) await guard.write(file, 'csv', json, signal);
    else {
      const others = await writeResult(guard, { ...result, parts }, file, signal);
      if (others.length > 0) printNote(`Wrote ${others.length} files, from "${others[0]}" on.`);
    }
  } finally {
    // Last, so that the rows cannot scroll them away; and even if the reader stops early.
    if (verdicts.length > 0) {
      const { check, warnings } = verdictOver(verdicts);
      printNote(
        `The answer is ${checkText(check)}.${isInterpolated && !result.question.errors ? ' With --errors, a CSV marks each interpolated row.' : ''}`,
      );
      printWarnings(warnings);
    }
  }
}
