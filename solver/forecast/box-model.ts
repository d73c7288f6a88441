// What one box costs. The constants are fitted to the benchmark's runs.

export interface BoxSizes {
  /** Unknowns of the box, of those that touch it, and of the rest of its far rows. */
  own: number;
  near: number;
  far: number;
  /** Those of its own that are left. */
  skeleton: number;
}

export interface BoxCost {
  /** Of its step of the factors. */
  entries: number;
  /** On one core, in single precision. */
  seconds: number;
}

export interface BoxSetting {
  own: number;
  /** k times the side of the box, and the area of its surface over that of one face. */
  waves: number;
  fill: number;
  /** As `fill`, for the surface of the boxes around it. Unset if a proxy sphere stands for that. */
  fillAround?: number;
}

export const P = [0.95, 0.75, 0.38, 3, 0.5, 1, 0, 30, 0];

export function skeletonSize({ own, waves, fill, fillAround }: BoxSetting, digits: number): number {
  const across = waves * fill ** P[4];
  const surrounded =
    P[0] * digits ** 2 * fill ** P[8] + P[1] * digits * across + P[2] * across ** 2;
  const rank =
    surrounded * (fillAround === undefined ? 1 : P[5] * Math.min(1, fillAround / P[7]) ** P[6]);
  return own / (1 + (own / rank) ** P[3]) ** (1 / P[3]);
}

export function boxCost({ own, near, skeleton }: BoxSizes, digits: number): BoxCost {
  return {
    entries: (own - skeleton) * (0.6 * near * Math.min(1, (400 / own) ** 0.2) + 130 * digits),
    seconds: own ** 2 * (5e-7 + 1.3e-9 * own),
  };
}
