import type { Vector } from '../vector.js';
import { Scanner } from './scanner.js';
import { decodeName } from './text-encoding.js';

/** For input decks, whose lines are cut into fields by commas or columns instead of spaces. */
export class FieldScanner extends Scanner {
  private nextStart = 0;
  private field = '';

  /** The next line, one character a byte. Refusals then name that line. */
  line(): string | undefined {
    if (this.nextStart >= this.bytes.length) return undefined;
    const start = (this.position = this.nextStart);
    this.skipLine();
    const line = this.bytes.toString('latin1', start, this.position);
    this.nextLine();
    this.nextStart = this.position;
    this.position = start;
    return line;
  }

  /** The field that is being converted. */
  override word(): string {
    return this.field;
  }

  override unexpected(word: string, expected: string): never {
    if (word === '') this.fail(`expected ${expected}, found an empty field`);
    return super.unexpected(word, expected);
  }

  /** A blank coordinate is zero in Nastran and Abaqus. */
  numberIn(field = ''): number {
    this.field = field;
    return field === '' ? 0 : this.number();
  }

  pointIn(fields: string[], start: number): Vector {
    return [
      this.numberIn(fields[start]),
      this.numberIn(fields[start + 1]),
      this.numberIn(fields[start + 2]),
    ];
  }

  integerIn(field = ''): number {
    // Plain digits are most of a deck, and this is quicker than a general conversion.
    let value = 0;
    let at = 0;
    for (; at < field.length; at++) {
      const digit = field.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      value = 10 * value + digit;
    }
    if (at > 0 && at === field.length && at < 16) return value;
    this.field = field;
    return this.integer();
  }
}

/** A name in a line from `FieldScanner`. */
export function nameIn(field: string): string {
  return decodeName(Buffer.from(field, 'latin1'));
}

/** Part of a line, trimmed. Unlike `trim`, keeps byte A0, which may end a UTF-8 letter. */
export function columns(line: string, start: number, stop: number): string {
  let end = Math.min(stop, line.length);
  while (start < end && line.charCodeAt(start) <= 32) start++;
  while (start < end && line.charCodeAt(end - 1) <= 32) end--;
  return line.slice(start, end);
}
