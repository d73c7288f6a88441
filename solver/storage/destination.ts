import { accessSync, constants, lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { explainingFailure } from '../../common/file-errors.js';

/** What an output path leads to. Only a `file` may be replaced. */
export type Destination =
  | { kind: 'file'; path: string; mode?: number }
  | { kind: 'device' | 'pipe'; path: string }
  | { kind: 'descriptor'; descriptor: number };

const descriptorFolders = ['/dev/fd', `/proc/${process.pid}/fd`];
const maximumLinks = 40;

/** Follows symbolic links, even to a file that does not exist yet. Refuses what cannot be written. */
export function resolveDestination(path: string): Destination {
  if (path === '') throw new InputError('The name of the output file is empty.');
  const refuse = (cause: string): InputError => new InputError(`Cannot write ${path}: ${cause}.`);
  if (path.endsWith('/') || path.endsWith(sep)) throw refuse('it names a folder');

  return explainingFailure('write', path, (): Destination => {
    let current = path;
    for (let links = 0; links < maximumLinks; links++) {
      const folder = realpathSync.native(dirname(current));
      const name = basename(current);
      if (descriptorFolders.includes(folder) && /^\d+$/.test(name)) {
        return { kind: 'descriptor', descriptor: Number(name) };
      }
      current = join(folder, name);
      const status = lstatSync(current, { throwIfNoEntry: false });
      if (!status) return { kind: 'file', path: current };
      if (status.isSymbolicLink()) {
        current = resolve(folder, readlinkSync(current));
        continue;
      }
      if (status.isDirectory()) throw refuse('it is a folder');
      if (status.isSocket()) throw refuse('it is a socket');
      accessSync(current, constants.W_OK);
      if (status.isFile()) return { kind: 'file', path: current, mode: status.mode & 0o777 };
      return { kind: status.isFIFO() ? 'pipe' : 'device', path: current };
    }
    throw refuse('its symbolic links form a loop');
  });
}

/** For what must be a regular file, as a project must. */
export function fileDestination(path: string): Extract<Destination, { kind: 'file' }> {
  const target = resolveDestination(path);
  if (target.kind !== 'file')
    throw new InputError(`Cannot write ${path}: it is not a regular file.`);
  return target;
}
