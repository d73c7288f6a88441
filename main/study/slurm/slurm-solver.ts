import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { formatFrequency } from '../../contract/format.js';
import { writeExport } from '../../files/write-export.js';
import { arrayOptions, batchScript, logPath, planArray, type JobArray } from './slurm-array.js';
import { cancel, mostArrayTasks, queuedTasks, submit, type QueuedTask } from './slurm-client.js';
import { throwIfRefused, writeJob } from './slurm-task.js';
import type { PartialResults } from '../partial-results.js';
import type { StudyRequest } from '../../contract/study.js';
import {
  isSingleUse,
  naming,
  type FrameJob,
  type FrameSolver,
  type FrequencyForecast,
} from '../response/frames.js';
import { InputError } from '../../../common/input-error.js';
import { partitionLimits, requireWithin } from './partition-limits.js';
import { withEngine } from '../with-engine.js';

/** Polls slow down with the age of the wait, to spare a controller that many people share. */
const pollMilliseconds = { least: 500, most: 30_000, shareOfWait: 0.05 };
const MOST_FAILED_POLLS = 10;
/** A shared file system may show a task's file a moment after the task has ended. */
const SETTLE_MILLISECONDS = 1000;

/** The reasons for waiting that name a limit on one job, which no wait can lift. */
const NEVER_STARTS =
  /^(?:Partition(?:TimeLimit|NodeLimit|Config)|BadConstraints|MaxMemPerLimit|(?:QOS|Assoc)Max\w*Per(?:Job|Node)\w*)$/;

export interface SlurmOptions {
  partition?: string;
  account?: string;
  /** Times that a failed task is submitted again. */
  retries: number;
}

export interface SlurmRequest
  extends FrameJob, Pick<StudyRequest, 'frequencies' | 'bands' | 'everyFrequency'>, SlurmOptions {
  /** On a file system that the nodes share. */
  store: PartialResults;
  /** Both are those of one task. */
  threads?: number;
  memoryLimit?: number;
  signal?: AbortSignal;
  onSubmit: (job: string, array: JobArray, resubmissions: number) => void;
  onQueue: (tasks: QueuedTask[]) => void;
}

/** Solves the frequencies as a job array. */
export async function solveOnSlurm(
  request: SlurmRequest,
  ...[frequencies, onFrame]: Parameters<FrameSolver>
): Promise<void> {
  const { store, signal, retries, threads = 1, partition, account } = request;
  // By this name a rerun finds the tasks of a run that was killed, and waits for them.
  // A run over another range has tasks of its own, which this one must not cancel.
  const range = JSON.stringify([
    store.path,
    request.frequencies,
    request.bands,
    request.everyFrequency,
  ]);
  const name = `echolu-${createHash('sha256').update(range).digest('hex').slice(0, 12)}`;
  let missing = frequencies;
  const limits = await partitionLimits(partition);
  const memoryLimit = Math.min(request.memoryLimit ?? Infinity, limits.bytes);
  const forecasts = await forecastForNodes({ ...request, memoryLimit }, missing, threads);
  requireWithin(limits, threads, forecasts);
  writeJob(store, request, frequencies);
  const script = join(store.path, `${name}.sh`);
  store.claim(script);

  const collect = (): void => {
    missing = missing.filter((frequency) => {
      const frame = store.read(frequency);
      if (frame) onFrame(frequency, frame);
      return !frame;
    });
    throwIfRefused(store, missing);
  };
  const watch = async (tasks: QueuedTask[]): Promise<void> => {
    const startedAt = performance.now();
    let failures = 0;
    while (tasks.length > 0 && missing.length > 0) {
      const { least, most, shareOfWait } = pollMilliseconds;
      const wait = Math.max(least * 2 ** failures, shareOfWait * (performance.now() - startedAt));
      await setTimeout(Math.min(wait, most), undefined, { signal });
      try {
        tasks = await queuedTasks(name);
        failures = 0;
        request.onQueue(tasks);
      } catch (error) {
        if (++failures === MOST_FAILED_POLLS) throw error;
      }
      collect();
      const stuck = tasks.find(({ isPending, reason }) => isPending && NEVER_STARTS.test(reason));
      if (stuck)
        throw new InputError(
          `Slurm will never start the tasks, for the reason ${stuck.reason}. Ask for less memory or fewer threads, or choose another partition or account.`,
        );
    }
  };

  const earlier = await queuedTasks(name);
  try {
    collect();
    await watch(earlier);
    const mostTasks = await mostArrayTasks();
    for (let round = 0; missing.length > 0; round++) {
      signal?.throwIfAborted();
      const wanted = new Set(missing);
      const remaining = forecasts.filter(({ frequency }) => wanted.has(frequency));
      const array = planArray(remaining, mostTasks, round, memoryLimit, limits.minutes);
      writeExport(script, Buffer.from(batchScript(array, store.path, threads, memoryLimit)));
      const options = [
        ...arrayOptions(array, store.path),
        `--job-name=${name}`,
        `--cpus-per-task=${threads}`,
        ...(partition === undefined ? [] : [`--partition=${partition}`]),
        ...(account === undefined ? [] : [`--account=${account}`]),
      ];
      const job = await submit(options, script);
      request.onSubmit(job, array, round);
      await watch(array.tasks.map(() => ({ isPending: true, reason: 'None' })));
      if (missing.length > 0) await setTimeout(SETTLE_MILLISECONDS, undefined, { signal });
      collect();
      if (missing.length > 0 && round === retries) {
        const task = array.tasks.findIndex((share) => share.includes(missing[0]));
        throw gaveUp(missing, round + 1, logPath(store.path, job, task));
      }
    }
  } catch (error) {
    await cancel(name).catch((cause: unknown) => {
      throw new TasksLeftRunning(`Tasks may still be running: run scancel --name=${name}`, {
        cause,
      });
    });
    throw error;
  }
}

export class TasksLeftRunning extends Error {}

/** The memory of the machine that submits says nothing of the nodes'. */
function forecastForNodes(
  request: SlurmRequest,
  frequencies: number[],
  threads: number,
): Promise<FrequencyForecast[]> {
  const resources = {
    threads,
    memoryLimit: Math.min(request.memoryLimit ?? Infinity, Number.MAX_SAFE_INTEGER),
  };
  return withEngine({ threads: 1 }, async (engine) => {
    const forecasts = [];
    // The highest is the likeliest to be refused.
    for (const frequency of frequencies.toReversed()) {
      const settings = { ...request.settings, frequency };
      const { forecast } = await naming(frequency, () =>
        engine.forecast(request.body, settings, {
          ...resources,
          signal: request.signal,
          isSingleUse: isSingleUse(request),
        }),
      );
      forecasts.unshift({ ...forecast, frequency });
    }
    return forecasts;
  });
}

function gaveUp([first, ...others]: number[], attempts: number, log: string): Error {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  const times = attempts === 1 ? 'once' : `${attempts} times`;
  return new Error(
    `${formatFrequency(first)}${more} failed ${times} on Slurm. The finished frequencies are kept for a rerun. See ${log}`,
  );
}
