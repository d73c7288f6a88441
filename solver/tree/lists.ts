import { gapBetween, type Box, type Octree } from './octree.js';

/** The cells around a box while its level is eliminated: boxes of its size, and larger leaves. */
export interface BoxLists {
  /** Those that touch it. */
  near: Box[];
  /** The rest of the 5 × 5 × 5 cube, which holds the proxy sphere. */
  shell: Box[];
}

/** By box id. */
export function boxLists({ boxes }: Octree): BoxLists[] {
  const lists: BoxLists[] = [];
  for (const box of boxes) {
    const own: BoxLists = { near: [], shell: [] };
    lists.push(own);
    if (!box.parent) continue;
    for (const uncle of [box.parent, ...lists[box.parent.id].near]) {
      for (const cell of uncle.children.length > 0 ? uncle.children : [uncle]) {
        const gap = gapBetween(box, cell);
        if (cell !== box && gap <= 1) (gap === 0 ? own.near : own.shell).push(cell);
      }
    }
  }
  return lists;
}
