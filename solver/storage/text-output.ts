import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { AtomicFile } from './atomic-file.js';
import { resolveDestination } from './destination.js';
import { errorCode, explainingFailure } from '../../common/file-errors.js';

const retryMilliseconds = 2;

/** A regular file is replaced atomically; a device, a pipe or `/dev/stdout` is written to. */
export async function writeText(
  path: string,
  chunks: Iterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const target = resolveDestination(path);
  if (target.kind === 'descriptor') return writeChunks(target.descriptor, path, chunks, signal);
  if (target.kind === 'file') {
    const file = AtomicFile.create(path);
    try {
      await writeChunks(file.descriptor, path, chunks, signal);
      file.commit();
    } finally {
      file.discard();
    }
    return;
  }
  // A blocking open of a pipe that has no reader yet could not be interrupted.
  const open = (): number => openSync(target.path, constants.O_WRONLY | constants.O_NONBLOCK);
  const descriptor =
    target.kind === 'pipe'
      ? await retrying('ENXIO', path, open, signal)
      : explainingFailure('write', path, open);
  await writeChunks(descriptor, path, chunks, signal).finally(() => closeSync(descriptor));
}

/** To a descriptor that stays open. */
export async function writeChunks(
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
