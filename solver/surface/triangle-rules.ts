import { InputError } from '../../common/input-error.js';
import rules from './triangle-rules.json' with { type: 'json' };

/** Nodes strictly inside the triangle (0,0), (1,0), (0,1), with positive weights of sum 1/2. */
export interface TriangleRule {
  u: number[];
  v: number[];
  weights: number[];
}

/**
 * The symmetric Vioreanu–Rokhlin rule of order p, tabulated by build/triangle-rules.py. Its
 * p(p+1)/2 nodes interpolate degree < p, and integrate degree 1, 2, 4, 5, 7, 8, 10, 12, 14 for p = 1…9.
 * The arrays are shared between callers.
 */
export function triangleRule(order: number): TriangleRule {
  if (!Number.isInteger(order) || order < 1 || order > rules.length) {
    throw new InputError(
      `The order must be a whole number from 1 to ${rules.length}, not ${order}.`,
    );
  }
  return rules[order - 1];
}
