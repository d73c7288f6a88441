import { Option, type Command } from 'commander';
import { InputError } from '../../solver/input-error.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import { openTextOutput, type TextOutput } from '../../solver/storage/text-output.js';
import { directionGridSchema, type Direction } from '../contract/directions.js';
import { angleRangeText, directionText } from '../contract/values.js';
import { farFieldCsv } from '../results/far-field-csv.js';
import {
  checked,
  requireOtherFile,
  threadsOption,
  valueOption,
  type ResourceOptions,
} from './options.js';
import { withProgress } from './progress-display.js';
import { printWarnings, standardOutput } from './terminal.js';
import { withProject } from './with-engine.js';

interface SolveOptions extends ResourceOptions {
  output?: string;
  monostatic?: boolean;
  source?: Direction;
  azimuth?: number[];
  elevation: number[];
}

export function addSolveCommand(program: Command, signal: AbortSignal): void {
  program
    .command('solve')
    .description('compute the far field of a saved project, as CSV')
    .argument('<project>', 'a file written by factor')
    .option('-o, --output <file>', 'the CSV file to write (default: standard output)')
    .addOption(new Option('--monostatic', 'put the source at each receiver').conflicts('source'))
    .addOption(
      valueOption(
        '--source <azimuth,elevation>',
        'one plane wave, from this direction in degrees',
        directionText,
      ),
    )
    .addOption(
      valueOption(
        '--azimuth <range>',
        'of the receivers, in degrees: 30, 0,90,180 or START:STOP:STEP',
        angleRangeText,
      ),
    )
    .addOption(
      valueOption('--elevation <range>', 'of the receivers, in degrees', angleRangeText).default(
        [0],
        '0',
      ),
    )
    .addOption(threadsOption())
    .action((path: string, options: SolveOptions) => solve(path, options, signal));
}

async function solve(path: string, options: SolveOptions, signal: AbortSignal): Promise<void> {
  const { source, azimuth, elevation } = options;
  if (!source && !options.monostatic) {
    throw new InputError('Give --monostatic or --source AZIMUTH,ELEVATION.');
  }
  if (!azimuth) throw new InputError('Give the receivers, such as --azimuth 0:359:1.');
  const grid = { azimuths: azimuth, elevations: elevation };
  const receivers = checked(directionGridSchema, grid, '--azimuth and --elevation');

  const output = openOutput(path, options.output);
  try {
    await withProject(path, options, async (factorization) => {
      const amplitudes = await withProgress((onProgress) =>
        factorization.farField({ source, receivers }, { signal, onProgress }),
      );
      const { frequency } = factorization.settings;
      try {
        await output.write(farFieldCsv({ frequency, source, receivers, amplitudes }), signal);
      } finally {
        // Last, so that the rows cannot scroll them away; and even if the reader stops early.
        printWarnings(factorization.summary.warnings);
      }
    });
  } finally {
    output.discard();
  }
}

function openOutput(project: string, path?: string): TextOutput {
  if (path === undefined) return standardOutput;
  requireOtherFile(project, path);
  if (isProjectFile(path)) {
    throw new InputError(`Cannot write ${path}: the CSV would replace a project.`);
  }
  return openTextOutput(path);
}
