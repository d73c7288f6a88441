import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { explainingFailure } from '../../common/file-errors.js';
import { readHeader, writeHeader, type Header } from './header.js';
import { openRegularFile } from './project-reader.js';
import { removeIfPossible, scratchPath, sweepScratchFiles } from './scratch-files.js';
import { readIndex, writeIndex } from './section-index.js';
import { alignOffset, writeSection } from './sections.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

const lockTimeoutMilliseconds = 5000;

/**
 * Adds, replaces and removes sections as one change. The new bytes and a new index go past the
 * end of the project, and only then does the header point to them, so a kill leaves one state
 * or the other.
 */
export function appendSections(
  path: string,
  expectedIdentity: string,
  sections: readonly NamedBytes[],
  removeNames: readonly string[] = [],
): void {
  const replaced = (): InputError =>
    new InputError(`${path} has been replaced by another project since it was opened.`);
  const descriptor = openRegularFile(path, 'write');
  try {
    explainingFailure('write', path, () => {
      if (readHeader(descriptor, path).identity !== expectedIdentity) throw replaced();
      const lock = takeLock(path, expectedIdentity);
      try {
        const index = writeTail(descriptor, readHeader(descriptor, path), sections, removeNames);
        writeHeader(descriptor, { identity: expectedIdentity, index });
        fsyncSync(descriptor);
      } finally {
        removeIfPossible(lock);
      }
      // After a rename in the meantime, the change went to a file that has no name.
      const [named, written] = [statSync(path), fstatSync(descriptor)];
      if (named.ino !== written.ino) throw replaced();
    });
  } finally {
    closeSync(descriptor);
  }
}

function writeTail(
  descriptor: number,
  header: Header,
  sections: readonly NamedBytes[],
  removeNames: readonly string[],
): Header['index'] {
  const entries = readIndex(descriptor, header.index);
  const committedEnd = header.index.offset + header.index.length;
  ftruncateSync(descriptor, committedEnd);
  try {
    for (const name of removeNames) entries.delete(name);
    let offset = alignOffset(committedEnd);
    for (const { name, bytes } of sections) {
      entries.set(name, writeSection(descriptor, name, offset, bytes));
      offset = alignOffset(offset + bytes.length);
    }
    const index = writeIndex(descriptor, offset, entries.values());
    fsyncSync(descriptor);
    return index;
  } catch (error) {
    ftruncateSync(descriptor, committedEnd);
    throw error;
  }
}

/**
 * Each contender makes a file of its own and then looks for rivals; of two at once, at least one
 * sees the other and steps back. Unlike one shared name, a dead owner's file is safe to remove.
 */
function takeLock(path: string, identity: string): string {
  const folder = dirname(realpathSync(path));
  const suffix = `${identity}.lock`;
  const deadline = Date.now() + lockTimeoutMilliseconds;
  for (;;) {
    const lock = scratchPath(folder, suffix);
    writeFileSync(lock, '', { flag: 'wx' });
    const rival = sweepScratchFiles(folder).find((file) => file !== lock && file.endsWith(suffix));
    if (!rival) return lock;
    removeIfPossible(lock);
    if (Date.now() > deadline) {
      throw new InputError(`Another process is saving ${path}; if none is, delete ${rival}.`);
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + 20 * Math.random());
  }
}
