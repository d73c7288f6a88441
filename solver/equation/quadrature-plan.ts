import type { QuadraturePlan } from '../../native/addon.js';
import { HIGHEST_ORDER, perOrder } from '../surface/patches.js';

/** Beyond these, in patch radii, each order's own nodes integrate as well as the order resolves. */
const NEAR_RADII = [2.75, 2.5, 2, 1.75, 1.75, 1.75, 1.5, 1.25];
const HYPERSINGULAR_NEAR_RADII = [6, 3, 2.5, 2.5, 2.25, 2.25, 2.25, 2.25];

/** The smooth rule's error falls with this power of the distance, by order. */
const DECAYS = [2, 4, 5, 6, 8, 9, 11, 13, 15];
/** The error at the near radius that a cavity's factors may have. */
const CAVITY_ERROR = 1e-3;
/** The errors of a higher order's rule change sign round the patch, so more of them cancels in an answer. */
const [CANCELLING, MOST_CANCELLING] = [3, 10];
const WIDEST_FACTORED = 12;
const WIDEST_CHECKED = 14;

export function nearRadius(order: number, hypersingular: boolean, hasCavity = false): number {
  const usual = (hypersingular ? HYPERSINGULAR_NEAR_RADII : NEAR_RADII)[order - 1];
  return hasCavity
    ? Math.max(usual, Math.min(radiusFor(CAVITY_ERROR, order), WIDEST_FACTORED))
    : usual;
}

/** Plans by order that integrate to about this relative accuracy. */
export function quadraturePlans(
  accuracy: number,
  hypersingular: boolean,
  hasCavity = false,
): QuadraturePlan[] {
  return perOrder(
    (order) =>
      planFor(
        order,
        Math.min(accuracy, hasCavity ? 3e-5 : 1e-4),
        hypersingular,
        nearRadius(order, hypersingular, hasCavity),
      ),
    HIGHEST_ORDER,
  );
}

/** Plans whose smooth rule leaves about this error at the near radius, and that integrate to `accuracy` within it. */
export function checkingPlans(
  error: number,
  accuracy: number,
  hypersingular: boolean,
  isAmplified: boolean,
): QuadraturePlan[] {
  return perOrder((order) =>
    planFor(
      order,
      accuracy,
      hypersingular,
      Math.min(
        Math.max(
          radiusFor(
            isAmplified ? error : Math.min(CANCELLING ** (order - 2), MOST_CANCELLING) * error,
            order,
          ),
          2.25,
        ),
        WIDEST_CHECKED,
      ),
    ),
  );
}

function radiusFor(error: number, order: number): number {
  return error ** (-1 / DECAYS[order - 1]);
}

function planFor(
  order: number,
  accuracy: number,
  hypersingular: boolean,
  radius: number,
): QuadraturePlan {
  const digits = Math.min(Math.max(-Math.log10(accuracy), 3), 12);
  return {
    nearRadius: radius,
    // Closer pieces halve the work, and still give about five digits.
    separation: digits <= 4 ? 1.5 : 2,
    piecePoints: Math.ceil((order + 1.5 * digits) / 2 - 1e-9),
    radialPoints: Math.ceil(order + digits + (hypersingular ? 2 : 0) - 1e-9),
    angularDensity: (digits < 4 ? 0.75 : 1) * (0.4 * digits + 0.3 * order),
  };
}
