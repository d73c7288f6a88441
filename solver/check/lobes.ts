// What a value's error is relative to. Each value is its own scale, so that a strong one cannot hide
// the error of a weak one. But a null has no relative error, and is judged against the lobe beside it.
import {
  between,
  boundsOf,
  distance,
  subtract,
  type Bounds,
  type Vector,
} from '../../geometry/vector.js';
import type { System } from '../equation/system.js';
import { withWallImages } from '../layout/arrangement.js';
import { Neighbours } from './neighbours.js';

/** In widths of a lobe, from null to null. It takes in the peaks beside a null, and no others. */
const REACH = 0.75;
/** In radians. A small body's lobes are so wide that they would take in every direction. */
const WIDEST_REACH = 0.35;
/** No value is judged against less than this share of its strongest neighbour. */
const LOBE_SHARE = 0.5;
/** A value weaker than this share of the typical one is a null, even with no lobe in sight. */
export const NULL_SHARE = 3e-3;

/** The scale of each value from the sizes of them all, at a wavenumber. None is under `least`. */
export type Scaler = (sizes: Float64Array, wavenumber: number, least?: number) => Float64Array;

/** The bounds of what radiates: the body and its images. */
export function radiatingBounds({ patches, arrangement }: System): Bounds {
  return withWallImages(boundsOf(patches.geometry.points), arrangement.walls);
}

/** For unit vectors. A body of length L has lobes λ/L wide, and half that in an echo. */
export function directionScaler(
  directions: Float64Array,
  { min, max }: Bounds,
  isEcho = false,
): Scaler {
  const paths = subtract(max, min).map((side) => (isEcho ? 2 : 1) * side);
  return scalerOf(directions, (wavelength) => {
    const reach = paths.map((path) => Math.min((REACH * wavelength) / path, WIDEST_REACH));
    return () => reach as Vector;
  });
}

/** A lobe is half a wavelength wide in a standing wave, and widens with the distance from the body. */
export function pointScaler(points: Float64Array, { min, max }: Bounds): Scaler {
  const [centre, size] = [between(min, max, 0.5), distance(min, max)];
  return scalerOf(points, (wavelength) => (place) => {
    const range = Math.max(distance(place, centre), size / 2);
    const reach = range * Math.min((REACH * wavelength) / size, WIDEST_REACH);
    return [reach, reach, reach];
  });
}

function scalerOf(
  places: Float64Array,
  reachFor: (wavelength: number) => (place: Vector) => Vector,
): Scaler {
  const neighbours = new Neighbours(places);
  return (sizes, wavenumber, least = 0) =>
    neighbours
      .strongest(sizes, reachFor((2 * Math.PI) / wavenumber))
      .map((lobe, at) => Math.max(sizes[at] || 0, LOBE_SHARE * lobe, least));
}
