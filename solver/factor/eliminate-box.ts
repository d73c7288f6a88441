import {
  addon,
  borrowing,
  type ProxySphere,
  type Step,
  type Team,
  type Workspace,
} from '../../native/addon.js';
import type { Factors } from './factors.js';
import type { Thresholds } from './thresholds.js';

/** A box with a smaller share of redundant unknowns is not worth its Schur update. */
export const LEAST_REDUNDANT_SHARE = 0.15;

/** A factorization under way, as every thread of its team sees it. */
export interface Elimination {
  team: Team;
  workspace: Workspace;
  factors: Factors;
  thresholds: Thresholds;
  /** For each unknown, 1 once it is eliminated. */
  eliminated: Uint8Array;
  /** For each step, 1 once its box is done. */
  stepsDone: Uint8Array;
}

export interface BoxTask {
  cell: number;
  near: Uint32Array;
  shell: Uint32Array;
  proxy?: ProxySphere;
}

export interface BoxOutcome {
  unknownsIn: number;
  unknownsOut: number;
  /** The caller stores it. */
  step?: Step;
}

/** Strong skeletonization of one box. */
export function eliminateBox(
  elimination: Elimination,
  { cell, near, shell, proxy }: BoxTask,
): BoxOutcome {
  const native = addon();
  const { team, workspace, thresholds } = elimination;
  return borrowing(native.openFront(workspace, team, cell, near, shell, proxy), (front) => {
    // A(far, R) ≈ A(far, S) T and A(R, far) ≈ Tᵀ A(S, far).
    const { skeleton, redundant } = native.decompose(front, thresholds.decomposition);
    const unknownsIn = skeleton.length + redundant.length;
    if (redundant.length < LEAST_REDUNDANT_SHARE * unknownsIn) {
      return { unknownsIn, unknownsOut: unknownsIn };
    }
    // Subtracting those combinations leaves R coupled to S and the near field alone.
    native.sparsify(front, thresholds.coupling);
    // Block LU with the pivot X(R, R) removes R, and updates the blocks among S and the near field.
    const step = native.eliminate(front);
    for (const unknown of redundant) elimination.eliminated[unknown] = 1;
    return { unknownsIn, unknownsOut: skeleton.length, step };
  });
}
