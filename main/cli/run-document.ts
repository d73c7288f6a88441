// What solve, sweep and run have in common: each makes a study, and this runs it.
import { dirname } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { resolveDestination } from '../../solver/storage/destination.js';
import type { TextOutput } from '../../solver/storage/text-output.js';
import { backupNote } from '../backup.js';
import { checkText } from '../contract/check.js';
import { coordinateValues, type Dataset } from '../contract/dataset.js';
import { formatFrequency } from '../contract/format.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine.js';
import { answerOf } from '../released/answer.js';
import { FolderStore, removeStores } from '../response/folder-store.js';
import { digestOf } from '../response/digest.js';
import type { SlurmOptions } from '../slurm/slurm-solver.js';
import { doubtsOf, openStudy, type StudyDocument } from '../study/document.js';
import { openOutput, writeResult } from '../study/outputs.js';
import { stacked, verdictOver, type Result } from '../study/result.js';
import { runStudy, type RunOptions } from '../study/run.js';
import { studyText } from '../study/study-file.js';
import type { ResourceOptions } from './options.js';
import { withProgress } from './progress-display.js';
import { slurmSolver } from './slurm-options.js';
import { holdDoubt, printNote, printWarnings, standardOutput } from './terminal.js';

export interface RunningOptions extends ResourceOptions, Partial<SlurmOptions> {
  slurm?: boolean;
  saveStudy?: string;
  json?: boolean;
}

/** `inputs` are the files that it was read from, which no output may replace. */
export async function runDocument(
  engine: Engine,
  document: StudyDocument,
  inputs: string[],
  options: RunningOptions,
  signal: AbortSignal,
): Promise<void> {
  const files = document.outputs.map(({ file }) => file);
  const twice = files.findIndex((file, at) => files.indexOf(file) < at);
  if (twice >= 0)
    throw new InputError(
      `Two outputs go to ${files[twice] ?? 'standard output'}. Give each a file of its own.`,
    );
  const outputs: TextOutput[] = [];
  let opened: Awaited<ReturnType<typeof openStudy>> | undefined;
  try {
    for (const file of files)
      outputs.push(file === undefined ? standardOutput : openOutput(inputs, file));
    doubtsOf(document).forEach(holdDoubt);
    opened = await openStudy(document, engine, signal);
    await saveStudy(document, inputs, options.saveStudy);
    const { study, project, factorization } = opened;
    const running = { ...opened, engine, signal, onNote: printNote };
    const isSingle =
      factorization ?? (project !== undefined && study.frequencies?.length === 1 && !options.slurm);
    const folder = isSingle ? undefined : folderFor(study, project ?? files[0]);
    const { results, saved } = await (folder
      ? runResponse(study, running, folder, options)
      : withProgress((onProgress) => runStudy(study, { ...running, onProgress })));
    if (saved?.backup) printNote(backupNote(project ?? '', saved.backup));
    printWarnings(results.length === 0 ? (saved?.summary.warnings ?? []) : []);
    for (const [at, result] of results.entries())
      await deliver(result, outputs[at], files[at], options.json, signal);
    if (folder) removeStores(folder);
  } finally {
    for (const output of outputs) output.discard();
    opened?.factorization?.close();
  }
}

export async function saveStudy(
  document: StudyDocument,
  inputs: string[],
  path?: string,
): Promise<void> {
  if (path === undefined) return;
  const output = openOutput(inputs, path);
  await output.write([studyText(document, dirname(path))]).finally(() => output.discard());
}

function runResponse(
  study: Study,
  running: RunOptions,
  folder: string,
  options: RunningOptions,
): ReturnType<typeof runStudy> {
  const { slurm, partition, account, retries = 0, threads, memory: memoryLimit } = options;
  const { signal, project } = running;
  let isKept = false;
  return runStudy(study, {
    ...running,
    store: FolderStore.within(folder, study),
    solver: slurm
      ? slurmSolver({ ...study, folder, partition, account, retries, threads, memoryLimit, signal })
      : undefined,
    onFrame(frequency, { datasets }, solved, planned) {
      isKept = true;
      printNote(
        `${formatFrequency(frequency)} done (${solved} of ${planned}), ${checkText(verdictOver(datasets).check)}`,
      );
    },
  }).catch((error: unknown) => {
    if (isKept) printNote(`Run the same command again to resume from ${project ?? folder}`);
    throw error;
  });
}

async function deliver(
  result: Result,
  output: TextOutput,
  file: string | undefined,
  isJson = false,
  signal: AbortSignal,
): Promise<void> {
  const verdicts: Pick<Dataset, 'check' | 'warnings'>[] = [];
  let isInterpolated = false;
  function* parts(): Generator<Dataset> {
    for (const part of result.parts()) {
      verdicts.push({ check: part.check, warnings: part.warnings });
      isInterpolated ||= coordinateValues(part, 'interpolated').includes(1);
      yield part;
    }
  }
  try {
    if (isJson) {
      await output.write(
        [`${JSON.stringify(answerOf(stacked({ parts }), result.question), null, 2)}\n`],
        signal,
      );
      return;
    }
    const others = await writeResult({ ...result, parts }, output, file, signal);
    if (others.length > 0) printNote(`Wrote ${others.length} files, from "${others[0]}" on.`);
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

/** The folder lies beside the output. For a stream it lies in the working folder, which other sweeps may share. */
function folderFor(study: Study, output?: string): string {
  const isFile = output !== undefined && resolveDestination(output).kind === 'file';
  return `${isFile ? output : `echolu-sweep-${digestOf(study)}`}.partial`;
}
