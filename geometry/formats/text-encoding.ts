import { isUtf8 } from 'node:buffer';

/** Drops a byte-order mark and turns UTF-16 into UTF-8. Anything else is returned as it is. */
export function toPlainText(bytes: Buffer): Buffer {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding = wideEncoding(bytes);
  return encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
}

/** A whole file as its editor showed it, with plain line ends. Empty lines at the top stay, since they count. */
export function decodeText(bytes: Buffer): string {
  return decoded(toPlainText(bytes)).replace(/\r+\n?/g, (ends) =>
    ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length),
  );
}

/** For names, the only text in a mesh that is not ASCII. */
export function decodeName(bytes: Buffer): string {
  return decoded(bytes).trim();
}

/** For plain text: UTF-8 where valid, else Latin-1. */
export function encodingOf(bytes: Buffer): BufferEncoding {
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}

function decoded(bytes: Buffer): string {
  return bytes.toString(encodingOf(bytes)).normalize();
}

function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 16);
  const zerosAt = (parity: number): boolean =>
    start.every((byte, index) => (byte === 0) === (index % 2 === parity));
  if (start.length < 16) return undefined;
  if (zerosAt(1)) return 'utf-16le';
  return zerosAt(0) ? 'utf-16be' : undefined;
}
