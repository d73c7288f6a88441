// The one place that knows all that a job reads and writes.
import { fstatSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { explainingFailure } from '../../common/file-errors.js';
import { recordingReads } from '../../common/files-read.js';
import { InputError } from '../../common/input-error.js';
import { AtomicFile } from '../../solver/storage/atomic-file.js';
import { fileDestination, resolveDestination } from '../../solver/storage/destination.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import { writeText } from '../../solver/storage/text-output.js';
import { objectionToReplacing, type OutputKind } from './kinds.js';

const STANDARD_OUTPUT = 'standard output';
/** Their usual file systems take A.csv and a.csv for one name. */
const IGNORES_CASE = ['darwin', 'win32'].includes(process.platform);

/** No output replaces an input, another output or a file of another kind, by whatever links. */
export class FileGuard {
  private readonly inputs = new Set<string>();
  /** By the identity of the file. Standard output has no path. */
  private readonly outputs = new Map<string, { path?: string; kind: OutputKind }>();

  /** Every file that `work` reads becomes an input. */
  watching<Result>(work: () => Result): Result {
    return recordingReads(this.inputs, work);
  }

  /** For a file that is not read yet, or that is read as a project. */
  addInputs(...paths: string[]): void {
    for (const path of paths) this.inputs.add(path);
  }

  /** Refuses a path that cannot be written, or that the job already reads or writes. */
  reserve(path: string | undefined, kind: OutputKind): void {
    if (path !== undefined && (kind === 'project' || resolveDestination(path).kind === 'file'))
      AtomicFile.create(path).discard();
    const identity = outputIdentity(path);
    if (identity === undefined) return;
    const other = this.outputs.get(identity);
    if (other) {
      const names = new Set([other.path, path].map((each) => each ?? STANDARD_OUTPUT));
      throw new InputError(
        `Two outputs go to ${[...names].join(', which is also ')}. Give each a file of its own.`,
      );
    }
    this.outputs.set(identity, { path, kind });
    this.requireNoInput(path, kind, this.inputIdentities());
  }

  /** Call it when the inputs have been read, and before any long work. */
  check(): void {
    const inputs = this.inputIdentities();
    for (const { path, kind } of this.outputs.values()) this.requireReplaceable(path, kind, inputs);
  }

  /** For the moment before a file is written, since its folder may have changed during the job. */
  allow(path: string, kind: OutputKind): void {
    this.requireReplaceable(path, kind, this.inputIdentities());
  }

  /** A failure leaves any earlier file as it was. */
  async write(
    path: string,
    kind: OutputKind,
    pieces: Iterable<string | Uint8Array>,
    signal?: AbortSignal,
  ): Promise<void> {
    this.allow(path, kind);
    await writeText(path, pieces, signal);
  }

  private requireReplaceable(
    path: string | undefined,
    kind: OutputKind,
    inputs: Set<string>,
  ): void {
    this.requireNoInput(path, kind, inputs);
    if (path === undefined) return;
    const target = kind === 'project' ? fileDestination(path) : resolveDestination(path);
    const objection = target.kind === 'file' && statusOf(path) && objectionToReplacing(path, kind);
    if (objection) throw new InputError(`Cannot write ${path}: ${objection}.`);
  }

  private requireNoInput(path: string | undefined, kind: OutputKind, inputs: Set<string>): void {
    // A job may add to the project that it takes its body from.
    if (kind === 'project' && path !== undefined && isProjectFile(path)) return;
    if (inputs.has(outputIdentity(path) ?? ''))
      throw new InputError(
        `Cannot write ${path ?? STANDARD_OUTPUT}: it is the same file as the input.`,
      );
  }

  private inputIdentities(): Set<string> {
    const statuses = [...this.inputs].map(statusOf);
    return new Set(statuses.flatMap((status) => (status?.isFile() ? keyOf(status) : [])));
  }
}

/** Gives `work` a guard that watches what it reads. */
export function guarded<Result>(work: (guard: FileGuard) => Result): Result {
  const guard = new FileGuard();
  return guard.watching(() => work(guard));
}

function keyOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** The same for every spelling of one file, even one that is yet to be made. A device has none. */
function outputIdentity(path?: string): string | undefined {
  const target =
    path === undefined
      ? ({ kind: 'descriptor', descriptor: 1 } as const)
      : resolveDestination(path);
  if (target.kind === 'descriptor') {
    const status = explainingFailure('write', path ?? STANDARD_OUTPUT, () =>
      fstatSync(target.descriptor, { bigint: true }),
    );
    if (status.isFile()) return keyOf(status);
    // A stream that is named takes whatever is sent to it, in turn.
    return path === undefined ? STANDARD_OUTPUT : undefined;
  }
  if (target.kind !== 'file') return undefined;
  const status = statusOf(target.path);
  if (status) return keyOf(status);
  const name = basename(target.path);
  const folder = keyOf(statSync(dirname(target.path), { bigint: true }));
  return `${folder}/${IGNORES_CASE ? name.normalize().toLowerCase() : name}`;
}
