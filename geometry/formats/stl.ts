import { InputError } from '../../common/input-error.js';
import { DEFAULT_REGION } from '../edit-mesh.js';
import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { requireFewTriangles } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { Scanner } from './scanner.js';

const HEADER_BYTES = 84;
/** A normal and three corners in single precision, then two spare bytes. */
const RECORD_BYTES = 50;

/** Told by its length, since many binary headers start with "solid" too. */
export const binaryStl: MeshFormat = {
  name: 'STL',
  recognises: ({ bytes }) => bytes.length >= HEADER_BYTES && bytes.length === promisedLength(bytes),
  read: readBinary,
};

/** The last resort for binary data: an STL that is padded or cut. */
export const damagedBinaryStl: MeshFormat = {
  name: 'STL',
  recognises: ({ bytes, head }) => bytes.length >= HEADER_BYTES && head.includes('\0'),
  read: readBinary,
};

export const textStl: MeshFormat = {
  name: 'STL',
  recognises: ({ head }) =>
    /^[ \t]*solid/m.test(head) &&
    (/\bfacet\s+normal\b/.test(head) || (/^\s*solid/.test(head) && !head.includes('\0'))),
  read: readText,
};

function promisedLength(bytes: Buffer): number {
  return HEADER_BYTES + RECORD_BYTES * bytes.readUInt32LE(80);
}

function readBinary({ name, bytes }: MeshFile): Mesh {
  const count = bytes.readUInt32LE(80);
  const held = Math.floor((bytes.length - HEADER_BYTES) / RECORD_BYTES);
  if (held !== count) {
    throw new InputError(
      `${name}: the file is cut short, damaged or in an unknown format: as a binary STL it declares ${count} triangles and holds ${held}.`,
    );
  }
  requireFewTriangles(count);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const vertices = new Float64Array(9 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    for (let entry = 0; entry < 9; entry++) {
      const value = view.getFloat32(HEADER_BYTES + RECORD_BYTES * triangle + 12 + 4 * entry, true);
      if (!Number.isFinite(value))
        throw new InputError(`${name}, triangle ${triangle + 1}: a coordinate is ${value}.`);
      vertices[9 * triangle + entry] = value;
    }
  }
  const triangles = new Uint32Array(3 * count).map((_, corner) => corner);
  return { vertices, triangles, regions: new Uint32Array(count), regionNames: [DEFAULT_REGION] };
}

function readText({ name, text }: MeshFile): Mesh {
  const scanner = new Scanner(name, text);
  const builder = new MeshBuilder();
  while (scanner.hasMore()) {
    scanner.expect('solid');
    const region = builder.region(scanner.restOfLine());
    for (let word = scanner.keyword(); !endsSolid(word, scanner); word = scanner.keyword()) {
      if (word === 'color') scanner.skipLine();
      else if (word === 'facet') builder.addPolygon(readFacet(scanner, builder), region);
      else scanner.unexpected(word, '"facet" or "endsolid"');
    }
    scanner.skipLine();
  }
  return builder.build();
}

function endsSolid(word: string, scanner: Scanner): boolean {
  return word.startsWith('endsolid') || (word === 'end' && scanner.keyword() === 'solid');
}

/** The stated normal is skipped: it is often zero or NaN, and repair finds the outside anyway. */
function readFacet(scanner: Scanner, builder: MeshBuilder): number[] {
  let word = scanner.keyword();
  for (let skipped = 0; word !== 'outer'; skipped++, word = scanner.keyword()) {
    if (skipped === 4) scanner.unexpected(word, '"outer loop"');
  }
  scanner.expect('loop');
  const corners: number[] = [];
  for (word = scanner.keyword(); word === 'vertex'; word = scanner.keyword()) {
    corners.push(builder.addVertex(scanner.number(), scanner.number(), scanner.number()));
  }
  if (corners.length < 3) scanner.unexpected(word, '"vertex"');
  if (word !== 'endloop') scanner.unexpected(word, '"endloop"');
  scanner.expect('endfacet');
  return corners;
}
