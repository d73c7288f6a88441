// One run's share of a folder of frames, which runs of the same job may be using too.
import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, explained } from '../../common/file-errors.js';
import { withLock } from '../../solver/storage/lock.js';
import {
  namesIn,
  removeIfPossible,
  scratchPath,
  sweepScratchFiles,
} from '../../solver/storage/scratch-files.js';
import { digestOf } from './response/digest.js';
import { FolderStore } from './response/folder-store.js';
import type { Frame, FrameJob } from './response/frames.js';

/** A run that ends may remove the empty folder, just as another enters it. */
const MOST_ATTEMPTS = 5;

export class PartialResults extends FolderStore {
  /** The names of the files that this run has made or used. */
  private readonly own = new Set<string>();
  /** Tells other runs that this one is alive. */
  private readonly mark = scratchPath(this.path, 'run');

  /** Each job has a folder of its own within `folder`, so that none can read another's frames. */
  constructor(folder: string, job: FrameJob) {
    super(resolve(folder, digestOf(job)));
  }

  /** Refuses a folder that cannot be written. */
  enter(): void {
    for (let attempt = 1; ; attempt++) {
      try {
        mkdirSync(this.path, { recursive: true });
        writeFileSync(this.mark, '');
        break;
      } catch (error) {
        if (errorCode(error) !== 'ENOENT' || attempt === MOST_ATTEMPTS)
          throw explained('write', dirname(this.path), error);
      }
    }
    // Waits for a removal that began before the mark was there.
    this.locked(() => undefined);
  }

  override read(frequency: number): Frame | undefined {
    const frame = super.read(frequency);
    if (frame) this.claim(this.fileOf(frequency));
    return frame;
  }

  override write(frequency: number, frame: Frame): void {
    super.write(frequency, frame);
    this.claim(this.fileOf(frequency));
  }

  /** A file in the folder that is to go when this run has finished. */
  claim(path: string): void {
    this.own.add(basename(path));
  }

  /**
   * A finished run lists its files. The last run to leave removes what is listed, since until then
   * another may need it. The frequencies of a run that was stopped stay for its rerun.
   */
  leave(isFinished: boolean): void {
    try {
      if (this.locked(() => this.release(isFinished))) {
        rmdirSync(this.path);
        rmdirSync(dirname(this.path));
      }
    } catch {
      // Another run's files are there, or the folder has gone. Neither spoils this run's results.
    }
  }

  /** Tells whether it was the last. */
  private release(isFinished: boolean): boolean {
    if (isFinished)
      writeFileSync(join(this.path, `${randomUUID()}.finished`), [...this.own].join('\n'));
    rmSync(this.mark, { force: true });
    if (sweepScratchFiles(this.path).some((path) => path.endsWith('.run'))) return false;
    const lists = namesIn(this.path).filter((name) => name.endsWith('.finished'));
    const listed = new Set(
      lists.flatMap((name) => [name, ...readFileSync(join(this.path, name), 'utf8').split('\n')]),
    );
    const names = namesIn(this.path).filter((name) => !name.startsWith('.'));
    // Slurm's job and logs serve only the frames and the scripts that remain.
    const isInUse = names.some((name) => !listed.has(name) && /\.(?:frame|sh)$/.test(name));
    for (const name of names)
      if (listed.has(name) || !isInUse) removeIfPossible(join(this.path, name));
    return true;
  }

  private locked<Result>(work: () => Result): Result {
    return withLock(this.path, 'runs', dirname(this.path), work);
  }
}
