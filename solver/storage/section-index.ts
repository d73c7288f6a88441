import { fstatSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import * as z from 'zod';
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

const count = z.int().nonnegative();
/** Name, offset, length and checksum. */
const rowSchema = z.tuple([z.string(), count, count, count]);
type IndexRow = z.infer<typeof rowSchema>;

const partSchema = z.union([
  z.array(rowSchema),
  z.object({
    previous: z.tuple([count, count, count]),
    removed: z.array(z.string()),
    sections: z.array(rowSchema),
  }),
]);

/** What an appended part of the index changes: the part before it, and the names that it drops. */
interface Change {
  previous: Header['index'];
  removed: readonly string[];
}

interface IndexPart extends Partial<Change> {
  entries: SectionEntry[];
}

/** Writes a part of the index at `offset`, which lies past every section. */
export function writeIndex(
  descriptor: number,
  offset: number,
  entries: Iterable<SectionEntry>,
  change?: Change,
): Header['index'] {
  const sorted = [...entries].sort((a, b) => a.offset - b.offset || a.length - b.length);
  const fault = layoutFault({ ...change, entries: sorted }, offset);
  if (fault) throw new RangeError(`The project cannot be saved: ${fault}.`);
  const rows = sorted.map((e): IndexRow => [e.name, e.offset, e.length, e.checksum]);
  const part = change && {
    previous: [change.previous.offset, change.previous.length, change.previous.checksum],
    removed: change.removed,
    sections: rows,
  };
  const bytes = Buffer.from(JSON.stringify(part ?? rows));
  if (bytes.length > maximumIndexLength) {
    throw new RangeError(`The project cannot be saved: ${rows.length} sections are too many.`);
  }
  return writeSection(descriptor, 'index', offset, bytes);
}

/** The sections by name, in the order of the file, each known to lie inside it. */
export function readIndex(descriptor: number, last: Header['index']): Map<string, SectionEntry> {
  const parts: IndexPart[] = [];
  for (let place: IndexPart['previous'] = last; place; place = parts[parts.length - 1].previous)
    parts.push(readIndexPart(descriptor, place));
  const byName = new Map<string, SectionEntry>();
  for (const { entries, removed = [] } of parts.reverse()) {
    for (const name of removed) byName.delete(name);
    for (const entry of entries) {
      byName.delete(entry.name);
      byName.set(entry.name, entry);
    }
  }
  return byName;
}

/** The part before it is known to lie earlier in the file, so a chain of them ends. */
export function readIndexPart(descriptor: number, index: Header['index']): IndexPart {
  if (index.offset < headerLength || index.length > maximumIndexLength) {
    throw damagedProject('it points to an impossible index');
  }
  const { size } = fstatSync(descriptor);
  const end = index.offset + index.length;
  if (end > size) {
    throw damagedProject(`it is cut short at ${size} of ${end} bytes, and its index is lost`);
  }
  const bytes = Buffer.alloc(index.length);
  readAt(descriptor, index.offset, bytes);
  if (crc32(bytes) !== index.checksum) throw damagedProject('its index fails its checksum');

  const part = parsePart(bytes);
  if (!part) throw damagedProject('its index is not a list of sections');
  const fault = layoutFault(part, index.offset);
  if (fault) throw damagedProject(`in its index, ${fault}`);
  if (new Set(part.entries.map(({ name }) => name)).size < part.entries.length)
    throw damagedProject('its index names a section twice');
  return part;
}

function parsePart(bytes: Buffer): IndexPart | undefined {
  try {
    const part = partSchema.parse(JSON.parse(bytes.toString()));
    const entriesOf = (rows: IndexRow[]): SectionEntry[] =>
      rows.map(([name, offset, length, checksum]) => ({ name, offset, length, checksum }));
    if (Array.isArray(part)) return { entries: entriesOf(part) };
    const [offset, length, checksum] = part.previous;
    const previous = { offset, length, checksum };
    return { previous, removed: part.removed, entries: entriesOf(part.sections) };
  } catch {
    return undefined;
  }
}

/** Sections must follow one another, aligned and apart, between the part before and this one. */
function layoutFault({ entries, previous }: IndexPart, indexOffset: number): string | undefined {
  let end = previous ? previous.offset + previous.length : headerLength;
  if (previous && end > indexOffset) return 'a part does not lie after the one before it';
  for (const { name, offset, length } of entries) {
    const isPlaced = offset >= end && offset % sectionAlignment === 0;
    end = offset + length;
    if (!isPlaced || length > maximumSectionLength || end > indexOffset) {
      return `section ${JSON.stringify(name)} has an impossible offset or length`;
    }
  }
  return undefined;
}
