/** Single-precision updates alone leave a residual of about a third of this. */
const FINEST_IN_SINGLE = 4e-7;

/** How closely the factors follow the matrix, measured against its diagonal of ½. */
export interface Thresholds {
  /** For the far rows and columns of a redundant unknown. */
  decomposition: number;
  /** For its couplings to the neighbours that are dropped. */
  coupling: number;
  single: boolean;
}

/** Thresholds that should keep the residual under `tolerance`. */
export function thresholdsFor(tolerance: number, unknowns: number): Thresholds {
  // The errors of more levels add up.
  const share = tolerance * Math.min(1, (32_000 / unknowns) ** 0.15);
  return {
    decomposition: 0.18 * share,
    coupling: 0.15 * share,
    single: tolerance >= FINEST_IN_SINGLE,
  };
}
