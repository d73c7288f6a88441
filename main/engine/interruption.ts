import { setImmediate } from 'node:timers/promises';

/** Lets in a Ctrl-C that came during synchronous work, before a step that cannot be undone. */
export async function stopIfInterrupted(signal?: AbortSignal): Promise<void> {
  // Signals arrive in the event loop's poll phase, which only the second turn is sure to pass.
  await setImmediate();
  await setImmediate();
  signal?.throwIfAborted();
}
