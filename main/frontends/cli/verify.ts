import type { Command } from 'commander';
import { describeVerification } from './describe.js';
import { formatTable } from '../../contract/format.js';
import {
  jsonOption,
  memoryOption,
  resourcesOf,
  threadsOption,
  type ResourceOptions,
} from './options.js';
import { withProgress } from './progress-display.js';
import { printJson, printLines, printWarnings } from './terminal.js';
import { withEngine } from '../../study/with-engine.js';

interface VerifyOptions extends ResourceOptions {
  json?: boolean;
}

export function addVerifyCommand(program: Command, signal: AbortSignal): void {
  program
    .command('verify')
    .description('measure the accuracy of a saved project again')
    .argument('<project>', 'a file written by factor')
    .addOption(threadsOption())
    .addOption(memoryOption())
    .addOption(jsonOption())
    .action((path: string, options: VerifyOptions) => verify(path, options, signal));
}

async function verify(path: string, options: VerifyOptions, signal: AbortSignal): Promise<void> {
  const verification = await withEngine(resourcesOf(options), (engine) => {
    const factorization = engine.open(path);
    return withProgress((onProgress) => factorization.verify({ signal, onProgress })).finally(() =>
      factorization.close(),
    );
  });
  try {
    if (options.json) await printJson(verification, signal);
    else await printLines(formatTable(describeVerification(verification)), signal);
  } finally {
    printWarnings(verification.warnings);
  }
}
