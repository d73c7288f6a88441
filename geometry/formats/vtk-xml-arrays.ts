import { inflateSync } from 'node:zlib';
import { refuser, type Refuse } from '../../common/input-error.js';
import { Scanner } from './scanner.js';
import { decodeNumbers, NUMBER_TYPES, type NumberType } from './number-types.js';
import { printable, type Attributes } from './xml.js';

export interface XmlArray {
  name: string;
  attributes: Attributes;
  text: string;
}

/** What follows the underscore of `<AppendedData>`. */
export interface AppendedData {
  bytes: Buffer;
  base64: boolean;
}

const LARGEST_ARRAY_BYTES = 2 ** 30;

/** Decodes the arrays of one VTK XML file, however they are stored. */
export class ArrayDecoder {
  readonly fail: Refuse;
  private readonly littleEndian: boolean;
  private readonly headerType: NumberType;
  private readonly compressor: string;

  constructor(
    private readonly name: string,
    root: Attributes,
    private readonly arrays: XmlArray[],
    private readonly appended?: AppendedData,
  ) {
    this.fail = refuser(name);
    const byteOrder = root.byte_order ?? 'LittleEndian';
    if (!/^(little|big)endian$/i.test(byteOrder))
      this.fail(`the byte order "${printable(byteOrder)}" is unknown`);
    this.littleEndian = /^l/i.test(byteOrder);
    this.headerType = this.numberType(root.header_type ?? 'UInt32');
    this.compressor = root.compressor ?? '';
  }

  /** Exactly `count` numbers, if that is given. */
  numbers(array: XmlArray, count?: number): Float64Array {
    const { type: typeName = '', format = 'ascii' } = array.attributes;
    const type = this.numberType(typeName.replace(/^string$/i, 'Int8'));
    const values =
      format.toLowerCase() === 'ascii'
        ? this.textNumbers(array)
        : decodeNumbers(
            this.content(array, (count ?? Infinity) * type.bytes),
            type,
            this.littleEndian,
          );
    if (count !== undefined && values.length !== count)
      this.fail(`${titleOf(array)} has ${values.length} values instead of ${count}`);
    return values;
  }

  private numberType(name: string): NumberType {
    return (
      NUMBER_TYPES.get(name.toLowerCase()) ??
      this.fail(`"${printable(name)}" is not a type of number`)
    );
  }

  private textNumbers(array: XmlArray): Float64Array {
    const scanner = new Scanner(`${this.name}, ${titleOf(array)}`, Buffer.from(array.text));
    const values: number[] = [];
    while (scanner.hasMore()) values.push(scanner.number());
    return new Float64Array(values);
  }

  /** The header is a byte count, or for compressed data: blocks, block size, last size, each stored size. */
  private content(array: XmlArray, expectedBytes: number): Buffer {
    const stored = this.stored(array);
    let at = 0;
    const take = (length: number): Buffer =>
      length >= 0 && at + length <= stored.length
        ? stored.subarray(at, (at += length))
        : this.damaged(array);
    const header = (count: number): Float64Array =>
      decodeNumbers(take(count * this.headerType.bytes), this.headerType, this.littleEndian);
    if (!this.compressor) return take(header(1)[0]);
    if (!/zlib/i.test(this.compressor))
      this.fail(`${printable(this.compressor)} is not supported; save with zlib or no compression`);
    const [blockCount, blockBytes, lastBytes] = header(3);
    const storedSizes = header(blockCount);
    const total = blockCount && (blockCount - 1) * blockBytes + (lastBytes || blockBytes);
    if (total > expectedBytes) this.damaged(array);
    if (total > LARGEST_ARRAY_BYTES) this.fail(`${titleOf(array)} unpacks to more than 1 GiB`);
    return Buffer.concat(
      Array.from(storedSizes, (size, block) => {
        const maxOutputLength = (block === blockCount - 1 && lastBytes) || blockBytes;
        try {
          return inflateSync(take(size), { maxOutputLength });
        } catch {
          return this.damaged(array);
        }
      }),
    );
  }

  private stored(array: XmlArray): Buffer {
    if (array.attributes.format?.toLowerCase() !== 'appended')
      return this.fromBase64(array, array.text);
    const start = Number(array.attributes.offset);
    if (!this.appended || !(start >= 0)) this.damaged(array);
    const { bytes, base64 } = this.appended;
    if (!base64) return bytes.subarray(start);
    const end = this.arrays
      .map(({ attributes }) => Number(attributes.offset))
      .reduce((least, offset) => (offset > start ? Math.min(least, offset) : least), bytes.length);
    return this.fromBase64(array, bytes.toString('latin1', start, end));
  }

  /** The header may be encoded apart from the data, with its own padding. */
  private fromBase64(array: XmlArray, text: string): Buffer {
    if (/[^A-Za-z\d+/=\s]/.test(text)) this.damaged(array);
    return Buffer.concat(text.split(/=+/).map((part) => Buffer.from(part, 'base64')));
  }

  private damaged(array: XmlArray): never {
    this.fail(`${titleOf(array)} is cut short or damaged`);
  }
}

function titleOf({ name }: XmlArray): string {
  return `the array "${printable(name)}"`;
}
