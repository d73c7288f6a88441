import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../common/input-error.js';
import { checkText } from '../contract/check.js';
import type { Question } from '../contract/question.js';
import { answerCsv } from '../results/answer-csv.js';
import { answerVtu } from '../results/answer-vtu.js';
import { answer, type Answer } from '../results/answer.js';
import { conventionOption } from './convention-option.js';
import { jsonOption, memoryOption, threadsOption, type ResourceOptions } from './options.js';
import { openOutput } from './output.js';
import { withProgress } from './progress-display.js';
import {
  questionFiles,
  questionFrom,
  questionOptions,
  type QuestionOptions,
} from './question-options.js';
import { accuracyOption } from './settings-options.js';
import { printNote, printWarnings } from './terminal.js';
import { withProject } from './with-engine.js';

interface SolveOptions extends QuestionOptions, ResourceOptions {
  output?: string;
  json?: boolean;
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
    .action((path: string, options: SolveOptions) => solve(path, options, signal));
}

async function solve(path: string, options: SolveOptions, signal: AbortSignal): Promise<void> {
  const question = questionFrom(options);
  const format = formatFor(question, options);
  const output = openOutput([path, ...questionFiles(options)], options.output);
  try {
    await withProject(path, options, async (factorization) => {
      const result = await withProgress((onProgress) =>
        answer(factorization, question, { signal, onProgress }),
      );
      try {
        await output.write(format(result), signal);
      } finally {
        // Last, so that the rows cannot scroll them away; and even if the reader stops early.
        printNote(`The answer is ${checkText(result.check)}.`);
        printWarnings(result.warnings);
      }
    });
  } finally {
    output.discard();
  }
}

function formatFor(
  { result: { kind } }: Question,
  { output = '', json }: SolveOptions,
): (result: Answer) => Iterable<string> {
  if (json && kind !== 'totals') throw new InputError('Only --totals can be printed as --json.');
  if (extname(output).toLowerCase() === '.vtu') {
    if (kind !== 'farField' && kind !== 'totals') return answerVtu;
    throw new InputError(`Cannot write ${output}: VTU is for --points, --slice or --surface.`);
  }
  return json ? (result) => [`${JSON.stringify(result, null, 2)}\n`] : answerCsv;
}
