import { readFileSync } from 'node:fs';
import { explainingFailure } from '../../solver/storage/file-errors.js';

export function readTableFile<T>(path: string, read: (name: string, bytes: Uint8Array) => T): T {
  return read(
    path,
    explainingFailure('read', path, () => readFileSync(path)),
  );
}
