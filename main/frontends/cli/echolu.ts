import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { messageOf, remedyOf } from '../../../common/input-error.js';
import { errorCode } from '../../../common/file-errors.js';
import { addExportCommand } from './export.js';
import { addFactorCommand } from './factor.js';
import { addInspectCommand } from './inspect.js';
import { Interruption, watchForInterruption } from './interruption.js';
import { withOption } from './remedy-text.js';
import { addRunCommand } from './run.js';
import { addServeCommand } from './serve.js';
import { addSolveCommand } from './solve.js';
import { addSweepCommands } from './sweep.js';
import { printHeldWarnings, printError } from './terminal.js';
import { addVerifyCommand } from './verify.js';

const exitStatus = { done: 0, failed: 1, refused: 2 };

function createProgram(signal: AbortSignal): Command {
  const program = new Command('echolu')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      outputError: (message) => {
        printError(message.replace(/^error: /, ''));
      },
    });
  addInspectCommand(program, signal);
  addFactorCommand(program, signal);
  addSolveCommand(program, signal);
  addSweepCommands(program, signal);
  addRunCommand(program, signal);
  addVerifyCommand(program, signal);
  addExportCommand(program, signal);
  addServeCommand(program, signal);
  return program;
}

/** Says what went wrong, where that is still to be said, and returns the exit status. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? exitStatus.done : exitStatus.refused;
  }
  if (error instanceof Interruption) {
    printError(error.message);
    return error.exitStatus;
  }
  // The reader, such as `head`, has all that it wants.
  if (errorCode(error) === 'EPIPE') return exitStatus.done;
  printError(withOption(messageOf(error), remedyOf(error)));
  if (process.env.ECHOLU_DEBUG) console.error(error);
  // By name, because an error loses its class on the way out of a worker thread.
  const isRefusal = error instanceof Error && error.name === 'InputError';
  return isRefusal ? exitStatus.refused : exitStatus.failed;
}

// A job must outlive the reader of its progress lines, and help text may go to a closed pipe.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const signal = watchForInterruption();
try {
  // Left to itself, Commander takes a packaged Electron to have no script among its arguments.
  await createProgram(signal).parseAsync(process.argv, { from: 'node' });
  printHeldWarnings();
} catch (error) {
  process.exitCode = reportFailure(signal.aborted ? signal.reason : error);
}
