import { addon, type Team } from '../../native/addon.js';
import type { Phase, Progress } from '../../solver/report.js';
import { sharedArray } from '../../solver/shared-arrays.js';
import type { TaskName, TaskResult, Tasks } from '../../workers/tasks.js';
import type { Pool } from './pool.js';

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const POLL_MILLISECONDS = 50;

/**
 * One piece of work on the pool. Aborting a Piscina task would not stop native code, so a job is
 * cancelled through its team's flag, and never ends while one of its native tasks still runs.
 */
export class Job {
  private constructor(
    private readonly pool: Pool,
    readonly team: Team,
    private readonly options: JobOptions,
  ) {}

  /** Rejects with the signal's reason once that is aborted. */
  static async run<Result>(
    pool: Pool,
    options: JobOptions,
    work: (job: Job) => Promise<Result>,
  ): Promise<Result> {
    const { signal } = options;
    signal?.throwIfAborted();
    // Loading the addon here too keeps its objects alive whatever becomes of the workers.
    const team = addon().createTeam();
    const cancel = (): void => addon().cancel(team);
    signal?.addEventListener('abort', cancel);
    try {
      return await work(new Job(pool, team, options));
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', cancel);
      addon().release(team);
    }
  }

  get threads(): number {
    return this.pool.threads;
  }

  /** Runs a task on one thread. */
  async alone<Name extends TaskName>(
    name: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<TaskResult<Name>> {
    this.options.signal?.throwIfAborted();
    return this.pool.run(name, ...parameters);
  }

  /** For a long task in TypeScript, which polls no flag: cancelling ends its thread. */
  abortable<Name extends TaskName>(
    name: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<TaskResult<Name>> {
    return this.pool.runAbortable(this.options.signal, name, ...parameters);
  }

  /** Runs a task on one thread, while the others share its native loops. */
  async assisted<Name extends TaskName>(
    name: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<TaskResult<Name>> {
    const finished = sharedArray(Int32Array, 1);
    const leader = this.alone(name, ...parameters);
    const assistants = Promise.allSettled(
      Array.from({ length: this.threads - 1 }, () => this.alone('assist', this.team, finished)),
    );
    try {
      return await leader;
    } finally {
      Atomics.store(finished, 0, 1);
      await assistants;
    }
  }

  /** Runs `work` once for each thread. The first failure stops the rest. */
  async onEveryThread(work: () => Promise<void>): Promise<void> {
    const failures: unknown[] = [];
    const guarded = (): Promise<void> =>
      work().catch((error: unknown) => {
        failures.push(error);
        addon().cancel(this.team);
      });
    await Promise.all(Array.from({ length: this.threads }, guarded));
    if (failures.length > 0) throw failures[0];
  }

  /** Up to `lanes` threads take the items in turn. A thread that has none shares the others' native loops. */
  async inLanes<Item>(
    items: Item[],
    lanes: number,
    work: (item: Item) => Promise<void>,
  ): Promise<void> {
    const finished = sharedArray(Int32Array, 1);
    let [threads, next, left] = [0, 0, items.length];
    await this.onEveryThread(async () => {
      try {
        const isLane = threads++ < lanes;
        while (isLane && next < items.length) {
          await work(items[next++]);
          left--;
        }
        if (left > 0) await this.alone('assist', this.team, finished);
      } finally {
        next = items.length;
        Atomics.store(finished, 0, 1);
      }
    });
  }

  /** Shares the items out among the threads, and reports them as a phase. */
  async forEach<Item>(
    phase: Phase,
    items: Item[],
    work: (item: Item) => Promise<void>,
  ): Promise<void> {
    let [next, done] = [0, 0];
    this.report({ phase, fraction: 0 });
    await this.onEveryThread(async () => {
      try {
        while (next < items.length) {
          await work(items[next++]);
          this.report({ phase, fraction: ++done / items.length });
        }
      } finally {
        next = items.length;
      }
    });
  }

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  /** Reports what `poll` says until the work is done. */
  async watching<Result>(poll: () => Progress, work: () => Promise<Result>): Promise<Result> {
    this.report(poll());
    const timer = setInterval(() => this.report(poll()), POLL_MILLISECONDS);
    try {
      const result = await work();
      this.report({ ...poll(), fraction: 1 });
      return result;
    } finally {
      clearInterval(timer);
    }
  }

  /** Reports a phase whose progress is not known. */
  during<Result>(phase: Phase, work: () => Promise<Result>): Promise<Result> {
    return this.watching(() => ({ phase, fraction: 0 }), work);
  }
}
