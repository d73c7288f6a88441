import { sharedArray } from '../shared-arrays.js';
import type { Elimination } from './eliminate-box.js';
import type { LevelRun } from './eliminate-level.js';
import { loosened } from './thresholds.js';

/** With nothing eliminated yet. */
export function eliminationOn(parts: Omit<Elimination, 'eliminated' | 'stepsDone'>): Elimination {
  const { unknowns, lengths } = parts.factors;
  return {
    ...parts,
    eliminated: sharedArray(Uint8Array, unknowns),
    stepsDone: sharedArray(Uint8Array, lengths.length),
  };
}

export function loosenedFor(elimination: Elimination, { state }: LevelRun): Elimination {
  const activeShare = Math.max(state.unknowns, 1) / elimination.factors.unknowns;
  return { ...elimination, thresholds: loosened(elimination.thresholds, activeShare) };
}
