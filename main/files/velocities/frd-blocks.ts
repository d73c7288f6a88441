// The blocks of a CalculiX result file, in text or in binary.
import { LineReader } from './line-reader.js';
import type { NodalMotion } from './nodal-motion.js';

export interface FrdBlock {
  /** Such as DISP, and empty for the nodes. */
  name: string;
  /** 0 for a static step, 1 for a response in time or in frequency, and 2 for a mode. */
  analysis: number;
  /** The blocks of one frequency share it. */
  step: number;
  frequency: number;
  /** Empty unless it holds places or a motion. */
  rows: Map<number, number[]>;
}

const KEPT = /^(?:|P?DISPI?|VELOI?)$/;
/** Columns of twelve leave no gaps. Some builds for Windows write three digits in the exponent. */
const FIXED_NUMBER = /-?\d\.\d+E[+-]\d{2,3}?(?=[ -]|\d\.|$)/gi;

export function frdBlocks(motion: NodalMotion, bytes: Buffer): FrdBlock[] {
  const reader = new LineReader(bytes);
  const blocks: FrdBlock[] = [];
  for (let line = reader.next(); line !== undefined; line = reader.next()) {
    if (line.trim() === '9999') return blocks;
    if (line.startsWith('    2C') || line.startsWith('  100C'))
      blocks.push(readBlock(motion, reader, line));
    else if (line.startsWith('    3C') && formatOf(line) > 1)
      reader.skipTo(/ {4}1P[A-Z]| {2}100C| 9999\s*$/g);
  }
  return motion.fail('the file is cut short: it has no closing 9999');
}

/** 0 and 1 are text with short and long node numbers. 2 and 3 are binary, single and double. */
function formatOf(heading: string): number {
  return Number(heading.slice(73, 75));
}

function readBlock(motion: NodalMotion, reader: LineReader, heading: string): FrdBlock {
  const field = (start: number, end: number): number =>
    motion.numbersIn(heading.slice(start, end), reader.line).at(0) ?? 0;
  const next = (): string => reader.next() ?? motion.fail('the file is cut short', reader.line);
  const block: FrdBlock = { name: '', analysis: 0, step: 0, frequency: 0, rows: new Map() };
  const [format, count] = [formatOf(heading), field(24, 36)];
  let width = 3;
  if (heading.startsWith('  100C')) {
    block.analysis = heading.includes('MODAL') ? 2 : field(56, 58);
    [block.step, block.frequency] = [field(58, 63), field(12, 24)];
    const title = next();
    block.name = title.slice(5, 13).trim();
    // A component that is left for the viewer to compute, such as ALL, has no values.
    if (format > 1) {
      width = 0;
      for (let at = 0; at < Number(title.slice(13, 18)); at++)
        if (next().slice(33, 38).trim() !== '1') width++;
    }
  }
  const least = block.name === 'PDISP' ? 6 : 3;
  const keep = (node: number, row: number[]): void => {
    if (row.length < least || !row.every(Number.isFinite))
      motion.fail(`node ${node} lacks a finite value`, reader.line);
    block.rows.set(node, row);
  };
  const isKept = KEPT.test(block.name);
  if (format > 1) {
    const size = format === 3 ? 8 : 4;
    const stride = 4 + width * size;
    const data = reader.take(count * stride) ?? motion.fail('the file is cut short', reader.line);
    for (let at = 0; isKept && at < data.length; at += stride)
      keep(
        data.readInt32LE(at),
        Array.from({ length: width }, (_, part) =>
          size === 8 ? data.readDoubleLE(at + 4 + 8 * part) : data.readFloatLE(at + 4 + 4 * part),
        ),
      );
    return block;
  }
  const start = format === 0 ? 8 : 13;
  for (let line = next(); !line.startsWith(' -3'); line = next()) {
    if (!isKept || !line.startsWith(' -1')) continue;
    const rest = line.slice(start).trimEnd();
    const spaced = `${line.slice(3, start)} ${rest.replace(FIXED_NUMBER, ' $& ')}`;
    const [node, ...row] = motion.numbersIn(spaced, reader.line);
    keep(node, row);
  }
  return block;
}
