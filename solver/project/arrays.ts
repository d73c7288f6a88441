import type { ProjectReader } from '../storage/project-reader.js';
import { damagedProject } from '../storage/sections.js';

type NumberArray = Float64Array | Uint32Array | Uint8Array;

interface ArrayKind<Array> {
  new (buffer: ArrayBufferLike): Array;
  BYTES_PER_ELEMENT: number;
}

export function bytesOf(values: NumberArray): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** A section that must hold `length` numbers, each of them acceptable. */
export function readArray<Array extends NumberArray>(
  reader: ProjectReader,
  name: string,
  kind: ArrayKind<Array>,
  length: number,
  isAcceptable: (value: number) => boolean = Number.isFinite,
): Array {
  if (reader.entry(name).length !== length * kind.BYTES_PER_ELEMENT) {
    throw damagedProject(`section "${name}" has the wrong length`);
  }
  const values = new kind(reader.read(name).buffer);
  for (const value of values) {
    if (!isAcceptable(value)) throw damagedProject(`section "${name}" holds an impossible value`);
  }
  return values;
}
