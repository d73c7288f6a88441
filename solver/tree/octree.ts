import { boundsOf, subtract, type Vector } from '../../geometry/vector.js';

/** Points that still share a box this deep coincide, as far as rounding knows. */
const DEEPEST_LEVEL = 30;

export interface Box {
  /** Its place in `Octree.boxes`. */
  id: number;
  level: number;
  /** Counted in its own sides from the corner of the root. */
  position: Vector;
  parent?: Box;
  /** Those that hold a point. A leaf has none. */
  children: Box[];
  /** The points of a leaf. */
  points: number[];
}

export interface Octree {
  corner: Vector;
  side: number;
  /** Each box before its children, along a Morton curve. */
  boxes: Box[];
  /** The boxes of each level, in the same order. */
  levels: Box[][];
}

/**
 * An adaptive octree whose adjacent leaves differ by one level at most. The root starts at the
 * lowest corner, so that a thin body lies in one layer of boxes.
 */
export function buildOctree(points: Float64Array, leafSize: number): Octree {
  const { min: corner, max } = boundsOf(points);
  const side = Math.max(...subtract(max, corner)) * (1 + 1e-9);
  const all = Array.from({ length: points.length / 3 }, (_, point) => point);
  const root: Box = { id: 0, level: 0, position: [0, 0, 0], children: [], points: all };

  const split = (box: Box): void => {
    const half = side / 2 ** (box.level + 1);
    const [x, y, z] = box.position.map((place, axis) => corner[axis] + (2 * place + 1) * half);
    const octants = Array.from({ length: 8 }, (): number[] => []);
    for (const point of box.points) {
      const at = 3 * point;
      octants[+(points[at] >= x) + 2 * +(points[at + 1] >= y) + 4 * +(points[at + 2] >= z)].push(
        point,
      );
    }
    box.points = [];
    octants.forEach((inside, octant) => {
      if (inside.length === 0) return;
      const position = box.position.map(
        (place, axis) => 2 * place + ((octant >> axis) & 1),
      ) as Vector;
      box.children.push({
        id: 0,
        level: box.level + 1,
        position,
        parent: box,
        children: [],
        points: inside,
      });
    });
  };
  const refine = (box: Box): void => {
    if (box.points.length <= leafSize || box.level === DEEPEST_LEVEL) return;
    split(box);
    box.children.forEach(refine);
  };
  refine(root);
  restrictLevels(root, split);
  const boxes = descendants(root);
  const levels: Box[][] = [];
  boxes.forEach((box, id) => {
    box.id = id;
    (levels[box.level] ??= []).push(box);
  });
  return { corner, side, boxes, levels };
}

/** The whole sides of `box` that fit between it and a box of its size or larger; 0 if they touch. */
export function gapBetween(box: Box, other: Box): number {
  const size = 2 ** (box.level - other.level);
  let gap = 0;
  for (let axis = 0; axis < 3; axis++) {
    const offset = other.position[axis] * size - box.position[axis];
    gap = Math.max(gap, offset - 1, -offset - size);
  }
  return gap;
}

function descendants(box: Box, list: Box[] = []): Box[] {
  list.push(box);
  for (const child of box.children) descendants(child, list);
  return list;
}

/** From the finest level up, since a split can only upset coarser leaves. */
function restrictLevels(root: Box, split: (box: Box) => void): void {
  const splitAround = (box: Box, other: Box): void => {
    if (other.level >= box.level - 1 || gapBetween(box, other) > 0) return;
    if (other.children.length === 0) split(other);
    for (const child of other.children) splitAround(box, child);
  };
  const deepest = descendants(root).reduce((most, box) => Math.max(most, box.level), 0);
  for (let level = deepest; level >= 2; level--) {
    for (const box of descendants(root)) if (box.level === level) splitAround(box, root);
  }
}
