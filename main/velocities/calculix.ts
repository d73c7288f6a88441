// CalculiX results in text form: a steady-state response or, failing that, mode shapes.
import { polar, type Complex } from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import { linesOf, NodalMotion, type Motion } from './nodal-motion.js';

const VALUE_COLUMNS = 12;

interface Block {
  /** Such as DISP, and empty for the nodes. */
  name: string;
  frequency: number;
  isMode: boolean;
  rows: Map<number, number[]>;
}

export function readCalculix(name: string, text: Buffer): NodalMotion {
  const motion = new NodalMotion(name, 'a CalculiX result');
  motion.convention = 'engineering';
  const blocks = blocksOf(motion, linesOf(text));
  for (const { rows } of blocks.filter((block) => block.name === ''))
    for (const [node, place] of rows) motion.positions.set(node, pointAt(place, 0));
  const add = (
    kind: Motion,
    { frequency, rows }: Block,
    valueOf: (row: number[], node: number, axis: number) => Complex,
  ): void => {
    for (const [node, row] of rows)
      for (const axis of [0, 1, 2])
        motion.set(kind, frequency, node, axis, valueOf(row, node, axis));
  };
  blocks.forEach((block, at) => {
    const imaginary = blocks.at(at + 1);
    const kind =
      block.name === 'DISP' ? 'displacement' : block.name === 'VELO' ? 'velocity' : undefined;
    if (!kind || block.isMode || imaginary?.name !== `${block.name}I`) return;
    add(kind, block, (row, node, axis) => ({
      re: row[axis],
      im: imaginary.rows.get(node)?.[axis] ?? motion.fail(`node ${node} has no imaginary part`),
    }));
  });
  const polars = motion.isEmpty
    ? blocks.filter((block) => block.name === 'PDISP' && !block.isMode)
    : [];
  for (const block of polars)
    add('displacement', block, (row, _, axis) => polar(row[axis], (row[axis + 3] * Math.PI) / 180));
  for (const block of motion.isEmpty
    ? blocks.filter((each) => each.name === 'DISP' && each.isMode)
    : []) {
    motion.remarks.add('These are mode shapes, whose size is arbitrary.');
    add('displacement', block, (row, _, axis) => ({ re: row[axis], im: 0 }));
  }
  return motion;
}

function blocksOf(motion: NodalMotion, lines: string[]): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined;
  let idColumns = 10;
  lines.forEach((line, at) => {
    const isResult = line.startsWith('  100C');
    if (isResult || line.startsWith('    2C')) {
      const format = Number(line.slice(73, 75));
      if (format > 1)
        motion.fail(
          'binary results are not read. Ask for *NODE FILE in place of *NODE OUTPUT',
          at + 1,
        );
      idColumns = format === 0 ? 5 : 10;
      const [frequency = 0] = isResult ? motion.numbersIn(line.slice(12, 24), at + 1) : [];
      block = { name: '', frequency, isMode: line.includes('MODAL'), rows: new Map() };
    } else if (block && line.startsWith(' -4')) {
      block.name = line.slice(5, 13).trim();
    } else if (block && line.startsWith(' -1') && /^(|P?DISPI?|VELOI?)$/.test(block.name)) {
      const rest = line.slice(3 + idColumns).trimEnd();
      const spaced = rest.length % VALUE_COLUMNS === 0 ? rest.replace(/.{12}/g, '$& ') : rest;
      const [node, ...row] = motion.numbersIn(`${line.slice(3, 3 + idColumns)} ${spaced}`, at + 1);
      if (row.length < (block.name === 'PDISP' ? 6 : 3))
        motion.fail(`node ${node} lacks a value`, at + 1);
      block.rows.set(node, row);
    } else if (block && line.startsWith(' -3')) {
      blocks.push(block);
      block = undefined;
    }
  });
  if (!lines.some((line) => line.trim() === '9999'))
    motion.fail('the file is cut short: it has no closing 9999');
  return blocks;
}
