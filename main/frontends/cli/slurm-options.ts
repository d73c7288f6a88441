import { Option, type Command } from 'commander';
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import { formatBytes } from '../../contract/format.js';
import type { FrameSolver } from '../../study/response/frames.js';
import { requireSlurm } from '../../study/slurm/slurm-client.js';
import {
  solveOnSlurm,
  TasksLeftRunning,
  type SlurmRequest,
} from '../../study/slurm/slurm-solver.js';
import { firstGiven, numberOption } from './options.js';
import { printError, printNote } from './terminal.js';

export function slurmOptions(): Option[] {
  const error = 'The retries must be a whole number from 0 to 10.';
  return [
    new Option('--slurm', 'run as Slurm job arrays; --threads (default: 1) is for each task'),
    new Option('--partition <name>', 'the Slurm partition'),
    new Option('--account <name>', 'the Slurm account to charge'),
    numberOption(
      '--retries <count>',
      'times to resubmit a failed task, with more memory and time',
      z.int({ error }).min(0, { error }).max(10, { error }),
    ).default(2),
  ];
}

export async function checkSlurmOptions(command: Command): Promise<void> {
  const flag = firstGiven(command, slurmOptions());
  if (flag === '--slurm') await requireSlurm();
  else if (flag) throw new InputError(`${flag} is for --slurm.`);
}

/** Tells of each submission and of the queue as it changes. */
export function slurmSolver(request: Omit<SlurmRequest, 'onSubmit' | 'onQueue'>): FrameSolver {
  let shown = '';
  const telling: SlurmRequest = {
    ...request,
    onSubmit(job, { tasks, mebibytes, minutes }, resubmissions) {
      const verb = resubmissions
        ? `Resubmitted (${resubmissions} of ${request.retries})`
        : 'Submitted';
      const count = tasks.length === 1 ? '1 task' : `${tasks.length} tasks`;
      printNote(
        `${verb} as Slurm job ${job}: ${count} of ${formatBytes(mebibytes * 2 ** 20)} and ${minutes} min`,
      );
    },
    onQueue(tasks) {
      const waiting = tasks.filter(({ isPending }) => isPending);
      const reasons = new Set(waiting.map(({ reason }) => reason));
      reasons.delete('None');
      const why = reasons.size > 0 ? ` (${[...reasons].join(', ')})` : '';
      const line = `Slurm: ${tasks.length - waiting.length} running, ${waiting.length} waiting${why}`;
      if (tasks.length > 0 && line !== shown) printNote(line);
      shown = line;
    },
  };
  return (frequencies, onFrame) =>
    solveOnSlurm(telling, frequencies, onFrame).catch((error: unknown) => {
      // After Ctrl-C no other error is shown.
      if (error instanceof TasksLeftRunning && request.signal?.aborted) printError(error.message);
      throw error;
    });
}
