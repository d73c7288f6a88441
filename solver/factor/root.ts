import { addon } from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';
import { packLists } from '../shared-arrays.js';
import type { Elimination } from './eliminate-box.js';
import { startLevel, type LevelRun } from './eliminate-level.js';
import type { FactorPlan } from './plan.js';

/** Unknowns to a pivot block: enough for products at full speed. */
const BLOCK_SIZE = 384;
/** Larger blocks take longer to compress and need fewer updates, so the best size goes with √unknowns. */
const BLOCK_PER_ROOT = 4.5;

/** A level costs unknowns × own², and the root unknowns³. The two meet at about this many boxes. */
const MOST_BOXES_SKIPPED = 16;
/** Smaller boxes are quick either way, and skeletonizing them leaves smaller factors. */
const LEAST_SIZE_SKIPPED = 800;

/**
 * Whether what is left is better factored whole, as at the top of the tree of a long body. The deep
 * levels of a graded mesh have few boxes too, so every level that is left counts.
 */
export function isRootCheaper(unknowns: number, boxesOfLevels: number[]): boolean {
  const boxes = Math.max(...boxesOfLevels);
  return boxes <= MOST_BOXES_SKIPPED && unknowns >= LEAST_SIZE_SKIPPED * boxes;
}

/**
 * Dense block LU of what is left, as a level whose boxes are blocks of consecutive cells. With every
 * other block near, a block has no far field and so no skeleton, and each waits for the last.
 */
export function startRoot(elimination: Elimination, firstStep: number): LevelRun {
  const sizes = addon().cellSizes(elimination.workspace);
  const blocks: number[] = [];
  const blockSize = Math.max(BLOCK_SIZE, BLOCK_PER_ROOT * Math.sqrt(sum(sizes)));
  let filled = Infinity;
  const parentOf = sizes.map((size, cell) => {
    if (size === 0) return cell;
    if (filled + size / 2 > blockSize) {
      blocks.push(cell);
      filled = 0;
    }
    filled += size;
    return blocks[blocks.length - 1];
  });
  const run = startLevel(elimination, {
    level: 0,
    firstStep,
    parentOf,
    cells: Uint32Array.from(blocks),
    near: packLists(blocks.map((cell) => blocks.filter((other) => other !== cell))),
    shell: packLists(blocks.map(() => [])),
    successors: packLists(blocks.map((_, at) => (at + 1 < blocks.length ? [at + 1] : []))),
  });
  addon().deferUpdates(elimination.workspace);
  return run;
}

export function boxesLeft({ levels }: FactorPlan, done: number): number[] {
  return levels.slice(done).map(({ cells }) => cells.length);
}
