import type { BoxLists } from './lists.js';
import type { Box } from './octree.js';

/** How far along the curve a round looks for its boxes, for each one that it wants. */
const LOOKAHEAD = 24;

export interface Schedule {
  /** The order of elimination. */
  boxes: Box[];
  /** For each place in that order, the later places that must wait for it. */
  successors: number[][];
}

/**
 * Orders one level in rounds of `width` independent boxes, each as early on the Morton curve as
 * it can be. Colouring the whole level instead would hold every Schur update at full size at once.
 * Any run that respects the successors gives the same factors, bit for bit.
 */
export function scheduleLevel(level: Box[], lists: BoxLists[], width: number): Schedule {
  const conflicts = conflictsOf(level, lists);
  const blockedIn = new Int32Array(level.length).fill(-1);
  const order: number[] = [];
  let waiting: number[] = [];
  for (let round = 0, next = 0; order.length < level.length; round++) {
    while (waiting.length < LOOKAHEAD * width && next < level.length) waiting.push(next++);
    const full = order.length + width;
    waiting = waiting.filter((box) => {
      if (order.length === full || blockedIn[box] === round) return true;
      order.push(box);
      for (const other of conflicts[box]) blockedIn[other] = round;
      return false;
    });
  }
  const placeOf = new Uint32Array(level.length);
  order.forEach((box, place) => (placeOf[box] = place));
  return {
    boxes: order.map((box) => level[box]),
    successors: order.map((box, place) =>
      conflicts[box].map((other) => placeOf[other]).filter((other) => other > place),
    ),
  };
}

/** Boxes conflict when they are at most two apart, or both touch one larger leaf. */
function conflictsOf(level: Box[], lists: BoxLists[]): number[][] {
  const indexOf = new Map(level.map((box, index) => [box, index]));
  const touching = new Map<Box, number[]>();
  level.forEach((box, index) => {
    for (const leaf of lists[box.id].near.filter((cell) => cell.level < box.level)) {
      touching.set(leaf, [...(touching.get(leaf) ?? []), index]);
    }
  });
  return level.map((box, index) => {
    const { near, shell } = lists[box.id];
    const others = new Set([
      ...[...near, ...shell].flatMap((cell) => indexOf.get(cell) ?? []),
      ...near.flatMap((cell) => touching.get(cell) ?? []),
    ]);
    others.delete(index);
    return [...others];
  });
}
