import type { Command } from 'commander';
import { InputError } from '../../common/input-error.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { backupNote, keepAppWork } from '../backup.js';
import { bodyFrom, bodyOptions, type BodyOptions } from './body-options.js';
import { describeForecast, describeJob, describeNotes, describeSummary } from './describe.js';
import { formatTable } from '../contract/format.js';
import { stopIfInterrupted } from './interruption.js';
import {
  jsonOption,
  memoryOption,
  requireOtherFile,
  threadsOption,
  type ResourceOptions,
} from './options.js';
import { withProgress } from './progress-display.js';
import { settingsFrom, settingsOptions, type SettingsOptions } from './settings-options.js';
import { printJson, printLines, printNote, printWarnings } from './terminal.js';
import { withEngine } from './with-engine.js';

interface FactorOptions extends BodyOptions, SettingsOptions, ResourceOptions {
  output?: string;
  json?: boolean;
  dryRun?: boolean;
}

export function addFactorCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('factor')
    .description('factor a body at one frequency, and save it as a project')
    .argument('<body>', 'a mesh file, or a shape such as shape:sphere,radius=1')
    .option('-o, --output <project>', 'the project file to write, NAME.echolu');
  for (const option of [...bodyOptions(), ...settingsOptions()]) command.addOption(option);
  command
    .addOption(threadsOption())
    .addOption(memoryOption())
    .option('--dry-run', 'forecast the unknowns, memory and time, and stop')
    .addOption(jsonOption())
    .action((source: string, options: FactorOptions) => factor(source, options, signal));
}

async function factor(source: string, options: FactorOptions, signal: AbortSignal): Promise<void> {
  const settings = settingsFrom(options);
  if (isProjectFile(source)) {
    throw new InputError(`${source} is a project; factor takes a mesh file or a shape.`);
  }
  const writer = createProject(source, options);
  try {
    await withEngine(options, async (engine) => {
      const body = await bodyFrom(engine, source, options, signal);
      const forecast = await engine.forecast(body, settings, { signal });
      const plan = formatTable([...describeJob(body, settings), ...describeForecast(forecast)]);

      if (options.dryRun || !writer) {
        if (options.json) await printJson({ ...forecast, settings, body: body.report }, signal);
        else await printLines(plan, signal);
        printWarnings(forecast.warnings);
        return;
      }

      const { output = '' } = options;
      plan.forEach(printNote);
      printWarnings(forecast.warnings);
      printNote('');
      const summary = await withProgress((onProgress) =>
        engine.factorInto(writer, body, settings, { signal, onProgress, outlook: forecast }),
      );
      await stopIfInterrupted(signal);
      const backup = keepAppWork(output);
      writer.commit();
      if (backup) printNote(backupNote(output, backup));
      try {
        if (options.json)
          await printJson({ ...summary, settings, body: body.report, backup }, signal);
        else
          await printLines(
            [
              '',
              ...formatTable([
                ...describeSummary(summary),
                ...describeNotes(summary.notes.slice(forecast.notes.length)),
                ['Saved', output],
              ]),
            ],
            signal,
          );
      } finally {
        printWarnings(summary.warnings);
      }
    });
  } finally {
    writer?.discard();
  }
}

/** A dry run needs no output, but checks one that it is given, as the real run would. */
function createProject(
  source: string,
  { output, dryRun }: FactorOptions,
): ProjectWriter | undefined {
  if (output === undefined) {
    if (dryRun) return undefined;
    throw new InputError('Give the project file to write, as -o NAME.echolu.');
  }
  requireOtherFile(source, output);
  return ProjectWriter.create(output);
}
