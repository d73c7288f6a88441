import type { QuadraturePlan } from '../../native/addon.js';
import { perOrder } from '../surface/patches.js';

/** Beyond these, in patch radii, each order's own nodes integrate as well as the order resolves. */
const NEAR_RADII = [2.75, 2.5, 2, 1.75, 1.75, 1.75, 1.5, 1.25];
const HYPERSINGULAR_NEAR_RADII = [6, 3, 2.5, 2.5, 2.25, 2.25, 2.25, 2.25];

export function nearRadius(order: number, hypersingular: boolean): number {
  return (hypersingular ? HYPERSINGULAR_NEAR_RADII : NEAR_RADII)[order - 1];
}

/** Plans by order that integrate to about this relative accuracy. */
export function quadraturePlans(accuracy: number, hypersingular: boolean): QuadraturePlan[] {
  const digits = Math.min(Math.max(-Math.log10(accuracy), 4), 12);
  return perOrder((order) => ({
    nearRadius: nearRadius(order, hypersingular),
    separation: 2,
    piecePoints: Math.ceil((order + 1.5 * digits) / 2),
    radialPoints: Math.ceil(order + digits + (hypersingular ? 2 : 0)),
    angularDensity: 0.4 * digits + 0.3 * order,
  }));
}
