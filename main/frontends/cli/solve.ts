import type { Command } from 'commander';
import { InputError } from '../../../common/input-error.js';
import { guarded, type FileGuard } from '../../files/guard.js';
import { outputOf } from '../../study/document.js';
import { conventionFor, conventionOption } from './convention-option.js';
import {
  jsonOption,
  memoryOption,
  resourcesOf,
  saveStudyOption,
  threadsOption,
} from './options.js';
import { questionFrom, questionOptions, type QuestionOptions } from './question-options.js';
import { runDocument, type RunningOptions } from './run-document.js';
import { accuracyOption } from './settings-options.js';
import { withEngine } from '../../study/with-engine.js';

interface SolveOptions extends QuestionOptions, RunningOptions {
  output?: string;
}

export function addSolveCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('solve')
    .description('compute the far field, pressures or totals of a saved project')
    .argument('<project>', 'a file written by factor')
    .option('-o, --output <file>', 'CSV, or NAME.vtu for a field (default: standard output)');
  for (const option of questionOptions()) command.addOption(option);
  command
    .addOption(accuracyOption("the project's").conflicts('unchecked'))
    .addOption(conventionOption())
    .addOption(threadsOption())
    .addOption(memoryOption())
    .addOption(jsonOption())
    .addOption(saveStudyOption())
    .action((path: string, options: SolveOptions) =>
      guarded((guard) =>
        solve(path, { ...options, convention: conventionFor(command, path) }, guard, signal),
      ),
    );
}

async function solve(
  project: string,
  options: SolveOptions,
  guard: FileGuard,
  signal: AbortSignal,
): Promise<void> {
  const question = await questionFrom(options);
  if (options.json && question.result.kind !== 'totals')
    throw new InputError('Only --totals can be printed as --json.');
  const outputs = [outputOf(question, options.output, { frequencies: [1] })];
  const document = { project, convention: options.convention, outputs };
  await withEngine(resourcesOf(options), (engine) =>
    runDocument(engine, document, guard, options, signal),
  );
}
