import { refuser, type Refuse } from '../../common/input-error.js';
import type { Scanner } from './scanner.js';
import { DOUBLE, type NumberType } from './number-types.js';

/** The values of a Gmsh or PLY file, which come in the same order in text and in binary. */
export interface Values {
  readonly binary: boolean;
  /** Steps from a line of text to the data after it. */
  begin(): void;
  int(): number;
  /** A size_t of Gmsh's version 4. */
  size(): number;
  number(type?: NumberType): number;
  /** Passes over values that are not needed and may be infinite or NaN. */
  skip(count: number, type?: NumberType): void;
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
    number: () => next().number(),
    skip(count) {
      for (let left = count; left > 0; left--)
        if (next().word() === '') scanner.unexpected('', 'a number');
    },
    endRecord: () => scanner.expectLineEnd(),
    fail: (cause) => scanner.fail(cause),
  };
}

export function binaryValues(scanner: Scanner, littleEndian: boolean, sizeBytes = 8): Values {
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const fail: Refuse = (cause) => refuser(`${scanner.name}, byte ${scanner.position}`)(cause);
  const take = (length: number): number => {
    if (scanner.position + length > bytes.length) fail('the file is cut short');
    scanner.position += length;
    return scanner.position - length;
  };
  return {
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
    number(type = DOUBLE) {
      const value = type.get(view, take(type.bytes), littleEndian);
      return Number.isFinite(value) ? value : fail(`a coordinate is ${value}`);
    },
    skip: (count, type = DOUBLE) => void take(count * type.bytes),
    endRecord: () => undefined,
    fail,
  };
}
