import type { Scanner } from './scanner.js';

export interface PlyType {
  bytes: number;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

export interface PlyProperty {
  name: string;
  type: PlyType;
  /** The type of a list's length. */
  lengthType?: PlyType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  encoding: string;
  elements: PlyElement[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

const TYPE_ROWS: [names: string, bytes: number, get: PlyType['get']][] = [
  ['char int8', 1, (view, at) => view.getInt8(at)],
  ['uchar uint8', 1, (view, at) => view.getUint8(at)],
  ['short int16', 2, (view, at, little) => view.getInt16(at, little)],
  ['ushort uint16', 2, (view, at, little) => view.getUint16(at, little)],
  ['int int32', 4, (view, at, little) => view.getInt32(at, little)],
  ['uint uint32', 4, (view, at, little) => view.getUint32(at, little)],
  ['int64', 8, (view, at, little) => Number(view.getBigInt64(at, little))],
  ['uint64', 8, (view, at, little) => Number(view.getBigUint64(at, little))],
  ['float float32', 4, (view, at, little) => view.getFloat32(at, little)],
  ['double float64', 8, (view, at, little) => view.getFloat64(at, little)],
];

const TYPES = new Map<string, PlyType>(
  TYPE_ROWS.flatMap(([names, bytes, get]) =>
    names.split(' ').map((name): [string, PlyType] => [name, { bytes, get }]),
  ),
);

/** Leaves the scanner at the first byte of the data. */
export function readPlyHeader(scanner: Scanner): PlyHeader {
  const typeOf = (word: string): PlyType =>
    TYPES.get(word) ?? scanner.unexpected(word, 'a number type');
  scanner.expect('ply');
  scanner.skipLine();
  const lineEndBytes = scanner.bytes.toString('latin1', scanner.position, scanner.position + 2);
  let encoding = '';
  const elements: PlyElement[] = [];
  for (let word = scanner.keyword(); word !== 'end_header'; word = scanner.keyword()) {
    if (word === 'format') encoding = scanner.keyword();
    else if (word === 'element') {
      const [name, count] = [scanner.keyword(), scanner.integer()];
      if (count < 0) scanner.unexpected(String(count), 'a count');
      elements.push({ name, count, properties: [] });
    } else if (word === 'property') {
      const { properties } = elements.at(-1) ?? scanner.unexpected(word, '"element"');
      const first = scanner.keyword();
      const lengthType = first === 'list' ? typeOf(scanner.keyword()) : undefined;
      const type = typeOf(lengthType ? scanner.keyword() : first);
      properties.push({ name: scanner.keyword(), type, lengthType });
    } else if (!/^[a-z]/.test(word)) scanner.unexpected(word, '"end_header"');
    // Any other line is a comment, which some writers leave unmarked.
    scanner.skipLine();
  }
  if (!ENCODINGS.includes(encoding)) scanner.fail(`the format must be ${ENCODINGS.join(' or ')}`);
  scanner.skipLine();
  // Binary data may start with a line feed, so the first line tells the length of a line end.
  scanner.position += lineEndBytes === '\r\n' && scanner.bytes[scanner.position] === 13 ? 2 : 1;
  return { encoding, elements };
}
