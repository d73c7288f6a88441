import { createWriteStream, mkdirSync, mkdtempSync, openSync, rmSync, statfsSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../../common/input-error.js';
import { explainingFailure } from '../../../common/file-errors.js';
import { scratchPath, sweepScratchFiles } from '../../../solver/storage/scratch-files.js';
import { formatBytes } from '../../contract/format.js';

/** Copies of the files that a browser sent, in a folder that only this user can enter. */
export class Uploads {
  private folder?: string;

  /** Returns the path of the copy, which keeps the file's base name. */
  async receive(request: IncomingMessage, name: string): Promise<string> {
    const baseName = name.split(/[/\\]/).at(-1) ?? '';
    if (/^\.{0,2}$/.test(baseName) || baseName.includes('\0')) {
      throw new InputError('The file has no usable name.');
    }
    const root = (this.folder ??= makeFolder());
    checkRoom(root, baseName, Number(request.headers['content-length']));

    const folder = mkdtempSync(join(root, 'file-'));
    const path = join(folder, baseName);
    try {
      const fd = explainingFailure('write', baseName, () => openSync(path, 'wx', 0o600));
      await pipeline(request, createWriteStream(path, { fd }));
      return path;
    } catch (error) {
      rmSync(folder, { recursive: true, force: true });
      throw error;
    }
  }

  remove(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }
}

function makeFolder(): string {
  sweepScratchFiles(tmpdir());
  const path = scratchPath(tmpdir(), 'uploads');
  explainingFailure('write', tmpdir(), () => mkdirSync(path, { mode: 0o700 }));
  return path;
}

/** A project may be gigabytes long, so the limit follows the disk. Node reads no more than is declared. */
function checkRoom(folder: string, name: string, bytes: number): void {
  if (Number.isNaN(bytes)) throw new InputError(`${name} was sent without its length.`);
  const { bavail, bsize } = statfsSync(folder);
  const limit = (bavail * bsize) / 2;
  if (bytes > limit) {
    throw new InputError(
      `${name} is ${formatBytes(bytes)}, and the temporary folder has room for ${formatBytes(limit)}. ` +
        'Name the file to echolu serve instead.',
    );
  }
}
