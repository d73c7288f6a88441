import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { explainingFailure } from '../../common/file-errors.js';
import { InputError } from '../../common/input-error.js';
import { fileDestination } from './destination.js';
import { removeIfPossible, scratchPath, sweepScratchFiles } from './scratch-files.js';

const TIMEOUT_MILLISECONDS = 15_000;

/**
 * Runs `work` while no other process holds `key` in `folder`. Each contender makes a file of its
 * own and then looks for rivals; of two at once, at least one sees the other and steps back.
 * Unlike one shared name, a dead owner's file is safe to remove.
 */
export function withLock<Result>(
  folder: string,
  key: string,
  subject: string,
  work: () => Result,
): Result {
  const suffix = `${key}.lock`;
  const deadline = Date.now() + TIMEOUT_MILLISECONDS;
  for (;;) {
    const lock = scratchPath(folder, suffix);
    explainingFailure('write', subject, () => writeFileSync(lock, '', { flag: 'wx' }));
    const rival = sweepScratchFiles(folder).find((file) => file !== lock && file.endsWith(suffix));
    try {
      if (!rival) return work();
    } finally {
      removeIfPossible(lock);
    }
    if (Date.now() > deadline)
      throw new InputError(`Another process is saving ${subject}; if none is, delete ${rival}.`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + 20 * Math.random());
  }
}

/** Locks a name, whether or not a file has it yet, so that a job can look and then write. */
export function withNameLock<Result>(path: string, work: () => Result): Result {
  const target = fileDestination(path).path;
  const key = createHash('sha256').update(basename(target).toLowerCase()).digest('hex');
  return withLock(dirname(target), key.slice(0, 16), path, work);
}
