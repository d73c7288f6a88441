/** Steps through lines of text, between which there may be binary values. */
export class LineReader {
  /** The number of the last line that was read. */
  line = 0;
  private readonly text: string;
  private readonly pattern = /([^\r\n]*)(?:\r\n?|\n|$)/y;

  constructor(private readonly bytes: Buffer) {
    this.text = bytes.toString('latin1');
  }

  next(): string | undefined {
    if (this.pattern.lastIndex >= this.text.length) return undefined;
    this.line++;
    return this.pattern.exec(this.text)?.[1];
  }

  /** Nothing, where the file has fewer bytes left. */
  take(count: number): Buffer | undefined {
    const start = this.pattern.lastIndex;
    if (!(Number.isInteger(count) && count >= 0 && start + count <= this.bytes.length))
      return undefined;
    this.pattern.lastIndex += count;
    return this.bytes.subarray(start, start + count);
  }

  /** The text that comes after this many bytes. */
  peek(skipped: number, length: number): string {
    const start = this.pattern.lastIndex + skipped;
    return this.text.slice(start, start + length);
  }

  /** To the next match of a global pattern, or else to the end. */
  skipTo(target: RegExp): void {
    target.lastIndex = this.pattern.lastIndex;
    this.pattern.lastIndex = target.exec(this.text)?.index ?? this.text.length;
  }
}
