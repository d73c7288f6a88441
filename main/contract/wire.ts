// How a message passes between a page and the main side. IPC alone would refuse a shared array.
import type { AppEvent, Outcome } from './requests.js';

/** `name` is a request of the contract, or one of the server's own. */
export interface Call {
  id: number;
  name: string;
  parameters: unknown;
}

/** The server's own requests. Each takes the plain name of a project in its folder. */
export interface FolderReplies {
  hasProject: boolean;
  grantProject: string;
}

export type ServerMessage = { id: number; outcome: Outcome } | AppEvent;

const arrayTypes = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};
type ArrayType = keyof typeof arrayTypes;

/** Every object is tagged, so that no data can pass for a tag. */
type Tree =
  | null
  | boolean
  | number
  | string
  | ['undefined']
  | ['number', string]
  | ['list', Tree[]]
  | ['record', [string, Tree][]]
  | [ArrayType, number, number];

const LENGTH_BYTES = 4;

/**
 * The length of a JSON text, that text, and then the bytes of every typed array.
 * Unlike plain JSON it keeps `undefined`, NaN, the infinities and −0.
 */
export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;

  function treeOf(value: unknown): Tree {
    if (value === undefined) return ['undefined'];
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (Object.is(value, -0)) return ['number', '-0'];
    if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', `${value}`];
    if (Array.isArray(value)) return ['list', Array.from(value, treeOf)];
    for (const type of Object.keys(arrayTypes) as ArrayType[]) {
      if (!(value instanceof arrayTypes[type])) continue;
      arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return [type, arrayBytes, (arrayBytes += value.byteLength)];
    }
    const kind = Object.prototype.toString.call(value);
    if (kind !== '[object Object]') throw new TypeError(`A message cannot hold ${kind}.`);
    return ['record', Object.entries(value).map(([key, item]) => [key, treeOf(item)])];
  }

  const text = new TextEncoder().encode(JSON.stringify(treeOf(message)));
  const bytes = new Uint8Array(LENGTH_BYTES + text.length + arrayBytes);
  new DataView(bytes.buffer).setUint32(0, text.length, true);
  let offset = LENGTH_BYTES;
  for (const part of [text, ...arrays]) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** Throws on anything that `encode` could not have written. */
export function decode(bytes: Uint8Array): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let offset = LENGTH_BYTES + view.getUint32(0, true);
  const arraysStart = offset;

  function valueOf(tree: Tree): unknown {
    if (tree === null || typeof tree !== 'object') return tree;
    if (tree[0] === 'undefined') return undefined;
    if (tree[0] === 'number') return Number(tree[1]);
    if (tree[0] === 'list') return tree[1].map(valueOf);
    if (tree[0] === 'record') {
      return Object.fromEntries(tree[1].map(([key, item]) => [key, valueOf(item)]));
    }
    const [type, start, end] = [tree[0], arraysStart + tree[1], arraysStart + tree[2]];
    // Arrays follow one another, so a short message cannot ask for much memory.
    const isInPlace = start === offset && start <= end && end <= bytes.length;
    if (!Object.hasOwn(arrayTypes, type) || !isInPlace) throw new TypeError('A damaged message.');
    offset = end;
    // The copy is aligned for any element size.
    return new arrayTypes[type](new Uint8Array(bytes.subarray(start, end)).buffer);
  }

  const text = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, arraysStart));
  return valueOf(JSON.parse(text) as Tree);
}
