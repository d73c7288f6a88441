import type { ProxySphere } from '../../native/addon.js';
import { sharedCopy } from '../shared-arrays.js';
import { spherePoints } from '../../geometry/sphere-points.js';

/** In box sides. The sphere fills the 5 × 5 × 5 cube of boxes. */
const PROXY_RADIUS = 2.5;
const HALF_DIAGONAL = Math.sqrt(3) / 2;

/** The proxy sphere of every box of one level. */
export type ProxyShape = Omit<ProxySphere, 'centre'>;

/** A point has a row and a column, so it stands for two of the harmonics that pass the threshold. */
export function proxyCount(side: number, wavenumber: number, threshold: number): number {
  const digits = Math.max(-Math.log10(threshold), 2);
  const size = wavenumber * HALF_DIAGONAL * side;
  const staticDegree = (digits - 1) / Math.log10(PROXY_RADIUS / HALF_DIAGONAL);
  const waveDegree = size + 1.8 * (digits - 1) ** (2 / 3) * Math.cbrt(size);
  return Math.ceil(0.5 * (Math.max(staticDegree, waveDegree) + 1) ** 2);
}

/**
 * True far rows give lower ranks than a sphere, since the body fills only some directions. That
 * pays for more rows the more waves a box spans: on a slender hull it saves most of the root.
 */
export function needsProxy(proxies: number, waves: number, own: number, active: number): boolean {
  return active > Math.max(4 * proxies, Math.min(40 + 10 * waves, 200) * own);
}

export function proxyShape(side: number, count: number): ProxyShape {
  return { radius: PROXY_RADIUS * side, directions: sharedCopy(Float64Array, spherePoints(count)) };
}
