// From a rehearsal to bytes and seconds. The constants are least-squares fits to the benchmark's runs.
import { rootCost } from './box-model.js';
import { onThisMachine } from './machine-speed.js';
import type { Rehearsal } from './rehearsal.js';

export const PROCESS_BYTES = 130e6;
/** Outside the matrices: nodes, lists and vectors. */
export const BYTES_PER_UNKNOWN = 1150;
/** Of the matrices: what one box needs at hand when the rest lies on disk. */
const LEAST_RESIDENT_SHARE = 0.25;
const LEAST_RESIDENT_BYTES = 100e6;
const ROOT_PANEL_COLUMNS = 384;

export interface Workload extends Rehearsal {
  unknowns: number;
  /** Σ (nodes · near radius)² over the patches, which the corrected entries grow with. */
  corrections: number;
  isSingle: boolean;
  threads: number;
}

export interface Costs {
  factorBytes: number;
  /** With all of the workspace in memory, and with as much as can be on disk. */
  workspaceBytes: number;
  leastBytes: number;
  seconds: number;
}

export function costsOf(work: Workload): Costs {
  const { unknowns, corrections, isSingle, threads, root } = work;
  const entryBytes = isSingle ? 8 : 16;
  const ofRoot = rootCost(root);
  const fixedBytes = PROCESS_BYTES + BYTES_PER_UNKNOWN * unknowns;
  // Updates are freed as fast as they are made, but small ones leave gaps.
  const updateBytes = entryBytes * Math.max(work.updates, root ** 2);
  const threadBytes =
    1.6 * entryBytes * Math.max(work.front, ROOT_PANEL_COLUMNS * root) + 6.9 * work.farRows;
  const matrixBytes =
    18 * entryBytes * corrections +
    0.63 * updateBytes +
    7500 * Math.sqrt(updateBytes) +
    threads * threadBytes;
  const serialSeconds =
    4e-5 * unknowns + 3.6e-6 * corrections + (isSingle ? 1 : 1.8) * (work.seconds + ofRoot.seconds);
  return {
    factorBytes: entryBytes * (work.entries + ofRoot.entries),
    workspaceBytes: fixedBytes + matrixBytes,
    leastBytes:
      fixedBytes +
      Math.max(LEAST_RESIDENT_SHARE * matrixBytes, Math.min(matrixBytes, LEAST_RESIDENT_BYTES)),
    seconds: onThisMachine(0.3 + serialSeconds / threads ** 0.8),
  };
}
