import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { explainingFailure } from '../../common/file-errors.js';
import { encode } from '../contract/wire.js';
import { writeExport } from '../write-export.js';
import { digestOf } from './digest.js';
import { frameFrom, type Frame, type FrameJob, type FrameStore } from './frames.js';

const digestPattern = /^[0-9a-f]{24}$/;

/** The finished frequencies of one job, a file each. */
export class FolderStore implements FrameStore {
  constructor(readonly path: string) {}

  /** Each job has a folder of its own within `folder`, so that none can read another's frames. */
  static within(folder: string, job: FrameJob): FolderStore {
    return new FolderStore(resolve(folder, digestOf(job)));
  }

  create(): void {
    explainingFailure('write', this.path, () => mkdirSync(this.path, { recursive: true }));
  }

  frequencies(): number[] {
    const names = existsSync(this.path)
      ? explainingFailure('read', this.path, () => readdirSync(this.path))
      : [];
    return names
      .map((name) => Number(/^(.+)Hz\.frame$/.exec(name)?.[1]))
      .filter((frequency) => frequency > 0);
  }

  read(frequency: number): Frame | undefined {
    const path = this.fileOf(frequency);
    return existsSync(path)
      ? frameFrom(explainingFailure('read', path, () => readFileSync(path)))
      : undefined;
  }

  write(frequency: number, frame: Frame): void {
    this.create();
    writeExport(this.fileOf(frequency), encode(frame));
  }

  private fileOf(frequency: number): string {
    return join(this.path, `${frequency}Hz.frame`);
  }
}

/** Removes every job's store, and then the folder unless it holds something else. */
export function removeStores(folder: string): void {
  if (!existsSync(folder)) return;
  for (const name of readdirSync(folder).filter((entry) => digestPattern.test(entry)))
    rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}
