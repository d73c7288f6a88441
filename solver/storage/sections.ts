import { writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { readAt } from '../../common/input-file.js';
import { InputError } from '../../common/input-error.js';
import { explainingFailure } from '../../common/file-errors.js';

/** Where one named run of bytes lies in a project file. */
export interface SectionEntry {
  name: string;
  offset: number;
  length: number;
  /** CRC-32. */
  checksum: number;
}

export const maximumSectionLength = 2 ** 31 - 1;

/** Sections start on multiples of this, so that a mapped section can be read as doubles. */
export const sectionAlignment = 8;

export function alignOffset(offset: number): number {
  return Math.ceil(offset / sectionAlignment) * sectionAlignment;
}

export function damagedProject(detail: string): InputError {
  return new InputError(`The project file is damaged: ${detail}.`);
}

/** Writes at a reserved offset. Threads may share the descriptor, as its position is not used. */
export function writeSection(
  descriptor: number,
  name: string,
  offset: number,
  bytes: Uint8Array,
): SectionEntry {
  if (bytes.length > maximumSectionLength) {
    throw new RangeError(`Section "${name}" has ${bytes.length} bytes; it must be under 2 GiB.`);
  }
  if (!Number.isSafeInteger(offset) || offset < 0 || offset % sectionAlignment !== 0) {
    throw new RangeError(`Section "${name}" cannot start at offset ${offset}.`);
  }
  writeAt(descriptor, offset, bytes);
  return { name, offset, length: bytes.length, checksum: crc32(bytes) };
}

/** The verified bytes of a section: the start of `into`, or else a buffer of their own. */
export function readSection(
  descriptor: number,
  entry: SectionEntry,
  into?: Uint8Array,
  isVerified = false,
): Uint8Array {
  const part = `section ${JSON.stringify(entry.name)}`;
  if (into && into.length < entry.length) {
    throw damagedProject(`${part} has ${entry.length} bytes, where ${into.length} were expected`);
  }
  const bytes = into ? into.subarray(0, entry.length) : new Uint8Array(entry.length);
  if (readAt(descriptor, entry.offset, bytes) < entry.length) {
    throw damagedProject(`${part} is cut short`);
  }
  if (!isVerified && crc32(bytes) !== entry.checksum)
    throw damagedProject(`${part} fails its checksum`);
  return bytes;
}

export function writeAt(
  descriptor: number,
  offset: number,
  bytes: Uint8Array,
  subject = 'the project file',
): void {
  explainingFailure('write', subject, () => {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
    }
  });
}
