// The datasets of a universal file, as lines of text and perhaps binary values.
import { LineReader } from './line-reader.js';
import type { NodalMotion } from './nodal-motion.js';

export interface Block {
  type: string;
  /** The number of the line before `lines`. */
  first: number;
  lines: string[];
  /** Those of dataset 58b. */
  values?: number[];
}

/** Of datasets 58 and 58b. */
export const HEADER_LINES = 11;

export function blocksOf(motion: NodalMotion, bytes: Buffer): Block[] {
  const reader = new LineReader(bytes);
  const isDelimiter = (line: string): boolean => /^\s{0,4}-1\s*$/.test(line);
  const blocks: Block[] = [];
  for (let line = reader.next(); line !== undefined; line = reader.next()) {
    if (!isDelimiter(line)) continue;
    const heading = (reader.next() ?? '').trim().toLowerCase().split(/\s+/);
    const block: Block = { type: heading[0], first: reader.line, lines: [] };
    for (;;) {
      if (block.type === '58b' && block.lines.length === HEADER_LINES)
        block.values ??= binaryValues(motion, reader, block, heading);
      const inner =
        reader.next() ??
        motion.fail(
          `the file is cut short: dataset ${block.type.slice(0, 8)} has no end`,
          reader.line,
        );
      if (isDelimiter(inner)) break;
      block.lines.push(inner);
    }
    blocks.push(block);
  }
  return blocks;
}

export function numbersFrom(
  motion: NodalMotion,
  { lines, first }: Block,
  start: number,
  end = lines.length,
): number[] {
  return lines
    .slice(start, end)
    .flatMap((line, at) => motion.numbersIn(line, first + start + at + 1));
}

/**
 * The standard has an uneven abscissa in single precision. pyuff writes it in double, and some of
 * its versions state too few bytes. So the layout is the one after which the dataset ends.
 */
function binaryValues(
  motion: NodalMotion,
  reader: LineReader,
  block: Block,
  [, byteOrder, floatFormat, , stated]: string[],
): number[] {
  if (floatFormat !== '2') motion.fail('the binary values are not IEEE numbers', block.first);
  const [dataType, count, isEven] = numbersFrom(motion, block, 6, 7);
  const size = dataType === 4 || dataType === 6 ? 8 : 4;
  const ordinate = dataType < 5 ? [size] : [size, size];
  const layouts = (isEven ? [ordinate] : [4, size].map((abscissa) => [abscissa, ...ordinate])).map(
    (sizes) => ({ sizes, length: count * sizes.reduce((a, b) => a + b) }),
  );
  // A writer may pad the values out to the length that it states.
  const padded = { ...layouts[0], length: Math.max(layouts[0].length, Number(stated)) };
  const layout = [...layouts, padded].find(({ length }) =>
    /^\s*-1[ \t]*(?:[\r\n]|$)/.test(reader.peek(length, 100)),
  );
  const data = layout && reader.take(layout.length);
  if (!layout || !data)
    return motion.fail(
      `dataset 58b is cut short, or does not have its ${count} values`,
      block.first,
    );
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const values: number[] = [];
  for (let [line, at] = [0, 0]; line < count; line++)
    for (const each of layout.sizes) {
      values.push(view[each === 8 ? 'getFloat64' : 'getFloat32'](at, byteOrder === '1'));
      at += each;
    }
  return values;
}
