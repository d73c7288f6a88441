import { addon } from '../../native/addon.js';
import { listAt, type PackedLists } from '../shared-arrays.js';

/** In seconds: what one core would take, and what any number of cores would. */
export interface Effort {
  work: number;
  span: number;
}

/** Times a task whose native loops the team shares. */
export function withEffort<Result>(task: () => Result): Result & Effort {
  addon().takeLoopTimes();
  const start = performance.now();
  const result = task();
  const loops = addon().takeLoopTimes();
  const serial = Math.max((performance.now() - start) / 1000 - loops.wall, 0);
  return { ...result, work: serial + loops.work, span: serial + loops.span };
}

/** The longest chain of tasks that wait for each other. */
export function criticalPath(spans: Float64Array, successors: PackedLists): number {
  const starts = new Float64Array(spans.length);
  let longest = 0;
  spans.forEach((span, task) => {
    const end = starts[task] + span;
    for (const next of listAt(successors, task)) starts[next] = Math.max(starts[next], end);
    longest = Math.max(longest, end);
  });
  return longest;
}
