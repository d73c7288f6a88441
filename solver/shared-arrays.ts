interface SharedKind<Array> {
  new (buffer: SharedArrayBuffer): Array;
  BYTES_PER_ELEMENT: number;
}

/** Zeros that every thread sees, and that cross to a worker without a copy. */
export function sharedArray<Array>(kind: SharedKind<Array>, length: number): Array {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

export function sharedCopy<Array extends { set(values: ArrayLike<number>): void }>(
  kind: SharedKind<Array>,
  values: ArrayLike<number>,
): Array {
  const copy = sharedArray(kind, values.length);
  copy.set(values);
  return copy;
}

/** Lists of indices, one after another. */
export interface PackedLists {
  starts: Uint32Array;
  items: Uint32Array;
}

export function packLists(lists: number[][]): PackedLists {
  const starts = sharedArray(Uint32Array, lists.length + 1);
  lists.forEach((list, index) => (starts[index + 1] = starts[index] + list.length));
  const items = sharedArray(Uint32Array, starts[lists.length]);
  lists.forEach((list, index) => items.set(list, starts[index]));
  return { starts, items };
}

export function listAt({ starts, items }: PackedLists, index: number): Uint32Array {
  return items.subarray(starts[index], starts[index + 1]);
}
