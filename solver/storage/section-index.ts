import { fstatSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { readAt } from '../../common/input-file.js';
import { headerLength, type Header } from './header.js';
import {
  damagedProject,
  maximumSectionLength,
  sectionAlignment,
  writeSection,
  type SectionEntry,
} from './sections.js';

/** Room for some two million sections, and a bound on what a damaged header can make us read. */
const maximumIndexLength = 2 ** 27;

type IndexRow = [name: string, offset: number, length: number, checksum: number];

/** Writes the index at `offset`, which lies past every section. */
export function writeIndex(
  descriptor: number,
  offset: number,
  entries: Iterable<SectionEntry>,
): Header['index'] {
  const sorted = [...entries].sort((a, b) => a.offset - b.offset || a.length - b.length);
  const fault = layoutFault(sorted, offset);
  if (fault) throw new RangeError(`The project cannot be saved: ${fault}.`);
  const rows = sorted.map((e): IndexRow => [e.name, e.offset, e.length, e.checksum]);
  const bytes = Buffer.from(JSON.stringify(rows));
  if (bytes.length > maximumIndexLength) {
    throw new RangeError(`The project cannot be saved: ${rows.length} sections are too many.`);
  }
  return writeSection(descriptor, 'index', offset, bytes);
}

/** The sections by name, in the order of the file, each known to lie inside it. */
export function readIndex(descriptor: number, index: Header['index']): Map<string, SectionEntry> {
  if (index.offset < headerLength || index.length > maximumIndexLength) {
    throw damagedProject('its header points to an impossible index');
  }
  const { size } = fstatSync(descriptor);
  const end = index.offset + index.length;
  if (end > size) {
    throw damagedProject(`it is cut short at ${size} of ${end} bytes, and its index is lost`);
  }
  const bytes = Buffer.alloc(index.length);
  readAt(descriptor, index.offset, bytes);
  if (crc32(bytes) !== index.checksum) throw damagedProject('its index fails its checksum');

  const rows = parseRows(bytes);
  if (!rows) throw damagedProject('its index is not a list of sections');
  const entries = rows.map(([name, offset, length, checksum]) => ({
    name,
    offset,
    length,
    checksum,
  }));
  const fault = layoutFault(entries, index.offset);
  if (fault) throw damagedProject(`in its index, ${fault}`);
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  if (byName.size < entries.length) throw damagedProject('its index names a section twice');
  return byName;
}

function parseRows(bytes: Buffer): IndexRow[] | undefined {
  try {
    const rows: unknown = JSON.parse(bytes.toString());
    return Array.isArray(rows) && rows.every(isRow) ? rows : undefined;
  } catch {
    return undefined;
  }
}

function isRow(row: unknown): row is IndexRow {
  return (
    Array.isArray(row) &&
    row.length === 4 &&
    typeof row[0] === 'string' &&
    row.slice(1).every((value: number) => Number.isSafeInteger(value) && value >= 0)
  );
}

/** Sections must follow one another, aligned and apart, between the header and the index. */
function layoutFault(entries: SectionEntry[], indexOffset: number): string | undefined {
  let end = headerLength;
  for (const { name, offset, length } of entries) {
    const isPlaced = offset >= end && offset % sectionAlignment === 0;
    end = offset + length;
    if (!isPlaced || length > maximumSectionLength || end > indexOffset) {
      return `section ${JSON.stringify(name)} has an impossible offset or length`;
    }
  }
  return undefined;
}
