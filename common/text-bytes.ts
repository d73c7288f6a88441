/** Piece by piece, as the whole may not fit in one string. */
export function textBytes(pieces: Iterable<string | Uint8Array>): Uint8Array {
  return Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
}
