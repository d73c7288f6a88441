import { randomBytes } from 'node:crypto';
import { ftruncateSync } from 'node:fs';
import { dirname } from 'node:path';
import type { NamedBytes } from './append-sections.js';
import { AtomicFile } from './atomic-file.js';
import { headerLength, identityLength, writeHeader } from './header.js';
import { writeIndex } from './section-index.js';
import { alignOffset, maximumSectionLength, writeSection, type SectionEntry } from './sections.js';

/**
 * Builds a project file under a temporary name. One thread owns the writer; others may fill the
 * space that it reserves, with `writeSection`, and hand their entries back to be recorded.
 */
export class ProjectWriter {
  readonly identity = randomBytes(identityLength).toString('hex');
  private readonly entries = new Map<string, SectionEntry>();
  private nextOffset = headerLength;

  private constructor(private readonly file: AtomicFile) {}

  static create(path: string): ProjectWriter {
    return new ProjectWriter(AtomicFile.create(path));
  }

  /** Lets `fill` write a project, and puts it in place. Gives its identity. */
  static async save(path: string, fill: (writer: ProjectWriter) => Promise<void>): Promise<string> {
    const writer = ProjectWriter.create(path);
    try {
      await writer.whileFlushing(() => fill(writer));
      writer.commit();
      return writer.identity;
    } finally {
      writer.discard();
    }
  }

  /** The same, for sections that are at hand. */
  static saveSections(path: string, sections: readonly NamedBytes[]): string {
    const writer = ProjectWriter.create(path);
    try {
      for (const { name, bytes } of sections) writer.write(name, bytes);
      writer.commit();
      return writer.identity;
    } finally {
      writer.discard();
    }
  }

  get folder(): string {
    return dirname(this.file.temporaryPath);
  }

  /** Also open for reading. No thread may still be using it at `commit` or `discard`. */
  get descriptor(): number {
    this.file.requireOpen();
    return this.file.descriptor;
  }

  /** Sets `length` bytes aside at the end of the file, and returns their offset. */
  reserve(length: number): number {
    if (!Number.isInteger(length) || length < 0 || length > maximumSectionLength) {
      throw new RangeError(`A section cannot have ${length} bytes; it must be under 2 GiB.`);
    }
    const offset = this.end;
    this.end = offset + length;
    return offset;
  }

  /** Where the next section goes. Threads that claim space among themselves move it on afterwards. */
  get end(): number {
    return this.nextOffset;
  }

  set end(offset: number) {
    this.nextOffset = alignOffset(offset);
  }

  /** Lists a written section in the index, in place of any other of that name. */
  record(entry: SectionEntry): void {
    this.entries.set(entry.name, entry);
  }

  write(name: string, bytes: Uint8Array): SectionEntry {
    const entry = writeSection(this.descriptor, name, this.reserve(bytes.length), bytes);
    this.record(entry);
    return entry;
  }

  whileFlushing<Result>(write: () => Promise<Result>): Promise<Result> {
    return this.file.whileFlushing(write);
  }

  /** Finishes the file and puts it in place. On failure any earlier file stays whole. */
  commit(): void {
    try {
      const index = writeIndex(this.descriptor, this.end, this.entries.values());
      ftruncateSync(this.descriptor, index.offset + index.length);
      writeHeader(this.descriptor, { identity: this.identity, index });
      this.file.commit();
    } finally {
      this.discard();
    }
  }

  /** Does nothing after `commit`, so it can stand in a `finally`. */
  discard(): void {
    this.file.discard();
  }
}
