import type { QueuedState } from '../../contract/state.js';
import type { RunOptions } from '../../study/run.js';
import { Run } from './run.js';

interface Entry {
  key: string;
  name: string;
  fraction: number;
  controller: AbortController;
  runs: Map<number, Run>;
  ended: Promise<unknown>;
}

export type QueuedOptions = Pick<RunOptions, 'signal' | 'onProgress' | 'onFrame' | 'watch'>;

/** Responses run one after another, while the user goes on working. */
export class Queue {
  private entries: Entry[] = [];

  constructor(private readonly onChange: () => void) {}

  get state(): QueuedState[] {
    return this.entries.map(({ key, name, fraction, runs }) => {
      const [frequency, run] = [...runs].at(0) ?? [0];
      return { key, name, fraction, run: run && { ...run.state, frequency } };
    });
  }

  has(key: string): boolean {
    return this.entries.some((entry) => entry.key === key);
  }

  /** `settle` runs in any case, once the entry has left the queue and before the next one starts. */
  add(
    key: string,
    name: string,
    work: (options: QueuedOptions) => Promise<void>,
    settle: (error?: unknown) => void,
  ): Promise<void> {
    const ahead = Promise.all(this.entries.map(({ ended }) => ended));
    const entry: Entry = {
      key,
      name,
      fraction: 0,
      controller: new AbortController(),
      runs: new Map(),
      ended: ahead,
    };
    const { signal } = entry.controller;
    const leave = (error?: unknown): void => {
      this.entries = this.entries.filter((other) => other !== entry);
      settle(error);
      this.onChange();
    };
    const done = Promise.race([
      ahead,
      new Promise((resolve) => signal.addEventListener('abort', resolve)),
    ])
      .then(() => {
        signal.throwIfAborted();
        return work({
          signal,
          onProgress: ({ fraction }) => (entry.fraction = fraction),
          onFrame: (frequency) => entry.runs.delete(frequency),
          watch: (frequency, { forecast }) => {
            const run = new Run(0, forecast, this.onChange);
            entry.runs.set(frequency, run);
            return run.options;
          },
        });
      })
      .then(
        () => leave(),
        (error: unknown) => {
          leave(error);
          throw error;
        },
      );
    entry.ended = done.catch(() => undefined);
    this.entries.push(entry);
    this.onChange();
    return done;
  }

  /** By default, the one at work. Resolves once it has ended. */
  async stop(key = this.entries.at(0)?.key): Promise<void> {
    const own = this.entries.filter((entry) => entry.key === key);
    for (const { controller } of own) controller.abort();
    await Promise.all(own.map(({ ended }) => ended));
  }

  async stopAll(): Promise<void> {
    await Promise.all(this.entries.map(({ key }) => this.stop(key)));
  }
}
