import type { Command } from 'commander';
import { InputError } from '../../common/input-error.js';
import { readStudyFile, studyJsonSchema } from '../study/study-file.js';
import { memoryOption, threadsOption } from './options.js';
import { runDocument, type RunningOptions } from './run-document.js';
import { checkSlurmOptions, slurmOptions } from './slurm-options.js';
import { printJson } from './terminal.js';
import { withEngine } from './with-engine.js';

export function addRunCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('run')
    .description('run a study file, and write the outputs that it names')
    .argument('[study]', 'a TOML file, such as --save-study writes')
    .option('--schema', 'print the JSON Schema of a study file, and stop');
  for (const option of [threadsOption(), memoryOption(), ...slurmOptions()])
    command.addOption(option);
  command.action(
    async (path: string | undefined, options: RunningOptions & { schema?: boolean }) => {
      if (options.schema) return printJson(studyJsonSchema(), signal);
      if (path === undefined) throw new InputError('Give the study file to run.');
      await checkSlurmOptions(command);
      const document = await readStudyFile(path);
      if (options.slurm && !document.body)
        throw new InputError('--slurm is for a study with a body to factor.');
      // A response is always kept, so that it can be extended.
      const isResponse = document.body && document.frequencies?.length !== 1;
      const project =
        document.project ?? (isResponse ? `${path.replace(/\.toml$/i, '')}.echolu` : undefined);
      const inputs = [path, document.body?.source ?? path, ...(document.body?.others ?? [])];
      return withEngine(options, (engine) =>
        runDocument(engine, { ...document, project }, inputs, options, signal),
      );
    },
  );
}
