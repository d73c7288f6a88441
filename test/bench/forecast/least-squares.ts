import { invert, rowTimes } from '../../../common/small-matrix.js';
import { sum } from '../../../geometry/measure.js';

/** Wide enough to step over the jumps of a rehearsal. */
const DIFFERENCE = 0.05;

const dot = (first: number[], second: number[]) =>
  sum(first.map((value, at) => value * second[at]));

/** Gauss–Newton from zero, with each step halved until it helps. The residuals must fix every unknown. */
export function leastSquares(
  residualsAt: (point: number[]) => number[],
  size: number,
  steps: number,
): number[] {
  let point = Array<number>(size).fill(0);
  let residuals = residualsAt(point);
  for (let step = 0; step < steps; step++) {
    const columns = point.map((_, moved) =>
      residualsAt(point.with(moved, point[moved] + DIFFERENCE)).map(
        (value, at) => (value - residuals[at]) / DIFFERENCE,
      ),
    );
    const move = rowTimes(
      columns.map((column) => -dot(column, residuals)),
      invert(columns.map((column) => columns.map((other) => dot(column, other)))),
    );
    for (let length = 1; length > 0.01; length /= 2) {
      const trial = point.map((value, at) => value + length * move[at]);
      const next = residualsAt(trial);
      if (!(dot(next, next) < dot(residuals, residuals))) continue;
      [point, residuals] = [trial, next];
      break;
    }
  }
  return point;
}
