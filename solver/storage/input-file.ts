import { closeSync, openSync, statSync } from 'node:fs';
import { InputError } from '../input-error.js';
import { explainingFailure } from './file-errors.js';
import { readAt } from './sections.js';

const PIPE_CHUNK_BYTES = 2 ** 20;

/** The whole of a file or a pipe. `kind` names what it should be, for the refusal of a large one. */
export function readInputFile(path: string, mostBytes: number, kind: string): Buffer {
  const refusal = (cause: string): InputError => new InputError(`Cannot read ${path}: ${cause}.`);
  const requireFit = (bytes: number): void => {
    if (bytes > mostBytes)
      throw refusal(
        `it is over ${(mostBytes / 1e6).toLocaleString('en-US')} MB, the most for ${kind}`,
      );
  };
  return explainingFailure('read', path, () => {
    const status = statSync(path);
    if (status.isDirectory()) throw refusal('it is a folder');
    if (!status.isFile() && !status.isFIFO()) throw refusal('it is neither a file nor a pipe');
    requireFit(status.size);
    const descriptor = openSync(path, 'r');
    try {
      const chunks: Buffer[] = [];
      for (let total = 0; ;) {
        const chunk = Buffer.allocUnsafe(Math.max(status.size - total + 1, PIPE_CHUNK_BYTES));
        const length = readAt(descriptor, null, chunk);
        requireFit((total += length));
        chunks.push(chunk.subarray(0, length));
        if (length < chunk.length) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      }
    } finally {
      closeSync(descriptor);
    }
  });
}
