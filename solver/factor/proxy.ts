import type { ProxySphere } from '../../native/addon.js';
import { coefficientsAt } from '../equation/formulation.js';
import type { System } from '../equation/system.js';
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

/**
 * The points carry the area of the sphere's equator and the surface's typical coefficients, so
 * that their rows are about as long as the rows that they stand for.
 */
export function proxyShape(side: number, count: number, typical: number[]): ProxyShape {
  const radius = PROXY_RADIUS * side;
  const rootWeight = Math.sqrt((Math.PI * radius ** 2) / count);
  return {
    radius,
    directions: sharedCopy(Float64Array, spherePoints(count)),
    coefficients: Float64Array.from(typical, (size) => size * rootWeight),
  };
}

/** The root mean square of |a|, |b|, |c| and |d| over the surface. */
export function typicalCoefficients({ coefficients }: System, areas: Float64Array): number[] {
  const squares = [0, 0, 0, 0];
  let total = 0;
  areas.forEach((area, patch) => {
    const { a, b, c, d } = coefficientsAt(coefficients, patch);
    [a, b, c, d].forEach(({ re, im }, index) => (squares[index] += area * (re * re + im * im)));
    total += area;
  });
  return squares.map((square) => Math.sqrt(square / total));
}
