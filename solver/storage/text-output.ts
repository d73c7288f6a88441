import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { AtomicFile } from './atomic-file.js';
import { resolveDestination } from './destination.js';
import { errorCode, explainingFailure } from '../../common/file-errors.js';

/** Somewhere to write one text, checked when it is opened, before the text is computed. */
export interface TextOutput {
  /** Writes the whole text and puts the file in place. Call it once. */
  write(chunks: Iterable<string | Uint8Array>, signal?: AbortSignal): Promise<void>;
  /** Gives up an unfinished file. Does nothing after `write` has succeeded. */
  discard(): void;
}

const retryMilliseconds = 2;

/** A regular file is replaced atomically; a device, a pipe or `/dev/stdout` is written to. */
export function openTextOutput(path: string): TextOutput {
  const target = resolveDestination(path);
  if (target.kind === 'descriptor') return descriptorOutput(target.descriptor, path);
  if (target.kind === 'file') {
    const file = AtomicFile.create(path);
    return {
      async write(chunks, signal) {
        file.requireOpen();
        await writeChunks(file.descriptor, path, chunks, signal);
        file.commit();
      },
      discard: () => file.discard(),
    };
  }
  return {
    async write(chunks, signal) {
      // A blocking open of a pipe that has no reader yet could not be interrupted.
      const open = (): number => openSync(target.path, constants.O_WRONLY | constants.O_NONBLOCK);
      const descriptor =
        target.kind === 'pipe'
          ? await retrying('ENXIO', path, open, signal)
          : explainingFailure('write', path, open);
      try {
        await writeChunks(descriptor, path, chunks, signal);
      } finally {
        closeSync(descriptor);
      }
    },
    discard() {},
  };
}

/** Output to a descriptor that the process already has, and keeps. */
export function descriptorOutput(descriptor: number, name: string): TextOutput {
  return { write: (chunks, signal) => writeChunks(descriptor, name, chunks, signal), discard() {} };
}

async function writeChunks(
  descriptor: number,
  name: string,
  chunks: Iterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  for (const chunk of chunks) {
    const bytes = Buffer.from(chunk);
    for (let done = 0; done < bytes.length;) {
      done += await retrying('EAGAIN', name, () => writeSync(descriptor, bytes, done), signal);
    }
    await setImmediate();
    signal?.throwIfAborted();
  }
}

async function retrying(
  notReadyCode: string,
  name: string,
  action: () => number,
  signal?: AbortSignal,
): Promise<number> {
  for (;;) {
    signal?.throwIfAborted();
    try {
      return explainingFailure('write', name, action);
    } catch (error) {
      if (errorCode(error) !== notReadyCode) throw error;
    }
    await setTimeout(retryMilliseconds);
  }
}
