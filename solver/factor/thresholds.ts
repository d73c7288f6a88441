/** Single-precision updates alone leave a residual of about a third of this. */
const FINEST_IN_SINGLE = 4e-7;
/** A kernel in single precision errs by this much in a row of the plain body, and more with the phase. */
const ROUNDING_OF_ENTRIES = 8e-8;
/** The unknowns, and k √area, of the largest body whose thresholds need no tightening. */
const PLAIN_UNKNOWNS = 32_000;
const PLAIN_WAVES = 11;

/** How closely the factors follow the matrix, measured against its diagonal of ½. */
export interface Thresholds {
  /** For the far rows and columns of a redundant unknown. */
  decomposition: number;
  /** For its couplings to the neighbours that are dropped. */
  coupling: number;
  single: boolean;
  /** From this threshold up, the kernel itself may be computed in single precision. */
  finestRough: number;
}

export interface ProblemSize {
  unknowns: number;
  wavenumber: number;
  area: number;
}

/** Thresholds for the finest level that should keep the residual under `tolerance`. */
export function thresholdsFor(
  tolerance: number,
  { unknowns, wavenumber, area }: ProblemSize,
): Thresholds {
  // The errors of more levels add up, and most where the density is smooth across their boxes.
  const waves = Math.max((wavenumber * Math.sqrt(area)) / PLAIN_WAVES, 1);
  const share = tolerance * Math.min(1, ((PLAIN_UNKNOWNS * waves) / unknowns) ** 0.25);
  return {
    decomposition: 0.18 * share,
    coupling: 0.07 * share,
    finestRough: ROUNDING_OF_ENTRIES * waves,
    single: tolerance >= FINEST_IN_SINGLE,
  };
}

/**
 * A level's share of the squared residual goes with the unknowns that it removes, so coarse levels
 * can be looser. They must be: what finer levels dropped is noise to them, which has no low rank.
 */
export function loosened(thresholds: Thresholds, activeShare: number): Thresholds {
  return scaled(thresholds, 1 / Math.sqrt(activeShare));
}

export function allowsRoughEntries({ decomposition, finestRough }: Thresholds): boolean {
  return decomposition >= finestRough;
}

/** After a residual of `miss` times the tolerance. Rounding may be behind a wide miss. */
export function tightened(thresholds: Thresholds, miss: number, isLastTry: boolean): Thresholds {
  return {
    ...scaled(thresholds, Math.max(0.5 / miss, 1e-3)),
    single:
      thresholds.single && !isLastTry && thresholds.decomposition / miss >= 0.05 * FINEST_IN_SINGLE,
  };
}

function scaled({ decomposition, coupling, ...rest }: Thresholds, factor: number): Thresholds {
  return { decomposition: factor * decomposition, coupling: factor * coupling, ...rest };
}
