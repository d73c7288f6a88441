// The Universal File Format: nodes in datasets 15 and 2411, and motion in 55, 58 and 58b.
import { pointAt } from '../../geometry/vector.js';
import { NodalMotion, NORMAL, type Motion } from './nodal-motion.js';

/** By the specific data type. */
const MOTION_TYPES: Partial<Record<number, Motion>> = {
  8: 'displacement',
  11: 'velocity',
  12: 'acceleration',
};
const [NORMAL_MODE, FREQUENCY_RESPONSE] = [2, 5];
/** General, frequency response, transmissibility and spectrum: those that have a phase. */
const SPECTRA = [0, 4, 5, 12];
const FREQUENCY_ABSCISSAS = [0, 1, 18];
const HEADER_LINES = 11;

interface Block {
  type: string;
  /** The number of the line before `lines`. */
  first: number;
  lines: string[];
  binary?: { view: DataView; isLittleEndian: boolean };
}

export function readUniversalFile(name: string, bytes: Buffer): NodalMotion {
  const motion = new NodalMotion(name, 'a universal file');
  motion.convention = 'engineering';
  const blocks = blocksOf(motion, bytes);
  const turned = turnedSystems(motion, blocks);
  const shapes = blocks.filter(({ type }) => type === '55');
  const analysisOf = ({ lines, first }: Block): number =>
    motion.numbersIn(lines[5] ?? '', first + 6)[1];
  const analysis = shapes.some((block) => analysisOf(block) === FREQUENCY_RESPONSE)
    ? FREQUENCY_RESPONSE
    : NORMAL_MODE;
  for (const block of blocks) {
    if (block.type === '15' || block.type === '2411') readNodes(motion, block, turned);
    else if (block.type === '164') motion.metres = 1 / numbersFrom(motion, block, 1)[0];
    else if (block.type.startsWith('58')) readFunction(motion, block);
  }
  if (motion.isEmpty || analysis === FREQUENCY_RESPONSE)
    for (const block of shapes.filter((each) => analysisOf(each) === analysis))
      readShape(motion, block);
  if (motion.metres !== undefined && !(motion.metres > 0 && motion.metres < Infinity))
    motion.fail('its unit of length is not positive');
  return motion;
}

function blocksOf(motion: NodalMotion, bytes: Buffer): Block[] {
  const text = bytes.toString('latin1');
  const pattern = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  let number = 0;
  const next = (): string | undefined =>
    pattern.lastIndex < text.length ? (number++, pattern.exec(text)?.[1]) : undefined;
  const isDelimiter = (line: string): boolean => /^\s{0,4}-1\s*$/.test(line);
  const blocks: Block[] = [];
  for (let line = next(); line !== undefined; line = next()) {
    if (!isDelimiter(line)) continue;
    const [type, byteOrder, floatFormat, , length] = (next() ?? '')
      .trim()
      .toLowerCase()
      .split(/\s+/);
    const block: Block = { type, first: number, lines: [] };
    for (;;) {
      if (type === '58b' && block.lines.length === HEADER_LINES && !block.binary) {
        const start = pattern.lastIndex;
        if (floatFormat !== '2' || !(Number(length) >= 0 && start + Number(length) <= bytes.length))
          motion.fail('the binary values are cut short, or are not IEEE numbers', number);
        block.binary = {
          view: new DataView(bytes.buffer, bytes.byteOffset + start, Number(length)),
          isLittleEndian: byteOrder === '1',
        };
        pattern.lastIndex += Number(length);
      }
      const inner =
        next() ??
        motion.fail(`the file is cut short: dataset ${type.slice(0, 8)} has no end`, number);
      if (isDelimiter(inner)) break;
      block.lines.push(inner);
    }
    blocks.push(block);
  }
  return blocks;
}

function numbersFrom(
  motion: NodalMotion,
  { lines, first }: Block,
  start: number,
  end = lines.length,
): number[] {
  return lines
    .slice(start, end)
    .flatMap((line, at) => motion.numbersIn(line, first + start + at + 1));
}

/** The labels of the coordinate systems that are not the global one. */
function turnedSystems(motion: NodalMotion, blocks: Block[]): Set<number> {
  const turned = new Set<number>();
  for (const block of blocks.filter(({ type }) => type === '18' || type === '2420')) {
    const [start, stride] = block.type === '18' ? [0, 4] : [2, 6];
    for (let at = start; at + stride <= block.lines.length; at += stride) {
      const [label, kind] = numbersFrom(motion, block, at, at + 1);
      const parts = numbersFrom(motion, block, at + 2, at + stride);
      // Dataset 18 has the origin, a point on x and one in the xz plane. The other has a matrix.
      const global =
        block.type === '18'
          ? [0, 0, 0, 1, 0, 0, parts[6], 0, 1]
          : [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];
      if (kind !== 0 || global.some((part, index) => !(Math.abs(part - parts[index]) < 1e-6)))
        turned.add(label);
    }
  }
  return turned;
}

function readNodes(motion: NodalMotion, block: Block, turned: Set<number>): void {
  const numbers = numbersFrom(motion, block, 0);
  if (numbers.length % 7 !== 0) motion.fail('a node lacks one of its seven numbers', block.first);
  for (let at = 0; at < numbers.length; at += 7) {
    const [node, placing, moving] = numbers.slice(at, at + 3);
    if (turned.has(moving) || (block.type === '15' && turned.has(placing)))
      motion.fail(`node ${node} has a local coordinate system. Export the data in the global one`);
    motion.positions.set(node, pointAt(numbers.slice(at + 4, at + 7), 0));
  }
}

/** Dataset 55: every node at one frequency. */
function readShape(motion: NodalMotion, block: Block): void {
  const numbers = numbersFrom(motion, block, 5);
  const [, analysis, form, specific, dataType, count, integers, reals] = numbers;
  const kind = MOTION_TYPES[specific];
  if (!kind || form < 1 || form > 3) return;
  if (analysis === NORMAL_MODE)
    motion.remarks.add('These are mode shapes, whose size is arbitrary.');
  motion.mayOmitZeros = true;
  const [frequency, first, width] = [
    numbers[8 + integers],
    8 + integers + reals,
    dataType === 5 ? 2 : 1,
  ];
  const stride = 1 + width * count;
  if (
    !(count >= (form === 1 ? 1 : 3) && first > 8 && numbers.length >= first) ||
    (numbers.length - first) % stride !== 0
  )
    motion.fail('dataset 55 does not have all the values of its nodes', block.first);
  for (let at = first; at < numbers.length; at += stride) {
    (form === 1 ? [NORMAL] : [0, 1, 2]).forEach((component, place) => {
      const value = at + 1 + width * place;
      motion.set(kind, frequency, numbers[at], component, {
        re: numbers[value],
        im: width === 2 ? numbers[value + 1] : 0,
      });
    });
  }
}

/** Dataset 58: one direction of one node at every frequency. */
function readFunction(motion: NodalMotion, block: Block): void {
  const { lines, first, binary } = block;
  if (lines.length < HEADER_LINES) motion.fail('dataset 58 is cut short', first);
  const column = (line: number, start: number, end: number): number =>
    motion.numbersIn(lines[line].slice(start, end), first + line + 1).at(0) ?? 0;
  const [node, direction, kind] = [
    column(5, 41, 51),
    column(5, 51, 55),
    MOTION_TYPES[column(8, 0, 10)],
  ];
  if (
    !kind ||
    !SPECTRA.includes(column(5, 0, 5)) ||
    !FREQUENCY_ABSCISSAS.includes(column(7, 0, 10)) ||
    Math.abs(direction) > 3
  )
    return;
  const [dataType, count, isEven, lowest, step] = numbersFrom(motion, block, 6, 7);
  if (dataType < 5)
    motion.fail(
      `the spectrum of node ${node} is real, so it has no phase. Export complex values`,
      first + 7,
    );
  if (column(9, 0, 10) !== 0)
    motion.remarks.add(
      'These are transfer functions, so the results are for a reference of one unit.',
    );
  const stride = isEven ? 2 : 3;
  const numbers = binary
    ? binaryNumbers(binary, dataType === 6, stride)
    : numbersFrom(motion, block, HEADER_LINES);
  if (!(numbers.length >= stride * count) || !numbers.every(Number.isFinite))
    motion.fail(`the spectrum of node ${node} has fewer than its ${count} finite values`, first);
  const sign = Math.sign(direction) || 1;
  for (let line = 0; line < count; line++) {
    const [re, im] = numbers.slice(stride * (line + 1) - 2, stride * (line + 1));
    const frequency = Number((isEven ? lowest + line * step : numbers[3 * line]).toPrecision(7));
    motion.set(kind, frequency, node, direction === 0 ? NORMAL : Math.abs(direction) - 1, {
      re: sign * re,
      im: sign * im,
    });
  }
}

/** An abscissa is in single precision, whatever the ordinate's is. */
function binaryNumbers(
  { view, isLittleEndian }: NonNullable<Block['binary']>,
  isDouble: boolean,
  stride: number,
): number[] {
  const numbers: number[] = [];
  for (let at = 0; ;) {
    const size = isDouble && !(stride === 3 && numbers.length % 3 === 0) ? 8 : 4;
    if (at + size > view.byteLength) return numbers;
    numbers.push(
      size === 8 ? view.getFloat64(at, isLittleEndian) : view.getFloat32(at, isLittleEndian),
    );
    at += size;
  }
}
