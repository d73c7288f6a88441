// CalculiX results: a steady-state response or, in a file without one, mode shapes.
import { polar, type Complex } from '../../../common/complex.js';
import { pointAt } from '../../../geometry/vector.js';
import { frdBlocks, type FrdBlock } from './frd-blocks.js';
import type { Motion, NodalMotion } from './nodal-motion.js';

const [RESPONSE, MODE] = [1, 2];
const KINDS: Partial<Record<string, Motion>> = { DISP: 'displacement', VELO: 'velocity' };

export function readCalculix(motion: NodalMotion, bytes: Buffer): void {
  motion.convention = 'engineering';
  const blocks = frdBlocks(motion, bytes);
  for (const { rows } of blocks.filter((block) => block.name === ''))
    for (const [node, place] of rows) motion.positions.set(node, pointAt(place, 0));
  const add = (
    kind: Motion,
    { frequency, rows }: FrdBlock,
    valueOf: (row: number[], node: number, axis: number) => Complex,
  ): void => {
    const key = motion.modeKey(frequency);
    for (const [node, row] of rows)
      for (const axis of [0, 1, 2]) motion.set(kind, key, node, axis, valueOf(row, node, axis));
  };
  const hasResponse = !motion.wantsModes && blocks.some(({ analysis }) => analysis === RESPONSE);
  const chosen = blocks.filter(({ analysis }) => analysis === (hasResponse ? RESPONSE : MODE));
  // Every real part of a frequency comes before its imaginary ones, stresses and forces included.
  const keyOf = ({ step, frequency }: FrdBlock, name: string): string =>
    `${step} ${frequency} ${name}`;
  const byKey = new Map(chosen.map((block) => [keyOf(block, block.name), block]));
  for (const block of chosen) {
    const [kind, imaginary] = [KINDS[block.name], byKey.get(keyOf(block, `${block.name}I`))];
    if (!kind || (hasResponse && !imaginary)) continue;
    add(kind, block, (row, node, axis) => ({
      re: row[axis],
      im: imaginary
        ? (imaginary.rows.get(node)?.[axis] ?? motion.fail(`node ${node} has no imaginary part`))
        : 0,
    }));
  }
  for (const block of motion.isEmpty ? chosen.filter(({ name }) => name === 'PDISP') : [])
    add('displacement', block, (row, _, axis) => polar(row[axis], (row[axis + 3] * Math.PI) / 180));
  if (!hasResponse) motion.markAsModes();
  else if (motion.isEmpty)
    motion.fail(
      'its dynamic step has no complex displacements. Ask for U under *NODE FILE, in a step of harmonic *STEADY STATE DYNAMICS',
    );
}
