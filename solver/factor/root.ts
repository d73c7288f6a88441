import { addon } from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';
import { withEffort } from './critical-path.js';
import { eliminateBox, type Elimination } from './eliminate-box.js';
import { storeStep } from './factors.js';
import { createLevelState, finishBox, type LevelState } from './level-state.js';

/** Unknowns to a pivot block: enough for products at full speed. */
const BLOCK_SIZE = 384;
/** Larger blocks take longer to compress and need fewer updates, so the best size goes with √unknowns. */
const BLOCK_PER_ROOT = 4.5;

/** A level costs unknowns × own², and the root unknowns³. The two meet at about this many boxes. */
const MOST_BOXES_SKIPPED = 16;
/** Smaller boxes are quick either way, and skeletonizing them leaves smaller factors. */
const LEAST_SIZE_SKIPPED = 800;
/** A level shrinks the factors too, which matters most where they are largest. */
const LARGEST_CHOSEN_ROOT = 32_000;

/** Whether what is left is better factored whole, as at the top of the tree of a long body. */
export function isRootCheaper(unknowns: number, boxes: number): boolean {
  return (
    boxes <= MOST_BOXES_SKIPPED &&
    unknowns >= LEAST_SIZE_SKIPPED * boxes &&
    unknowns <= LARGEST_CHOSEN_ROOT
  );
}

export interface RootRun {
  blocks: Uint32Array;
  state: LevelState;
}

/** Gathers what is left into blocks of consecutive cells. */
export function startRoot({ workspace }: Elimination, firstStep: number): RootRun {
  const sizes = addon().cellSizes(workspace);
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
  addon().regroup(workspace, parentOf);
  addon().deferUpdates(workspace);
  return {
    blocks: Uint32Array.from(blocks),
    state: createLevelState(0, firstStep, blocks.length, sum(sizes)),
  };
}

/** Dense block LU: with every other block near, a block has no far field and so no skeleton. */
export function eliminateRoot(elimination: Elimination, { blocks, state }: RootRun): void {
  blocks.forEach((cell, block) => {
    const outcome = withEffort(() =>
      eliminateBox(elimination, {
        cell,
        near: blocks.filter((other) => other !== cell),
        shell: new Uint32Array(),
      }),
    );
    if (outcome.step) storeStep(elimination.factors, state.firstStep + block, outcome.step);
    finishBox(state, block, outcome);
  });
}
