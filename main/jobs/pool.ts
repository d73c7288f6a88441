import { Piscina } from 'piscina';
import { InputError } from '../../solver/input-error.js';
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

  /** Aborting ends the thread, so this is only for tasks that never enter the addon. */
  async runAbortable<Name extends TaskName>(
    signal: AbortSignal | undefined,
    name: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<TaskResult<Name>> {
    this.piscina ??= new Piscina({
      filename: distributedFile('worker.js'),
      minThreads: this.threads,
      maxThreads: this.threads,
      // LAPACK's recursive LU overflows the default 4 MB.
      resourceLimits: { stackSizeMb: 64 },
    });
    const reply = await this.piscina.run({ name, parameters }, { signal });
    if ('result' in reply) return reply.result as TaskResult<Name>;
    const { failure } = reply;
    if (failure.name === 'InputError') throw new InputError(failure.message);
    throw Object.assign(new Error(), failure);
  }

  async close(): Promise<void> {
    const { piscina } = this;
    this.piscina = undefined;
    await piscina?.close();
  }
}
