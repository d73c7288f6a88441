import type { TreeGeometry, TreeProgress } from '../../main/contract/requests.js';

export interface TreeShapes {
  /** Undefined if the tree is only its root. */
  level: number | undefined;
  /** The outlines of that level's boxes, as the two ends of each edge. */
  waiting: Float32Array;
  done: Float32Array;
  skeleton: Float32Array;
}

/** The ends of a cube's 12 edges, each a corner with one bit for each axis. */
const EDGE_CORNERS = [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7];

/** The level in progress is that of the first box left, or the last level once none is left. */
export function treeShapes(
  { boxes, levels, points }: TreeGeometry,
  progress: TreeProgress | undefined,
): TreeShapes {
  const isDone = (box: number): boolean => progress?.boxesDone[box] === 1;
  const level = levels.find((_, box) => !isDone(box)) ?? levels.at(-1);
  const shown = [...levels.keys()].filter((box) => levels[box] === level);
  return {
    level,
    waiting: outlines(
      boxes,
      shown.filter((box) => !isDone(box)),
    ),
    done: outlines(boxes, shown.filter(isDone)),
    skeleton: points.filter((_, at) => progress?.eliminated[Math.floor(at / 3)] !== 1),
  };
}

function outlines(boxes: Float32Array, chosen: number[]): Float32Array {
  const ends = new Float32Array(3 * EDGE_CORNERS.length * chosen.length);
  let at = 0;
  for (const box of chosen) {
    for (const corner of EDGE_CORNERS) {
      for (let axis = 0; axis < 3; axis++) {
        ends[at++] = boxes[4 * box + axis] + (((corner >> axis) & 1) - 0.5) * boxes[4 * box + 3];
      }
    }
  }
  return ends;
}
