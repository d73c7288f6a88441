import type { OperatorHandle } from '../../native/addon.js';

/** All that the factorization knows of a matrix. */
export interface Operator {
  handle: OperatorHandle;
  unknowns: number;
  /** How fast its kernel oscillates, in rad/m. Absent where no proxy sphere can stand for it. */
  wavenumber?: number;
}
