import type { Command } from 'commander';
import { InputError } from '../../../common/input-error.js';
import { isProjectFile } from '../../../solver/storage/project-reader.js';
import { backupNote } from '../../study/backup.js';
import { guarded, type FileGuard } from '../../files/guard.js';
import { openStudy } from '../../study/document.js';
import { reserveFiles, saveStudy } from '../../study/outputs.js';
import { runStudy } from '../../study/run.js';
import { bodyOptions, sourceFrom, type BodyOptions } from './body-options.js';
import { describeForecast, describeJob, describeNotes, describeSummary } from './describe.js';
import { asGiven } from './given-settings.js';
import { formatTable } from '../../contract/format.js';
import { THIS_RELEASE } from '../../contract/made-by.js';
import {
  jsonOption,
  memoryOption,
  resourcesOf,
  saveStudyOption,
  threadsOption,
  type ResourceOptions,
} from './options.js';
import { withProgress } from './progress-display.js';
import { settingsFrom, settingsOptions, type SettingsOptions } from './settings-options.js';
import { printJson, printLines, printNote, printWarnings } from './terminal.js';
import { withEngine } from '../../study/with-engine.js';

interface FactorOptions extends BodyOptions, SettingsOptions, ResourceOptions {
  output?: string;
  json?: boolean;
  dryRun?: boolean;
  saveStudy?: string;
}

export function addFactorCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('factor')
    .description('factor a body at one frequency, and save it as a project')
    .argument('<body>', 'a mesh file, or a shape such as shape:sphere,radius=1')
    .argument('[others...]', 'further mesh files of the same body')
    .option('-o, --output <project>', 'the project file to write, NAME.echolu');
  for (const option of [...bodyOptions(), ...settingsOptions()]) command.addOption(option);
  command
    .addOption(threadsOption())
    .addOption(memoryOption())
    .option('--dry-run', 'forecast the unknowns, memory and time, and stop')
    .addOption(jsonOption())
    .addOption(saveStudyOption())
    .action((source: string, others: string[], options: FactorOptions) =>
      guarded((guard) => factor(source, { ...options, others }, guard, signal)),
    );
}

async function factor(
  source: string,
  options: FactorOptions,
  guard: FileGuard,
  signal: AbortSignal,
): Promise<void> {
  const settings = settingsFrom(options);
  if (isProjectFile(source)) {
    throw new InputError(`${source} is a project; factor takes a mesh file or a shape.`);
  }
  // A dry run needs no output, but checks one that it is given, as the real run would.
  const { output: project, convention } = options;
  if (project === undefined && !options.dryRun)
    throw new InputError('Give the project file to write, as -o NAME.echolu.');
  await withEngine(resourcesOf(options), async (engine) => {
    const document = {
      project,
      convention,
      frequencies: [settings.frequency],
      body: await sourceFrom(engine, source, options, signal),
      settings: asGiven(settings, options),
      outputs: [],
    };
    reserveFiles(guard, document);
    if (options.saveStudy !== undefined) guard.reserve(options.saveStudy, 'toml');
    const { study } = await openStudy(document, engine, signal);
    const { body } = study;
    const byRegion = { ...settings, ...study.settings };
    const jobForecast = await engine.forecast(body, byRegion, { signal });
    guard.check();
    await saveStudy(guard, document, options.saveStudy);
    const plan = formatTable([...describeJob(body, byRegion), ...describeForecast(jobForecast)]);
    const job = { settings: byRegion, body: body.report };
    if (options.dryRun || project === undefined) {
      if (options.json) await printJson({ ...jobForecast, ...job }, signal);
      else await printLines(plan, signal);
      printWarnings(jobForecast.warnings);
      return;
    }

    plan.forEach(printNote);
    printWarnings(jobForecast.warnings);
    printNote('');
    const { saved } = await withProgress((onProgress) =>
      runStudy(study, { engine, project, convention, jobForecast, signal, onProgress }),
    );
    if (!saved) return;
    const { summary, backup } = saved;
    if (backup) printNote(backupNote(project, backup));
    const rows = [
      ...describeSummary(summary),
      ...describeNotes(summary.notes.slice(jobForecast.notes.length)),
      ['Saved', project],
    ];
    try {
      if (options.json)
        await printJson({ ...summary, ...job, madeBy: THIS_RELEASE, convention, backup }, signal);
      else await printLines(['', ...formatTable(rows)], signal);
    } finally {
      printWarnings(summary.warnings);
    }
  });
}
