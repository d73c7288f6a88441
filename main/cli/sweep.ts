import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { resolveDestination } from '../../solver/storage/destination.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import type { TextOutput } from '../../solver/storage/text-output.js';
import { checkText } from '../contract/check.js';
import { formatBytes, formatFrequency } from '../contract/format.js';
import { frequencyText } from '../contract/values.js';
import { frequencyRangeText, wavenumberRangeText } from '../sweep/frequency-range.js';
import { requireSlurm } from '../sweep/slurm-client.js';
import { sweepOnSlurm, TasksLeftRunning, type SlurmOptions } from '../sweep/slurm-sweep.js';
import { runTask } from '../sweep/slurm-task.js';
import { sweepFrequencies, type SweepRequest } from '../sweep/sweep-frequencies.js';
import type { SweepJob } from '../sweep/sweep-job.js';
import { digestOf, removeStores, SweepStore } from '../sweep/sweep-store.js';
import { bodyFrom, bodyOptions, type BodyOptions } from './body-options.js';
import {
  checked,
  firstGiven,
  memoryOption,
  numberOption,
  threadsOption,
  valueOption,
  type ResourceOptions,
} from './options.js';
import { openOutput } from './output.js';
import {
  questionFiles,
  questionFrom,
  questionOptions,
  type QuestionOptions,
} from './question-options.js';
import { settingsFrom, settingsOptions, type SettingsOptions } from './settings-options.js';
import { printError, printNote, printWarnings } from './terminal.js';
import { withEngine } from './with-engine.js';

interface SweepOptions
  extends
    BodyOptions,
    Omit<SettingsOptions, 'frequency' | 'wavenumber'>,
    QuestionOptions,
    ResourceOptions,
    SlurmOptions {
  frequency?: number[];
  wavenumber?: number[];
  output?: string;
  slurm?: boolean;
}

function rangeOptions(): Option[] {
  return [
    valueOption(
      '--frequency <range>',
      'such as 38kHz,120kHz or 12kHz:400kHz:2kHz',
      frequencyRangeText,
    ),
    valueOption(
      '--wavenumber <range>',
      'in rad/m, in place of --frequency',
      wavenumberRangeText,
    ).conflicts('frequency'),
  ];
}

function slurmOptions(): Option[] {
  const error = 'The retries must be a whole number from 0 to 10.';
  return [
    new Option('--partition <name>', 'the Slurm partition'),
    new Option('--account <name>', 'the Slurm account to charge'),
    numberOption(
      '--retries <count>',
      'times to resubmit a failed task, with more memory and time',
      z.int({ error }).min(0, { error }).max(10, { error }),
    ).default(2),
  ];
}

export function addSweepCommands(program: Command, signal: AbortSignal): void {
  const command = program
    .command('sweep')
    .description('factor and solve a body at many frequencies, into one CSV')
    .argument('<body>', 'a mesh file, or a shape such as shape:sphere,radius=1')
    .option('-o, --output <file>', 'the CSV file to write (default: standard output)');
  const ranges = rangeOptions();
  for (const option of [
    ...bodyOptions(),
    ...settingsOptions().map((single) => ranges.find(({ long }) => long === single.long) ?? single),
    ...questionOptions(),
    threadsOption(),
    memoryOption(),
    new Option('--slurm', 'run as a Slurm job array; --threads (default: 1) is for each task'),
    ...slurmOptions(),
  ])
    command.addOption(option);
  command.action(async (source: string, options: SweepOptions) => {
    const flag = firstGiven(command, slurmOptions());
    if (options.slurm) await requireSlurm();
    else if (flag) throw new InputError(`${flag} is for --slurm.`);
    await sweep(source, options, signal);
  });

  program
    .command('sweep-task', { hidden: true })
    .description('what each task of sweep --slurm runs')
    .argument('<folder>')
    .argument('<frequencies...>')
    .addOption(threadsOption())
    .action((folder: string, texts: string[], options: ResourceOptions) => {
      const frequencies = texts.map((text) => checked(frequencyText, text, text));
      return withEngine(options, (engine) =>
        runTask(engine, new SweepStore(folder), frequencies, signal),
      );
    });
}

async function sweep(source: string, options: SweepOptions, signal: AbortSignal): Promise<void> {
  const { settings, frequencies } = rangeFrom(options);
  const question = questionFrom(options);
  const output = openSweepOutput(source, options);
  const warnings = new Map<number, string[]>();
  try {
    const body = await withEngine({ threads: 1 }, (engine) =>
      bodyFrom(engine, source, options, signal),
    );
    const job = { body, settings, question };
    const folder = folderFor(job, options.output);
    const request = {
      ...job,
      frequencies,
      folder,
      signal,
      threads: options.threads,
      memoryLimit: options.memory,
      onAnswer(frequency, result) {
        warnings.set(frequency, result.warnings);
        printNote(
          `${formatFrequency(frequency)} done (${warnings.size} of ${frequencies.length}), ${checkText(result.check)}`,
        );
      },
    } satisfies SweepRequest;
    await (options.slurm ? followOnSlurm(request, options) : sweepFrequencies(request)).catch(
      (error: unknown) => {
        if (warnings.size > 0) printNote(`Run the same command again to resume from ${folder}`);
        throw error;
      },
    );
    await output.write(SweepStore.within(folder, job).mergedCsv(frequencies), signal);
    removeStores(folder);
  } finally {
    output.discard();
    printWarnings(frequencies.flatMap((frequency) => warnings.get(frequency) ?? []));
  }
}

function rangeFrom({ frequency, wavenumber, ...options }: SweepOptions): {
  settings: SweepJob['settings'];
  frequencies: number[];
} {
  const settings = settingsFrom({
    ...options,
    frequency: frequency?.[0],
    wavenumber: wavenumber?.[0],
  });
  const { soundSpeed } = settings.medium;
  const converted = (wavenumber ?? []).map((value) => (value * soundSpeed) / (2 * Math.PI));
  return { settings, frequencies: frequency ?? [...new Set(converted)] };
}

function openSweepOutput(source: string, options: SweepOptions): TextOutput {
  if (isProjectFile(source))
    throw new InputError(`${source} is a project; sweep takes a mesh file or a shape.`);
  const { output, boundary: boundaries = [] } = options;
  const tables = boundaries.flatMap(({ boundary }) =>
    typeof boundary === 'object' && 'file' in boundary ? boundary.file : [],
  );
  if (output && extname(output).toLowerCase() === '.vtu')
    throw new InputError(`Cannot write ${output}: a sweep is written as CSV.`);
  return openOutput([source, ...tables, ...questionFiles(options)], output);
}

/** Beside the output; for a stream, in the working folder, which other sweeps may share. */
function folderFor(job: SweepJob, output?: string): string {
  const isFile = output !== undefined && resolveDestination(output).kind === 'file';
  return `${isFile ? output : `echolu-sweep-${digestOf(job)}`}.partial`;
}

async function followOnSlurm(
  request: SweepRequest & { folder: string },
  { partition, account, retries }: SlurmOptions,
): Promise<void> {
  let shown = '';
  try {
    await sweepOnSlurm({
      ...request,
      partition,
      account,
      retries,
      onSubmit(job, { tasks, mebibytes, minutes }, resubmissions) {
        const verb = resubmissions ? `Resubmitted (${resubmissions} of ${retries})` : 'Submitted';
        const count = tasks.length === 1 ? '1 task' : `${tasks.length} tasks`;
        const memory = formatBytes(mebibytes * 2 ** 20);
        printNote(`${verb} as Slurm job ${job}: ${count} of ${memory} and ${minutes} min`);
      },
      onQueue(tasks) {
        const waiting = tasks.filter(({ isPending }) => isPending);
        const reasons = new Set(waiting.map(({ reason }) => reason));
        reasons.delete('None');
        const why = reasons.size > 0 ? ` (${[...reasons].join(', ')})` : '';
        const line = `Slurm: ${tasks.length - waiting.length} running, ${waiting.length} waiting${why}`;
        if (tasks.length > 0 && line !== shown) printNote(line);
        shown = line;
      },
    });
  } catch (error) {
    // After Ctrl-C no other error is shown.
    if (error instanceof TasksLeftRunning && request.signal?.aborted) printError(error.message);
    throw error;
  }
}
