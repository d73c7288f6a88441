// Along a circle of directions the echo is a trigonometric polynomial whose degree goes with the
// body's size in wavelengths. A few solves then give it everywhere on the circle.
import type { ComplexArray } from '../../native/addon.js';
import { complexArray, complexAt, polar, times } from '../../common/complex.js';
import {
  add,
  between,
  boundsOf,
  distance,
  dot,
  length,
  pointAt,
  scale,
  type Vector,
} from '../../geometry/vector.js';
import { withWallImages, type Wall } from '../layout/arrangement.js';

const DIGITS = 12;
/** A curved patch bulges a little past its points. */
const BULGE = 1.05;

/** The unit vectors centre + u cos t + v sin t. */
export interface Circle {
  centre: Vector;
  u: Vector;
  v: Vector;
}

/** The ball that holds the body and its images, with its lengths times the wavenumber. */
export interface Extent {
  centre: Vector;
  radius: number;
}

export function extentOf(points: Float64Array, wavenumber: number, walls: Wall[] = []): Extent {
  const { min, max } = withWallImages(boundsOf(points), walls);
  const centre = between(min, max, 0.5);
  let radius = 0;
  for (let point = 0; 3 * point < points.length; point++)
    radius = Math.max(radius, distance(pointAt(points, point), centre));
  return { centre: scale(centre, wavenumber), radius: BULGE * wavenumber * radius };
}

/** The echoes at this many evenly spaced angles fix all the others. It is odd. */
export function sampleCount({ u }: Circle, { radius }: Extent): number {
  // The phase of a path out and back swings by this much, and J_m of it dies past the degree.
  const swing = 2 * radius * length(u);
  const degree = Math.ceil(swing + 1.8 * DIGITS ** (2 / 3) * Math.cbrt(swing)) + 4;
  return 2 * degree + 1;
}

export function directionOn({ centre, u, v }: Circle, angle: number): Vector {
  return add(centre, add(scale(u, Math.cos(angle)), scale(v, Math.sin(angle))));
}

/** From the echoes at an odd number of `evenAngles`, by the barycentric formula. */
export function interpolateEchoes(
  circle: Circle,
  extent: Extent,
  samples: ComplexArray,
  angles: Float64Array,
): ComplexArray {
  const nodes = evenAngles(samples.length / 2);
  const phaseAt = (angle: number): number => 2 * dot(directionOn(circle, angle), extent.centre);
  // As if the body lay about the origin, where its degree is least.
  const centred = complexArray(nodes.length, (node) =>
    times(complexAt(samples, node), polar(1, phaseAt(nodes[node]))),
  );
  return complexArray(angles.length, (index) => {
    let [re, im, total] = [0, 0, 0];
    for (let node = 0; node < nodes.length; node++) {
      const sine = Math.sin((angles[index] - nodes[node]) / 2);
      if (Math.abs(sine) < 1e-100) return complexAt(samples, node);
      const weight = (node % 2 ? -1 : 1) / sine;
      re += weight * centred[2 * node];
      im += weight * centred[2 * node + 1];
      total += weight;
    }
    return times({ re: re / total, im: im / total }, polar(1, -phaseAt(angles[index])));
  });
}

export function evenAngles(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, node) => (2 * Math.PI * node) / count);
}
