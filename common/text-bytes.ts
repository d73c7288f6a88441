/** Piece by piece, as the whole may not fit in one string. */
export function textBytes(pieces: Iterable<string | Uint8Array>): Uint8Array {
  return Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
}

const LONGEST_STRETCH_MILLISECONDS = 50;

/** The same, with pauses in which other work and a cancellation are heard. */
export async function gatherBytes(
  pieces: Iterable<string | Uint8Array>,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const parts: Buffer[] = [];
  let paused = performance.now();
  for (const piece of pieces) {
    parts.push(Buffer.from(piece));
    if (performance.now() - paused < LONGEST_STRETCH_MILLISECONDS) continue;
    await new Promise(setImmediate);
    signal.throwIfAborted();
    paused = performance.now();
  }
  return Buffer.concat(parts);
}
