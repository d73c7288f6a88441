import { Piscina } from 'piscina';
import { InputError, messageOf } from '../../common/input-error.js';
import { errorCode } from '../../common/file-errors.js';
import type { TaskName, TaskReply, TaskRequest, TaskResult, Tasks } from '../../workers/tasks.js';
import { distributedFile } from '../../native/distributed-file.js';

/** The worker threads, which start on first use. */
export class Pool {
  private piscina?: Piscina<TaskRequest, TaskReply>;

  constructor(readonly threads: number) {}

  run<Name extends TaskName>(
    name: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<TaskResult<Name>> {
    return this.runAbortable(undefined, name, ...parameters);
  }

  /** Aborting ends the thread, so this is only for tasks that make no native object. */
  async runAbortable<Name extends TaskName>(
    signal: AbortSignal | undefined,
    name: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<TaskResult<Name>> {
    this.piscina ??= startThreads(this.threads);
    const reply = await this.piscina
      .run({ name, parameters }, { signal })
      .catch((error: unknown) => {
        signal?.throwIfAborted();
        throw workerDeath(error);
      });
    if ('result' in reply) return reply.result as TaskResult<Name>;
    const { failure } = reply;
    if (failure.name === 'InputError') throw new InputError(failure.message, failure.remedy);
    throw Object.assign(new Error(), failure);
  }

  async close(): Promise<void> {
    const { piscina } = this;
    this.piscina = undefined;
    await piscina?.close();
  }
}

function startThreads(count: number): Piscina<TaskRequest, TaskReply> {
  const piscina = new Piscina<TaskRequest, TaskReply>({
    filename: distributedFile('worker.cjs'),
    minThreads: count,
    maxThreads: count,
    // LAPACK's recursive LU overflows the default 4 MB.
    resourceLimits: { stackSizeMb: 64 },
  });
  // An idle thread that dies is replaced, and has cost no job anything.
  piscina.on('error', () => undefined);
  return piscina;
}

/** A task's own failure comes back as a reply, so a rejection means that its thread has gone. */
function workerDeath(cause: unknown): Error {
  const reason =
    errorCode(cause) === 'ERR_WORKER_OUT_OF_MEMORY'
      ? 'ran out of memory'
      : `stopped unexpectedly (${messageOf(cause)})`;
  return new Error(`A worker thread ${reason}, so the job did not finish.`, { cause });
}
