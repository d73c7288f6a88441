import type { LevelRecord } from '../report.js';
import { sum } from '../../geometry/measure.js';
import { sharedArray, type PackedLists } from '../shared-arrays.js';
import { criticalPath, type Effort } from './critical-path.js';
import type { BoxOutcome } from './eliminate-box.js';
import type { LevelSchedule } from './plan.js';

/** How far the threads are with one level, box by box. */
export interface LevelState {
  level: number;
  firstStep: number;
  /** Unknowns active when the level started, in its boxes and in larger leaves. */
  unknowns: number;
  /** The boxes that each still waits for, or CLAIMED. */
  waiting: Int32Array;
  /** Both 0 until the box is done. */
  unknownsIn: Uint32Array;
  unknownsOut: Uint32Array;
  works: Float64Array;
  spans: Float64Array;
  /** Which box waits for which. */
  successors: PackedLists;
  /** One counter. */
  boxesDone: Int32Array;
}

export const CLAIMED = -1;

export function createLevelState(
  { level, firstStep, cells, successors }: LevelSchedule,
  unknowns: number,
): LevelState {
  const boxes = cells.length;
  const waiting = sharedArray(Int32Array, boxes);
  for (const successor of successors.items) waiting[successor]++;
  return {
    level,
    firstStep,
    unknowns,
    waiting,
    successors,
    unknownsIn: sharedArray(Uint32Array, boxes),
    unknownsOut: sharedArray(Uint32Array, boxes),
    works: sharedArray(Float64Array, boxes),
    spans: sharedArray(Float64Array, boxes),
    boxesDone: sharedArray(Int32Array, 1),
  };
}

/** Safe to call while the level runs. */
export function levelRecord(
  state: LevelState,
  stepBytes: Float64Array,
  seconds: number,
): LevelRecord {
  const boxes = state.waiting.length;
  const ranks = { min: Infinity, mean: 0, max: 0 };
  let [counted, removed, bytes] = [0, 0, 0];
  for (let box = 0; box < boxes; box++) {
    const unknownsIn = Atomics.load(state.unknownsIn, box);
    if (unknownsIn === 0) continue;
    const rank = state.unknownsOut[box];
    counted++;
    removed += unknownsIn - rank;
    bytes += stepBytes[state.firstStep + box];
    ranks.min = Math.min(ranks.min, rank);
    ranks.max = Math.max(ranks.max, rank);
    ranks.mean += rank;
  }
  return {
    level: state.level,
    boxes,
    boxesDone: Atomics.load(state.boxesDone, 0),
    unknownsIn: state.unknowns,
    unknownsOut: state.unknowns - removed,
    ranks: counted > 0 ? { ...ranks, mean: ranks.mean / counted } : { min: 0, mean: 0, max: 0 },
    seconds,
    work: sum(state.works),
    span:
      counted > 0 && state.boxesDone[0] === boxes ? criticalPath(state.spans, state.successors) : 0,
    bytes,
  };
}

export function finishBox(state: LevelState, box: number, outcome: BoxOutcome & Effort): void {
  state.unknownsOut[box] = outcome.unknownsOut;
  state.works[box] = outcome.work;
  state.spans[box] = outcome.span;
  Atomics.store(state.unknownsIn, box, outcome.unknownsIn);
  Atomics.add(state.boxesDone, 0, 1);
}
