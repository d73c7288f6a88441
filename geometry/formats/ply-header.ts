import type { Scanner } from './scanner.js';
import { NUMBER_TYPES, type NumberType } from './number-types.js';

export interface PlyProperty {
  name: string;
  type: NumberType;
  /** The type of a list's length. */
  lengthType?: NumberType;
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

const OLDER_NAMES = new Map([
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

/** Leaves the scanner at the first byte of the data. */
export function readPlyHeader(scanner: Scanner): PlyHeader {
  const typeOf = (word: string): NumberType =>
    NUMBER_TYPES.get(OLDER_NAMES.get(word) ?? word) ?? scanner.unexpected(word, 'a number type');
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
