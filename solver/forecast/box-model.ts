// What one box costs. The constants are least-squares fits to the benchmark's runs.

export interface BoxSetting {
  /** Active unknowns. */
  own: number;
  /** k times the side of the box. */
  waves: number;
  /** The standard deviation of its normals: 0 on a plane, 1 for both sides of a plate. */
  bend: number;
  /** The surface in its shell of boxes, in faces of one. Unset if a proxy sphere stands for that. */
  fillAround?: number;
}

export interface BoxSizes {
  /** Unknowns of the box, and of those that touch it. */
  own: number;
  near: number;
  /** Those of its own that are left. */
  skeleton: number;
}

export interface BoxCost {
  /** Of its step of the factors. */
  entries: number;
  /** On one core, in single precision. */
  seconds: number;
}

/** A shell with this much surface sees the box from every side. */
const FULL_SHELL = 6.3;
/** How sharply the skeleton turns from all of the unknowns to the rank. */
const KNEE = 2.4;

export function skeletonSize({ own, waves, bend, fillAround }: BoxSetting, digits: number): number {
  const smooth = digits * (0.55 * digits + 0.9 * waves) * (1 + 2.65 * bend ** 0.65);
  const rank =
    fillAround === undefined
      ? smooth + 0.4 * waves ** 2
      : (0.88 * smooth + 0.08 * bend * waves ** 2) * Math.min(fillAround / FULL_SHELL, 1);
  return own / (1 + (own / Math.max(rank, 1)) ** KNEE) ** (1 / KNEE);
}

export function boxCost({ own, near, skeleton }: BoxSizes, digits: number): BoxCost {
  const redundant = own - skeleton;
  return {
    entries: redundant * (2.63 * own + (0.132 * near + 13.4) * digits),
    seconds: 8.8e-10 * own ** 3 + 1.95e-10 * near ** 2 * Math.sqrt(redundant) * digits,
  };
}

/** Past 2,000 unknowns the root is held in blocks of low rank. */
export function rootCost(size: number): BoxCost {
  return {
    entries: size ** 2 * Math.min(1, (2000 / size) ** 0.35),
    seconds: size ** 2 * (1.1e-7 + 4.6e-12 * size),
  };
}
