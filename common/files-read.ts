// A reader may open files that the user never named, so a job learns its inputs by watching.
import { AsyncLocalStorage } from 'node:async_hooks';
import { resolve } from 'node:path';

const recordings = new AsyncLocalStorage<Set<string>>();

/** Adds to `paths` every file that `work` reads, at once or later. */
export function recordingReads<Result>(paths: Set<string>, work: () => Result): Result {
  return recordings.run(paths, work);
}

export function noteRead(path: string): void {
  recordings.getStore()?.add(resolve(path));
}
