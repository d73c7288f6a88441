import { fstatSync, fsyncSync, ftruncateSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { explainingFailure } from '../../common/file-errors.js';
import { readHeader, writeHeader, type Header } from './header.js';
import { withLock } from './lock.js';
import { withRegularFile } from './project-reader.js';
import { readIndexPart, writeIndex } from './section-index.js';
import { alignOffset, writeSection, type SectionEntry } from './sections.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/**
 * Adds, replaces and removes sections as one change. The new bytes and their index go past the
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
  withRegularFile(path, 'write', (descriptor) => {
    explainingFailure('write', path, () => {
      if (readHeader(descriptor, path).identity !== expectedIdentity) throw replaced();
      withLock(dirname(realpathSync(path)), expectedIdentity, path, () => {
        const index = writeTail(descriptor, readHeader(descriptor, path), sections, removeNames);
        writeHeader(descriptor, { identity: expectedIdentity, index });
        fsyncSync(descriptor);
      });
      // After a rename in the meantime, the change went to a file that has no name.
      const [named, written] = [statSync(path), fstatSync(descriptor)];
      if (named.ino !== written.ino) throw replaced();
    });
  });
}

function writeTail(
  descriptor: number,
  header: Header,
  sections: readonly NamedBytes[],
  removeNames: readonly string[],
): Header['index'] {
  // A project that is cut short or damaged at its end must not be built on.
  readIndexPart(descriptor, header.index);
  const committedEnd = header.index.offset + header.index.length;
  ftruncateSync(descriptor, committedEnd);
  try {
    const entries = new Map<string, SectionEntry>();
    let offset = alignOffset(committedEnd);
    for (const { name, bytes } of sections) {
      entries.set(name, writeSection(descriptor, name, offset, bytes));
      offset = alignOffset(offset + bytes.length);
    }
    const index = writeIndex(descriptor, offset, entries.values(), {
      previous: header.index,
      removed: removeNames,
    });
    fsyncSync(descriptor);
    return index;
  } catch (error) {
    ftruncateSync(descriptor, committedEnd);
    throw error;
  }
}
