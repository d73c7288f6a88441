import { expect, it } from 'vitest';
import { boxLists } from '../../../solver/tree/lists.js';
import { buildOctree, type Box } from '../../../solver/tree/octree.js';
import { scheduleLevel } from '../../../solver/tree/schedule.js';
import { gradedSphere } from '../../support/mesh-generators.js';

const points = gradedSphere(1000, 32).vertices;
const tree = buildOctree(points, 6);
const lists = boxLists(tree);
const leaves = tree.boxes.filter((box) => box.children.length === 0);

/** The widest gap along an axis, in sides of the root. */
function gap(a: Box, b: Box): number {
  const span = (box: Box, axis: number) =>
    [0, 1].map((end) => (box.position[axis] + end) / 2 ** box.level);
  return Math.max(
    ...[0, 1, 2].map((axis) =>
      Math.max(span(a, axis)[0] - span(b, axis)[1], span(b, axis)[0] - span(a, axis)[1]),
    ),
  );
}

it('puts each point in one small leaf, and adjacent leaves within one level', () => {
  expect(tree.levels.length).toBeGreaterThan(10);
  expect(leaves.flatMap((leaf) => leaf.points).sort((a, b) => a - b)).toEqual([
    ...Array(points.length / 3).keys(),
  ]);
  expect(Math.max(...leaves.map((leaf) => leaf.points.length))).toBeLessThanOrEqual(6);
  const unbalanced = leaves.filter((a) =>
    leaves.some((b) => a.level > b.level + 1 && gap(a, b) <= 0),
  );
  expect(unbalanced).toHaveLength(0);
});

it('lists the cells that a search of the whole tree finds', () => {
  const ids = (boxes: Box[]) => boxes.map(({ id }) => id).sort((a, b) => a - b);
  for (const box of tree.boxes) {
    const cells = [...tree.levels[box.level], ...leaves.filter((leaf) => leaf.level < box.level)];
    const sides = (cell: Box) => (cell === box ? NaN : gap(box, cell) * 2 ** box.level);
    expect(ids(lists[box.id].near)).toEqual(ids(cells.filter((cell) => sides(cell) <= 0)));
    expect(ids(lists[box.id].shell)).toEqual(ids(cells.filter((cell) => sides(cell) === 1)));
  }
});

it('orders any two boxes that write to one cell', () => {
  for (const level of tree.levels) {
    const { boxes, successors } = scheduleLevel(level, lists, 4);
    expect(new Set(boxes).size).toBe(level.length);
    const written = boxes.map((box) => new Set([box, ...lists[box.id].near]));
    boxes.forEach((_, first) => {
      const clashing = [...boxes.keys()].filter(
        (second) => second > first && [...written[second]].some((cell) => written[first].has(cell)),
      );
      expect(successors[first]).toEqual(expect.arrayContaining(clashing));
    });
  }
});
