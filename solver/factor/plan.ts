import { addon } from '../../native/addon.js';
import { packLists, sharedArray, sharedCopy, type PackedLists } from '../shared-arrays.js';
import { boxLists } from '../tree/lists.js';
import { buildOctree, type Box } from '../tree/octree.js';
import { scheduleLevel } from '../tree/schedule.js';
import type { Operator } from './operator.js';
import { proxyCount, proxyShape, type ProxyShape } from './proxy.js';
import type { Thresholds } from './thresholds.js';

export const LEAF_SIZE = 96;
/** Corrected entries have no low rank, so a leaf grows to this share of those in a row, up to the second. */
const [LEAF_PER_CORRECTION, LARGEST_LEAF] = [0.2, 512];
const BYTES_PER_SINGLE = 8;
/** Above this level every box touches every other, so none has a far field. */
export const COARSEST_LEVEL = 2;

/** The boxes of one level, in the order of their elimination. */
export interface LevelSchedule {
  level: number;
  /** Where the first box puts its factors; the others follow. */
  firstStep: number;
  /** The cell that each cell joins as the level starts. */
  parentOf: Uint32Array;
  cells: Uint32Array;
  near: PackedLists;
  shell: PackedLists;
  successors: PackedLists;
}

/** A level of the octree, whose boxes are cubes. */
export interface LevelPlan extends LevelSchedule {
  side: number;
  /** The side in radians of the wave. */
  waves: number;
  /** x, y, z per box. */
  centres: Float64Array;
  proxy?: ProxyShape;
}

/** Cells are numbered like the boxes of the octree. Every array is shared between threads. */
export interface FactorPlan {
  cellOfUnknown: Uint32Array;
  cellCount: number;
  /** From the finest. */
  levels: LevelPlan[];
  /** The root's steps follow those of the levels. */
  firstRootStep: number;
  stepCount: number;
}

export function planFactorization(
  { handle, unknowns, wavenumber }: Operator,
  thresholds: Thresholds,
  threads: number,
): FactorPlan {
  const corrections =
    wavenumber === undefined ? 0 : addon().productBytes(handle, true) / BYTES_PER_SINGLE / unknowns;
  const leafSize = Math.min(Math.max(LEAF_PER_CORRECTION * corrections, LEAF_SIZE), LARGEST_LEAF);
  const tree = buildOctree(addon().operatorPositions(handle), leafSize);
  const lists = boxLists(tree);
  const idsOf = (boxes: Box[]): number[] => boxes.map(({ id }) => id);

  const levels: LevelPlan[] = [];
  let firstStep = 0;
  for (let level = tree.levels.length - 1; level >= COARSEST_LEVEL; level--) {
    const { boxes, successors } = scheduleLevel(tree.levels[level], lists, 2 * threads - 1);
    const side = tree.side / 2 ** level;
    const proxies =
      wavenumber === undefined ? Infinity : proxyCount(side, wavenumber, thresholds.decomposition);
    const parents = tree.boxes.map((box) => (box.parent?.level === level ? box.parent : box));
    const centres = boxes.flatMap(({ position }) =>
      position.map((place, axis) => tree.corner[axis] + (place + 0.5) * side),
    );
    levels.push({
      level,
      side,
      waves: (wavenumber ?? 0) * side,
      firstStep,
      parentOf: sharedCopy(Uint32Array, idsOf(parents)),
      cells: sharedCopy(Uint32Array, idsOf(boxes)),
      centres: sharedCopy(Float64Array, centres),
      near: packLists(boxes.map(({ id }) => idsOf(lists[id].near))),
      shell: packLists(boxes.map(({ id }) => idsOf(lists[id].shell))),
      successors: packLists(successors),
      proxy: proxies < unknowns ? proxyShape(side, proxies) : undefined,
    });
    firstStep += boxes.length;
  }

  const cellOfUnknown = sharedArray(Uint32Array, unknowns);
  for (const box of tree.boxes) for (const point of box.points) cellOfUnknown[point] = box.id;
  const cellCount = tree.boxes.length;
  return {
    cellOfUnknown,
    cellCount,
    levels,
    firstRootStep: firstStep,
    stepCount: firstStep + cellCount,
  };
}
