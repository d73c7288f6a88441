import { crc32 } from 'node:zlib';
import { InputError } from '../../common/input-error.js';
import { readAt } from '../../common/input-file.js';
import { damagedProject, writeAt, type SectionEntry } from './sections.js';

const formatVersion = 3;
export const headerLength = 64;
export const identityLength = 16;

// The high first byte and the line feed expose a transfer that treated the file as text.
const magic = Buffer.from('\x89ECHOLU\n', 'latin1');

/** Byte offsets of the fields; docs/project-format.md has the table. */
const field = {
  version: 8,
  identity: 16,
  indexOffset: 32,
  indexLength: 40,
  indexChecksum: 44,
  checksum: 60,
};

export interface Header {
  /** Random, in hexadecimal. It stays the same when sections are appended. */
  identity: string;
  index: Omit<SectionEntry, 'name'>;
}

export function hasMagic(descriptor: number): boolean {
  const start = Buffer.alloc(magic.length);
  readAt(descriptor, 0, start);
  return start.equals(magic);
}

/** One write inside one disk sector: it happens wholly or not at all, and so commits a change. */
export function writeHeader(descriptor: number, header: Header): void {
  const bytes = Buffer.alloc(headerLength);
  magic.copy(bytes);
  bytes.writeUInt32LE(formatVersion, field.version);
  bytes.write(header.identity, field.identity, identityLength, 'hex');
  bytes.writeBigUInt64LE(BigInt(header.index.offset), field.indexOffset);
  bytes.writeUInt32LE(header.index.length, field.indexLength);
  bytes.writeUInt32LE(header.index.checksum, field.indexChecksum);
  bytes.writeUInt32LE(checksumOf(bytes), field.checksum);
  writeAt(descriptor, 0, bytes);
}

export function readHeader(descriptor: number, path: string): Header {
  const bytes = Buffer.alloc(headerLength);
  const isIntact = (): boolean => bytes.readUInt32LE(field.checksum) === checksumOf(bytes);
  let length = readAt(descriptor, 0, bytes);
  // A read that overlaps another process's commit can see a part of each header.
  if (!isIntact()) length = readAt(descriptor, 0, bytes);

  if (length === 0) throw new InputError(`${path} is empty, not an EchoLU project.`);
  const compared = Math.min(length, magic.length);
  if (!bytes.subarray(0, compared).equals(magic.subarray(0, compared))) {
    throw new InputError(`${path} is not an EchoLU project, or its header is damaged.`);
  }
  if (length < headerLength) throw damagedProject('its header is cut short');

  const version = bytes.readUInt32LE(field.version);
  if (version > formatVersion) {
    const caveat = isIntact() ? '' : ', unless its header is damaged';
    throw new InputError(
      `${path} has the newer format version ${version}${caveat}; ` +
        `this EchoLU reads up to version ${formatVersion}, so update it.`,
    );
  }
  if (!isIntact()) throw damagedProject('its header fails its checksum');
  if (version === 0) throw damagedProject('its header has no format version');
  return {
    identity: bytes.toString('hex', field.identity, field.identity + identityLength),
    index: {
      offset: Number(bytes.readBigUInt64LE(field.indexOffset)),
      length: bytes.readUInt32LE(field.indexLength),
      checksum: bytes.readUInt32LE(field.indexChecksum),
    },
  };
}

function checksumOf(header: Buffer): number {
  return crc32(header.subarray(0, field.checksum));
}
