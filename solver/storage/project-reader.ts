import { closeSync, openSync, statSync } from 'node:fs';
import { InputError } from '../../common/input-error.js';
import { explainingFailure } from '../../common/file-errors.js';
import { readAt } from '../../common/input-file.js';
import { hasMagic, readHeader } from './header.js';
import { readIndex } from './section-index.js';
import { damagedProject, readSection, type SectionEntry } from './sections.js';

/** A project file as it was when opened, whatever is later appended to it or renamed over it. */
export class ProjectReader {
  /** In the order of the file. */
  readonly entries: readonly SectionEntry[];

  private constructor(
    readonly path: string,
    readonly identity: string,
    private openDescriptor: number | undefined,
    private readonly byName: Map<string, SectionEntry>,
  ) {
    this.entries = [...byName.values()];
  }

  /** Reads and checks the header and the index. Each section is checked when it is read. */
  static open(path: string): ProjectReader {
    const descriptor = openRegularFile(path, 'read');
    try {
      const { identity, index } = readHeader(descriptor, path);
      return new ProjectReader(path, identity, descriptor, readIndex(descriptor, index));
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
  }

  get descriptor(): number {
    if (this.openDescriptor === undefined) throw new Error(`${this.path} has been closed.`);
    return this.openDescriptor;
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** Refuses the project when the section is missing. */
  entry(name: string): SectionEntry {
    const entry = this.byName.get(name);
    if (!entry) throw damagedProject(`section ${JSON.stringify(name)} is missing`);
    return entry;
  }

  read(name: string): Uint8Array {
    return readSection(this.descriptor, this.entry(name));
  }

  /** Whether writing this section would change nothing. */
  holds({ name, bytes }: { name: string; bytes: Uint8Array }): boolean {
    const entry = this.byName.get(name);
    if (entry?.length !== bytes.length) return false;
    const held = Buffer.allocUnsafe(entry.length);
    return readAt(this.descriptor, entry.offset, held) === held.length && held.equals(bytes);
  }

  close(): void {
    if (this.openDescriptor !== undefined) closeSync(this.openDescriptor);
    this.openDescriptor = undefined;
  }
}

export function reading<Result>(path: string, use: (reader: ProjectReader) => Result): Result {
  const reader = ProjectReader.open(path);
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}

/** Whether the file starts as a project does. False for one that cannot be read. */
export function isProjectFile(path: string): boolean {
  try {
    return withRegularFile(path, 'read', hasMagic);
  } catch {
    return false;
  }
}

/** From the header alone. Undefined for anything but a project with a sound header. */
export function identityOf(path: string): string | undefined {
  try {
    return withRegularFile(path, 'read', (descriptor) => readHeader(descriptor, path).identity);
  } catch {
    return undefined;
  }
}

/** The extension sends a project with a damaged start to the reader that can say so. */
export function looksLikeProject(path: string): boolean {
  return isProjectFile(path) || /\.echolu$/i.test(path);
}

export function withRegularFile<Result>(
  path: string,
  verb: 'read' | 'write',
  use: (descriptor: number) => Result,
): Result {
  const descriptor = openRegularFile(path, verb);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Looks before opening, because opening a pipe would block. */
function openRegularFile(path: string, verb: 'read' | 'write'): number {
  const status = explainingFailure('read', path, () => statSync(path));
  if (!status.isFile()) {
    const cause = status.isDirectory() ? 'it is a folder' : 'it is not a regular file';
    throw new InputError(`Cannot ${verb} ${path}: ${cause}.`);
  }
  return explainingFailure(verb, path, () => openSync(path, verb === 'read' ? 'r' : 'r+'));
}
