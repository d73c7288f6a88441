import type { Command } from 'commander';
import { InputError } from '../../../common/input-error.js';
import { AtomicFile } from '../../../solver/storage/atomic-file.js';
import { guarded } from '../../files/guard.js';
import { readStudyFile, studyJsonSchema } from '../../study/study-file.js';
import { checkDryRun, dryRunOptions } from './dry-run.js';
import { memoryOption, resourcesOf, threadsOption } from './options.js';
import { runDocument, type RunningOptions } from './run-document.js';
import { checkSlurmOptions, slurmOptions } from './slurm-options.js';
import { holdWarning, printJson } from './terminal.js';
import { withEngine } from '../../study/with-engine.js';

export function addRunCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('run')
    .description('run a study file, and write the outputs that it names')
    .argument('[study]', 'a TOML file, such as --save-study writes')
    .option('--schema', 'print the JSON Schema of a study file, and stop');
  for (const option of [...dryRunOptions(), threadsOption(), memoryOption(), ...slurmOptions()])
    command.addOption(option);
  command.action(
    async (path: string | undefined, options: RunningOptions & { schema?: boolean }) => {
      if (options.schema) return printJson(studyJsonSchema(), signal);
      if (path === undefined) throw new InputError('Give the study file to run.');
      await checkSlurmOptions(command);
      checkDryRun(options);
      return guarded(async (guard) => {
        const document = await readStudyFile(path);
        if (!document.body && (options.slurm ?? options.dryRun))
          throw new InputError(
            `${options.slurm ? '--slurm' : '--dry-run'} is for a study with a body to factor.`,
          );
        // A response is kept, so that it can be extended.
        const isResponse = document.body && document.frequencies?.length !== 1;
        const project = document.project ?? (isResponse ? projectBeside(path) : undefined);
        await withEngine(resourcesOf(options), (engine) =>
          runDocument(engine, { ...document, project }, guard, options, signal),
        );
      });
    },
  );
}

/** A study may lie where nothing can be written, and still send its results elsewhere. */
function projectBeside(study: string): string | undefined {
  const project = `${study.replace(/\.toml$/i, '')}.echolu`;
  try {
    AtomicFile.create(project).discard();
    return project;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    holdWarning(`${error.message} The response is not kept.`);
    return undefined;
  }
}
