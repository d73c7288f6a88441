import { InputError } from '../../common/input-error.js';
import { decodeName } from './text-encoding.js';
import type { Vector } from '../vector.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const HASH = 35;
const BACKSLASH = 92;

/** Reads words and numbers from text, whatever its case, spacing and line ends. */
export class Scanner {
  position = 0;

  constructor(
    readonly name: string,
    readonly bytes: Buffer,
  ) {}

  /** Refuses the file, naming the line that the scanner is on. */
  fail(cause: string): never {
    let line = 1;
    for (let at = 0; at < this.position; at++) {
      const byte = this.bytes[at];
      if (byte === LINE_FEED || (byte === CARRIAGE_RETURN && this.bytes[at + 1] !== LINE_FEED))
        line++;
    }
    throw new InputError(`${this.name}, line ${line}: ${cause}.`);
  }

  /** Refuses a word that is not what the format has at this place. */
  unexpected(word: string, expected: string): never {
    if (word === '' && !this.hasMore()) this.fail(`the file is cut short: expected ${expected}`);
    const shown = word.slice(0, 30).replace(/[^ -~]/g, '?');
    this.fail(`expected ${expected}, found ${word === '' ? 'the end of the line' : `"${shown}"`}`);
  }

  /** Moves to the next word, over line ends and # comments. */
  hasMore(): boolean {
    while (!this.lineHasMore()) {
      if (this.position >= this.bytes.length) return false;
      this.skipLine();
      this.position++;
    }
    return true;
  }

  /** Moves to the next word of this line. A backslash at the end continues the line. */
  lineHasMore(): boolean {
    const { bytes } = this;
    for (; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      if (byte === BACKSLASH && isLineEnd(bytes[this.position + 1])) {
        this.position++;
        if (bytes[this.position] === CARRIAGE_RETURN && bytes[this.position + 1] === LINE_FEED)
          this.position++;
      } else if (byte > SPACE || isLineEnd(byte)) {
        return byte > SPACE && byte !== HASH;
      }
    }
    return false;
  }

  /** Moves to the end of this line. */
  skipLine(): void {
    while (this.position < this.bytes.length && !isLineEnd(this.bytes[this.position]))
      this.position++;
  }

  /** Moves to the start of the next line. */
  nextLine(): void {
    this.skipLine();
    const isCrLf =
      this.bytes[this.position] === CARRIAGE_RETURN && this.bytes[this.position + 1] === LINE_FEED;
    this.position = Math.min(this.position + (isCrLf ? 2 : 1), this.bytes.length);
  }

  /** The rest of this line as a name, in its own case. */
  restOfLine(): string {
    const start = this.position;
    this.skipLine();
    return decodeName(this.bytes.subarray(start, this.position));
  }

  /** The next word of this line, or '' at its end. */
  word(): string {
    if (!this.lineHasMore()) return '';
    const { bytes, position: start } = this;
    let end = start;
    while (end < bytes.length && bytes[end] > SPACE && bytes[end] !== HASH) end++;
    if (bytes[end - 1] === BACKSLASH && isLineEnd(bytes[end])) end--;
    this.position = end;
    return bytes.toString('latin1', start, end);
  }

  /** The next word on any line in lower case, or '' at the end of the file. */
  keyword(): string {
    this.hasMore();
    return this.word().toLowerCase();
  }

  expect(keyword: string): void {
    const found = this.keyword();
    if (found !== keyword.toLowerCase()) this.unexpected(found, `"${keyword}"`);
  }

  expectLineEnd(): void {
    if (this.lineHasMore()) this.unexpected(this.word(), 'the end of the line');
  }

  /** A finite number on this line. A Fortran exponent and a decimal comma are understood. */
  number(): number {
    const word = this.word();
    let value = word === '' ? NaN : Number(word);
    if (Number.isNaN(value) && word !== '') {
      value = Number(word.replace(',', '.').replace(/d|(?<=[\d.])(?=[+-]\d)/i, 'e'));
    }
    return Number.isFinite(value) ? value : this.unexpected(word, 'a finite number');
  }

  /** A whole number from 0, on this line or a later one. */
  natural(): number {
    this.hasMore();
    const count = this.integer();
    return count < 0 ? this.unexpected(String(count), 'a count') : count;
  }

  /** The same for things of which each takes a byte at least. */
  count(): number {
    const count = this.natural();
    if (count > this.bytes.length)
      this.fail(`the file is cut short: it cannot hold the ${count} items that it declares`);
    return count;
  }

  /** This many whole numbers, over any number of lines. */
  integers(count: number): number[] {
    return Array.from({ length: count }, () => (this.hasMore(), this.integer()));
  }

  /** Three finite numbers, over any number of lines. */
  point(): Vector {
    return [0, 1, 2].map(() => (this.hasMore(), this.number())) as Vector;
  }

  integer(): number {
    const word = this.word();
    const value = word === '' ? NaN : Number(word);
    return Number.isSafeInteger(value) ? value : this.unexpected(word, 'a whole number');
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}
