import { closeSync, fchmodSync, fdatasync, fsyncSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { fileDestination } from './destination.js';
import { explained, explainingFailure } from '../../common/file-errors.js';
import { removeIfPossible, scratchPath, sweepScratchFiles } from './scratch-files.js';
import { renameOver } from './rename-over.js';

const FLUSH_MILLISECONDS = 250;

/** A file written under a temporary name, so that its target is always whole: the old or the new. */
export class AtomicFile {
  private isOpen = true;

  private constructor(
    /** As the user gave it. */
    readonly path: string,
    /** Open for reading and writing until `commit` or `discard`. */
    readonly descriptor: number,
    readonly temporaryPath: string,
    private readonly targetPath: string,
  ) {}

  static create(path: string): AtomicFile {
    const target = fileDestination(path);
    const folder = dirname(target.path);
    sweepScratchFiles(folder);
    const temporaryPath = scratchPath(folder, 'tmp');
    const descriptor = explainingFailure('write', path, () =>
      openSync(temporaryPath, 'wx+', target.mode),
    );
    if (target.mode !== undefined) restoreMode(descriptor, target.mode);
    return new AtomicFile(path, descriptor, temporaryPath, target.path);
  }

  /** Sends what `write` writes on to the disk meanwhile: `commit` cannot be interrupted, so it must be brief. */
  async whileFlushing<Result>(write: () => Promise<Result>): Promise<Result> {
    const written = new AbortController();
    const flush = async (): Promise<void> => {
      while (await setTimeout(FLUSH_MILLISECONDS, true, written).catch(() => false))
        await promisify(fdatasync)(this.descriptor);
    };
    const [result, flushed] = await Promise.allSettled([
      write().finally(() => written.abort()),
      flush(),
    ]);
    if (result.status === 'rejected') throw result.reason;
    // The system reports a failed flush only once.
    if (flushed.status === 'rejected') throw explained('write', this.path, flushed.reason);
    return result.value;
  }

  /** Puts the file in place. On failure the temporary file is removed and the target is untouched. */
  commit(): void {
    this.requireOpen();
    try {
      explainingFailure('write', this.path, () => {
        fsyncSync(this.descriptor);
        this.close();
        renameOver(this.temporaryPath, this.targetPath);
      });
    } finally {
      this.discard();
    }
    flushFolder(dirname(this.targetPath));
  }

  /** Does nothing after `commit`, so it can stand in a `finally`. */
  discard(): void {
    try {
      this.close();
    } finally {
      removeIfPossible(this.temporaryPath);
    }
  }

  /** A closed descriptor's number may already belong to another file. */
  requireOpen(): void {
    if (!this.isOpen) throw new Error(`${this.path} has already been committed or discarded.`);
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }
}

/** Undoes the umask, so that a replaced file keeps its permissions. */
function restoreMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode);
  } catch {
    // FAT and some network disks have no permissions.
  }
}

/** Makes a rename outlast a power cut. */
function flushFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Windows and some network disks cannot flush a folder; the file itself is in place.
  }
}
