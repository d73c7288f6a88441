import { Option, type Command } from 'commander';
import { InputError } from '../../../common/input-error.js';
import { isProjectFile } from '../../../solver/storage/project-reader.js';
import {
  bandRangeText,
  bandsText,
  frequencyRangeText,
  risingSet,
  wavenumberRangeText,
} from '../../contract/frequency-range.js';
import type { StudyRequest } from '../../contract/study.js';
import { frequencyText } from '../../contract/values.js';
import { guarded, type FileGuard } from '../../files/guard.js';
import { FolderStore } from '../../study/response/folder-store.js';
import { runTask } from '../../study/slurm/slurm-task.js';
import { outputOf } from '../../study/document.js';
import { bodyOptions, sourceFrom, type BodyOptions } from './body-options.js';
import { conventionFor } from './convention-option.js';
import { checkDryRun, dryRunOptions } from './dry-run.js';
import { asGiven } from './given-settings.js';
import {
  checked,
  memoryOption,
  resourcesOf,
  saveStudyOption,
  threadsOption,
  valueOption,
  type ResourceOptions,
} from './options.js';
import { questionFrom, questionOptions, type QuestionOptions } from './question-options.js';
import { runDocument, type RunningOptions } from './run-document.js';
import { settingsFrom, settingsOptions, type SettingsOptions } from './settings-options.js';
import { checkSlurmOptions, slurmOptions } from './slurm-options.js';
import { withEngine } from '../../study/with-engine.js';

interface SweepOptions
  extends
    BodyOptions,
    Omit<SettingsOptions, 'frequency' | 'wavenumber'>,
    QuestionOptions,
    RunningOptions,
    Pick<StudyRequest, 'bands' | 'everyFrequency'> {
  frequency?: number[];
  wavenumber?: number[];
  output?: string;
  project?: string;
}

function rangeOptions(): Option[] {
  return [
    valueOption(
      '--frequency <range>',
      'such as 38kHz,120kHz, 12kHz:400kHz:2kHz, 20:20kHz:1/12oct or 20:20kHz:200log',
      frequencyRangeText,
    ).conflicts('pulse'),
    valueOption(
      '--wavenumber <range>',
      'in rad/m, in place of --frequency',
      wavenumberRangeText,
    ).conflicts(['frequency', 'pulse']),
  ];
}

export function addSweepCommands(program: Command, signal: AbortSignal): void {
  const command = program
    .command('sweep')
    .description('compute the response of a body over many frequencies')
    .argument('<body>', 'a mesh file, or a shape such as shape:sphere,radius=1')
    .argument('[others...]', 'further mesh files of the same body')
    .option(
      '-o, --output <file>',
      'CSV, NAME.frd, NAME.zma or NAME.sofa (default: standard output)',
    );
  const ranges = rangeOptions();
  for (const option of [
    ...bodyOptions(),
    ...settingsOptions().map((single) => ranges.find(({ long }) => long === single.long) ?? single),
    valueOption(
      '--bands <fraction>',
      'give energy means over bands, such as 1/3 of an octave',
      bandsText,
    ),
    new Option('--every-frequency', 'factor at each frequency, and never interpolate'),
    ...questionOptions(),
    new Option('--project <file>', 'keep the response here, to extend it or to open it in the app'),
    saveStudyOption(),
    ...dryRunOptions(),
    threadsOption(),
    memoryOption(),
    ...slurmOptions(),
  ])
    command.addOption(option);
  let range: string | undefined;
  command.on('option:frequency', (text: string) => (range = text));
  command.action(async (source: string, others: string[], options: SweepOptions) => {
    await checkSlurmOptions(command);
    checkDryRun(options);
    const frequency =
      options.bands && range
        ? checked(bandRangeText, range, `--frequency ${range}`)
        : options.frequency;
    const convention = conventionFor(command, options.project);
    await guarded((guard) =>
      sweep(source, { ...options, others, frequency, convention }, guard, signal),
    );
  });

  program
    .command('sweep-task', { hidden: true })
    .description('what each task of --slurm runs')
    .argument('<folder>')
    .argument('<frequencies...>')
    .addOption(threadsOption())
    .addOption(memoryOption())
    .action((folder: string, texts: string[], options: ResourceOptions) => {
      const frequencies = texts.map((text) => checked(frequencyText, text, text));
      return withEngine(resourcesOf(options), (engine) =>
        runTask(engine, new FolderStore(folder), frequencies, signal),
      );
    });
}

async function sweep(
  source: string,
  options: SweepOptions,
  guard: FileGuard,
  signal: AbortSignal,
): Promise<void> {
  const { frequency, wavenumber, bands, everyFrequency, project, output, convention } = options;
  if (!(frequency ?? wavenumber ?? options.pulse ?? options.velocities))
    throw new InputError('Give --frequency or --wavenumber.');
  const settings = settingsFrom({ ...options, frequency: 1, wavenumber: undefined });
  const frequencies = wavenumber
    ? risingSet(wavenumber.map((value) => (value * settings.medium.soundSpeed) / (2 * Math.PI)))
    : frequency;
  const outputs = [outputOf(await questionFrom(options), output, { frequencies, bands })];
  if (isProjectFile(source))
    throw new InputError(`${source} is a project; sweep takes a mesh file or a shape.`);
  await withEngine(resourcesOf(options), async (engine) => {
    const document = {
      project,
      convention,
      frequencies,
      bands,
      everyFrequency,
      body: await sourceFrom(engine, source, options, signal),
      settings: asGiven(settings, options),
      outputs,
    };
    await runDocument(engine, document, guard, options, signal);
  });
}
