import { tune } from '../tune.js';

/** Single-precision updates alone leave a residual of about a third of this. */
const FINEST_IN_SINGLE = tune('FS', 4e-7);

/** How closely the factors follow the matrix, measured against its diagonal of ½. */
export interface Thresholds {
  /** For the far rows and columns of a redundant unknown. */
  decomposition: number;
  /** For its couplings to the neighbours that are dropped. */
  coupling: number;
  single: boolean;
}

/** Thresholds that should keep the residual under `tolerance`. */
export function thresholdsFor(tolerance: number): Thresholds {
  return {
    decomposition: tolerance * tune('TD', 0.3),
    coupling: tolerance * tune('TC', 0.1),
    single: tolerance >= FINEST_IN_SINGLE,
  };
}
