import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from './input-error.js';
import { explainingFailure } from './file-errors.js';
import { noteRead } from './files-read.js';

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
  noteRead(path);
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

/**
 * Returns the number of bytes read, which falls short only at the end of the file. A null offset
 * reads on from where the descriptor stands, as a pipe needs.
 */
export function readAt(descriptor: number, offset: number | null, into: Uint8Array): number {
  let done = 0;
  while (done < into.length) {
    const position = offset === null ? null : offset + done;
    const count = readSync(descriptor, into, done, into.length - done, position);
    if (count === 0) break;
    done += count;
  }
  return done;
}
