import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { explainingFailure } from '../../../common/file-errors.js';
import { encode } from '../../contract/wire.js';
import { writeExport } from '../../files/write-export.js';
import { frameFrom, type Frame, type FrameStore } from './frames.js';

/** The finished frequencies of one job, a file each. */
export class FolderStore implements FrameStore {
  constructor(readonly path: string) {}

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
    explainingFailure('write', this.path, () => mkdirSync(this.path, { recursive: true }));
    writeExport(this.fileOf(frequency), encode(frame));
  }

  protected fileOf(frequency: number): string {
    return join(this.path, `${frequency}Hz.frame`);
  }
}
