import type { QuadraturePlan } from '../../native/addon.js';
import { perOrder } from '../surface/patches.js';
import { tune } from '../tune.js';

/** Beyond these, in patch radii, each order's own nodes integrate as well as the order resolves. */
const NEAR_RADII = [2.75, 2.75, 2.75, 2, 2, 2, 2, 1.75];
const HYPERSINGULAR_NEAR_RADII = [6, 4, 3, 3, 2.5, 2.5, 2.5, 2.25];

/** Plans by order that integrate to about this relative accuracy. */
export function quadraturePlans(accuracy: number, hypersingular: boolean): QuadraturePlan[] {
  const digits = Math.min(Math.max(-Math.log10(accuracy), 4), 12) + tune('QD', 0);
  return perOrder((order) => ({
    nearRadius: tune('NR', (hypersingular ? HYPERSINGULAR_NEAR_RADII : NEAR_RADII)[order - 1]),
    separation: tune('SEP', 2),
    piecePoints: Math.ceil((order + 1.5 * digits) / 2),
    radialPoints: Math.ceil(order + digits + (hypersingular ? 2 : 0)),
    angularDensity: 0.4 * digits + 0.3 * order,
  }));
}
