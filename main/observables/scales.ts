// What the error of each value of a dataset is relative to, by the rule of the solver's own check.
import { distance, type Bounds } from '../../geometry/vector.js';
import { directionScaler, NULL_SHARE, pointScaler, type Scaler } from '../../solver/check/lobes.js';
import { median } from '../../solver/check/value-errors.js';
import {
  coordinateValues,
  directionsOf,
  rowCount,
  sizeOf,
  triplesOf,
  type Axis,
} from '../contract/dataset.js';
import { vectorsAt } from '../contract/directions.js';
import type { Surroundings } from './observable.js';

/** A region's contribution is judged against this share of the largest one at its point. */
const REGION_SHARE = 0.1;
/** A mean over an orbit, like the width of its beam, hardly feels what is under the median. */
const ORBIT_SHARE = 0.5;

/** The scales of one quantity at one frequency in Hz, from its sizes. A size may be NaN. */
export type ScalesAt = (sizes: Float64Array, frequency: number) => Float64Array;

/** Finds the neighbours once, for every frequency. An axis of frequency among `axes` is ignored. */
export function scalesOver(
  axes: Axis[],
  { bounds, soundSpeed }: Pick<Surroundings, 'bounds' | 'soundSpeed'>,
): ScalesAt {
  const lines = axes.flatMap((axis, index) => {
    const scaler = sizeOf(axis) > 1 ? scalerAlong(axis, bounds) : undefined;
    const stride = rowCount({ axes: axes.slice(index + 1) });
    return scaler ? [{ scaler, stride, count: sizeOf(axis) }] : [];
  });
  return (given, frequency) => {
    const wavenumber = (2 * Math.PI * frequency) / soundSpeed;
    // Plain loops, since this runs for every frequency at each step of a drag.
    const sizes = given.slice();
    let silent = 0;
    for (let at = 0; at < sizes.length; at++) {
      sizes[at] ||= 0;
      if (sizes[at] === 0) silent++;
    }
    const least = NULL_SHARE * median(silent > 0 ? sizes.filter((size) => size > 0) : sizes);
    const scales = new Float64Array(sizes.length);
    for (let at = 0; at < sizes.length; at++) scales[at] = Math.max(sizes[at], least);
    for (const { scaler, stride, count } of lines) {
      const line = new Float64Array(count);
      for (let block = 0; block < sizes.length; block += stride * count) {
        for (let first = block; first < block + stride; first++) {
          for (let at = 0; at < count; at++) line[at] = sizes[first + at * stride];
          const own = scaler(line, wavenumber);
          for (let at = 0; at < count; at++)
            scales[first + at * stride] = Math.max(scales[first + at * stride], own[at]);
        }
      }
    }
    return scales;
  };
}

function scalerAlong(axis: Axis, bounds: Bounds): Scaler | undefined {
  const atLeast =
    (least: (sizes: Float64Array) => number): Scaler =>
    (sizes) =>
      new Float64Array(sizes.length).fill(least(sizes));
  switch (axis.coordinates[0].name === 'region' ? 'region' : axis.name) {
    case 'direction':
    case 'receiver':
    case 'drive': {
      const end = axis.name === 'drive' ? 'source' : 'receiver';
      const directions = directionsOf({ axes: [axis] }, end);
      return directionScaler(directions, bounds, axis.name === 'direction');
    }
    case 'point':
      return pointScaler(triplesOf({ axes: [axis] }), bounds);
    case 'angle': {
      // An orbit may lie in any plane, so the body counts with its diagonal in each.
      const size = distance(bounds.min, bounds.max);
      const scaler = directionScaler(vectorsAt(coordinateValues({ axes: [axis] }, 'angle')), {
        min: [0, 0, 0],
        max: [size, size, size],
      });
      return (sizes, wavenumber) => scaler(sizes, wavenumber, ORBIT_SHARE * median(sizes));
    }
    case 'node':
      return atLeast((sizes) => median(sizes.filter((size) => size > 0)));
    case 'region':
      return atLeast((sizes) => REGION_SHARE * sizes.reduce((a, b) => Math.max(a, b)));
    default:
      return undefined;
  }
}
