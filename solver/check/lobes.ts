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
import { median } from './value-errors.js';

/** In widths of a lobe, from null to null. It takes in the peaks beside a null, and no others. */
const REACH = 0.75;
/** In radians. A small body's lobes are so wide that they would take in every direction. */
const WIDEST_REACH = 0.35;
/** In radians. Lobes that are narrower slip between the usual steps of a sweep. */
const NARROWEST_REACH = 0.05;
/** No value is judged against less than this share of its strongest neighbour. */
const LOBE_SHARE = 0.5;
/** A value weaker than this share of the typical one is a null, even with no lobe in sight. */
export const NULL_SHARE = 3e-3;

/** The pattern of a vibrating body meets the accuracy down to this far below its largest value. */
export const FLOOR_DECIBELS = 40;

/** The least scale in such a pattern. Echoes and microphones have none, since a weak one may be what is wanted. */
export function patternFloor(sizes: Float64Array): number {
  return (
    10 ** (-FLOOR_DECIBELS / 20) * sizes.reduce((most, size) => (size > most ? size : most), 0)
  );
}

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
  const neighbours = new Neighbours(directions);
  return (sizes, wavenumber, least = 0) => {
    const reach = paths.map((path) =>
      Math.min((REACH * 2 * Math.PI) / (wavenumber * path), WIDEST_REACH),
    ) as Vector;
    const scales = scalesFrom(
      sizes,
      neighbours.strongest(sizes, () => reach),
      least,
    );
    if (Math.min(...reach) >= NARROWEST_REACH) return scales;
    // The next few lobes then stand for a null's own, but a glint among them counts as typical.
    const wider = reach.map((each) => Math.max(each, NARROWEST_REACH)) as Vector;
    const typical = median(sizes.filter((size) => size > 0));
    return neighbours
      .strongest(sizes, () => wider)
      .map((lobe, at) => Math.max(scales[at], Math.min(lobe, typical)));
  };
}

/** A lobe is half a wavelength wide in a standing wave, and widens with the distance from the body. */
export function pointScaler(points: Float64Array, { min, max }: Bounds): Scaler {
  const [centre, size] = [between(min, max, 0.5), distance(min, max)];
  const neighbours = new Neighbours(points);
  return (sizes, wavenumber, least = 0) => {
    const angle = Math.min((REACH * 2 * Math.PI) / (wavenumber * size), WIDEST_REACH);
    const lobes = neighbours.strongest(sizes, (place) => {
      const reach = angle * Math.max(distance(place, centre), size / 2);
      return [reach, reach, reach];
    });
    return scalesFrom(sizes, lobes, least);
  };
}

function scalesFrom(sizes: Float64Array, lobes: Float64Array, least: number): Float64Array {
  return lobes.map((lobe, at) => Math.max(sizes[at] || 0, LOBE_SHARE * lobe, least));
}
