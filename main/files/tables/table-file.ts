import { readInputFile } from '../../../common/input-file.js';
import type { Warn } from '../../contract/ambiguities.js';
import { MOST_TABLE_BYTES } from './cells.js';

export function readTableFile<T>(
  path: string,
  read: (name: string, bytes: Uint8Array, warn?: Warn) => T,
  warn?: Warn,
): T {
  return read(path, readInputFile(path, MOST_TABLE_BYTES, 'a table'), warn);
}
