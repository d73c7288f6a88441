import { InputError } from '../../common/input-error.js';
import type { Scanner } from './scanner.js';

/** The values of a Gmsh section, which come in the same order in text and in binary. */
export interface Values {
  readonly binary: boolean;
  /** Steps from a line of text to the data after it. */
  begin(): void;
  int(): number;
  /** A size_t of version 4. */
  size(): number;
  double(): number;
  /** Passes over doubles that are not needed and may be infinite. */
  skipDoubles(count: number): void;
  endRecord(): void;
  fail(cause: string): never;
}

export function textValues(scanner: Scanner): Values {
  const next = (): Scanner => {
    scanner.hasMore();
    return scanner;
  };
  return {
    binary: false,
    begin: () => scanner.expectLineEnd(),
    int: () => next().integer(),
    size: () => next().integer(),
    double: () => next().number(),
    skipDoubles(count) {
      for (let index = 0; index < count; index++) next().word();
    },
    endRecord: () => scanner.expectLineEnd(),
    fail: (cause) => scanner.fail(cause),
  };
}

/** Starts at the end of the format line, where the integer 1 gives the byte order. */
export function binaryValues(scanner: Scanner, sizeBytes: number): Values {
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let littleEndian = true;
  const fail = (cause: string): never => {
    throw new InputError(`${scanner.name}, byte ${scanner.position}: ${cause}.`);
  };
  const take = (length: number): number => {
    if (scanner.position + length > bytes.length) fail('the file is cut short');
    scanner.position += length;
    return scanner.position - length;
  };
  const values: Values = {
    binary: true,
    begin() {
      scanner.skipLine();
      take(bytes[scanner.position] === 13 ? 2 : 1);
    },
    int: () => view.getInt32(take(4), littleEndian),
    size: () =>
      sizeBytes === 4
        ? view.getUint32(take(4), littleEndian)
        : Number(view.getBigUint64(take(8), littleEndian)),
    double() {
      const value = view.getFloat64(take(8), littleEndian);
      return Number.isFinite(value) ? value : fail(`a coordinate is ${value}`);
    },
    skipDoubles: (count) => void take(8 * count),
    endRecord: () => undefined,
    fail,
  };
  values.begin();
  const one = values.int();
  if (one !== 1 && one !== 1 << 24) fail('the binary header is damaged');
  littleEndian = one === 1;
  return values;
}
