import { addon } from '../../native/addon.js';
import type { Elimination } from '../factor/eliminate-box.js';
import type { Operator } from '../factor/operator.js';
import type { FactorPlan } from '../factor/plan.js';
import { pointAt, subtract, type Vector } from '../../geometry/vector.js';

const MOST_POINTS = 150_000;

/** A factorization under way, to be looked at from the pool's owner. */
export interface TreeWatch {
  operator: Operator;
  plan: FactorPlan;
  elimination: Elimination;
}

export interface TreeGeometry {
  /** In metres; boxes and points are relative to it. */
  origin: Vector;
  /** x, y, z of the centre, and the side, for each box in the order of elimination. */
  boxes: Float32Array;
  /** Per box. */
  levels: Uint8Array;
  /** x, y, z of the unknowns, or of an even sample of them. */
  points: Float32Array;
}

export interface TreeProgress {
  /** 1 for each box that is done. */
  boxesDone: Uint8Array;
  /** 1 for each point that is eliminated; the rest are the skeleton so far. */
  eliminated: Uint8Array;
}

export function treeGeometry({ operator, plan }: TreeWatch): TreeGeometry {
  const nodes = addon().operatorPositions(operator.handle);
  const origin = pointAt(nodes, 0);
  const boxes = new Float32Array(4 * plan.firstRootStep);
  const levels = new Uint8Array(plan.firstRootStep);
  for (const { level, side, centres, cells, firstStep } of plan.levels) {
    levels.fill(level, firstStep, firstStep + cells.length);
    cells.forEach((_, box) =>
      boxes.set([...subtract(pointAt(centres, box), origin), side], 4 * (firstStep + box)),
    );
  }
  const shown = shownUnknowns(operator);
  const points = new Float32Array(3 * shown.length);
  shown.forEach((unknown, point) =>
    points.set(subtract(pointAt(nodes, unknown), origin), 3 * point),
  );
  return { origin, boxes, levels, points };
}

export function treeProgress({ operator, plan, elimination }: TreeWatch): TreeProgress {
  return {
    boxesDone: elimination.stepsDone.slice(0, plan.firstRootStep),
    eliminated: Uint8Array.from(
      shownUnknowns(operator),
      (unknown) => elimination.eliminated[unknown],
    ),
  };
}

function shownUnknowns({ unknowns }: Operator): Uint32Array {
  const count = Math.min(unknowns, MOST_POINTS);
  return new Uint32Array(count).map((_, point) => (point * unknowns) / count);
}
