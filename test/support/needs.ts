// One need at a time, on factors that are there already.
import { unitVectors } from '../../main/contract/directions.js';
import type { Factorization } from '../../main/engine/factorization.js';

export const pressure = (on: Factorization, drive, points: Float64Array, options?) =>
  on.answer({ kind: 'pressure', drives: [drive], points }, options);
export const radiate = (on: Factorization, drive, receivers: Float64Array, options?) =>
  on.answer({ kind: 'farField', drives: [drive], receivers }, options);
export const radiation = (on: Factorization, drive) => on.answer({ kind: 'radiation', drive });
export const surface = (on: Factorization, drive) => on.answer({ kind: 'surface', drive });
export const crossSections = (on: Factorization, directions: Float64Array) =>
  on.answer({ kind: 'crossSections', directions });
export const monostatic = (on: Factorization, sources: Float64Array, options?) =>
  on.amplitudes({ sources }, options);
export const echoes = (on: Factorization, grid) =>
  on.amplitudes({ sources: unitVectors(grid), grid });
export const matrix = (on: Factorization, sources: Float64Array, receivers: Float64Array) =>
  on.amplitudes({ sources, receivers });
export const bistatic = (on: Factorization, source: number[], receivers: Float64Array) =>
  matrix(on, Float64Array.from(source), receivers);
