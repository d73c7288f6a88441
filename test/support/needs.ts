// One need at a time, on factors that are there already.
import type { Factorization } from '../../main/engine/factorization.js';

export const pressure = (on: Factorization, drive, points: Float64Array, options?) =>
  on.answer({ kind: 'pressure', drives: [drive], points }, options);
export const radiate = (on: Factorization, drive, receivers: Float64Array, options?) =>
  on.answer({ kind: 'farField', drives: [drive], receivers }, options);
export const radiation = (on: Factorization, drive) => on.answer({ kind: 'radiation', drive });
export const surface = (on: Factorization, drive) => on.answer({ kind: 'surface', drive });
export const crossSections = (on: Factorization, directions: Float64Array) =>
  on.answer({ kind: 'crossSections', directions });
