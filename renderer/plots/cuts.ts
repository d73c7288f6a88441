// One line through a grid of directions. Angles are in degrees.
import type { Direction } from '../../main/contract/directions.js';
import type { FarFieldData } from '../../main/contract/results.js';
import { spanOf, thinned, type BandPoint } from './band.js';
import { decimate, type Point } from './decimate.js';
import type { Quantity } from './quantities.js';

/** The angle that varies along a cut. */
export type Axis = keyof Direction;

export const axisNames: Record<Axis, string> = { azimuth: 'Azimuth', elevation: 'Elevation' };

export interface Cut {
  /** The other angle. */
  fixed: number;
  /** Rising. */
  angles: Float64Array;
  values: Float64Array;
  /** The index of the highest value. */
  peak: number;
  /** Few enough to draw. */
  points: Point[];
  /** The lowest and the highest that the errors allow, few enough to draw. Empty if unchecked. */
  band: BandPoint[];
  /** It goes right round, but for a gap no wider than its steps. */
  isClosed: boolean;
}

const BUCKETS = 1000;
const ROUNDING = 1e-9;

export function otherAxis(axis: Axis): Axis {
  return axis === 'azimuth' ? 'elevation' : 'azimuth';
}

export function anglesAlong({ receivers }: FarFieldData, axis: Axis): number[] {
  return axis === 'azimuth' ? receivers.azimuths : receivers.elevations;
}

export function variesAlong(data: FarFieldData, axis: Axis): boolean {
  return anglesAlong(data, axis).length > 1;
}

/** The same direction, from `start` up to a turn later. */
export function wrapAngle(angle: number, start = 0): number {
  return angle - 360 * Math.floor((angle - start) / 360);
}

/** An angle that is in the list as written wins over one a whole turn away. */
export function nearestIndex(angles: ArrayLike<number>, target: number): number {
  let nearest = 0;
  let least = Infinity;
  for (let index = 0; index < angles.length; index++) {
    const difference = angles[index] - target;
    const distance = Math.abs(wrapAngle(difference, -180)) + ROUNDING * Math.abs(difference);
    if (distance < least) [nearest, least] = [index, distance];
  }
  return nearest;
}

/** The azimuth that has the other half of a vertical circle, where the elevations stop at the poles. */
export function oppositeOf(
  azimuths: number[],
  own: number,
  elevations: number[],
): number | undefined {
  const other = nearestIndex(azimuths, azimuths[own] + 180);
  const isOpposite = Math.abs(wrapAngle(azimuths[other] - azimuths[own]) - 180) < ROUNDING;
  return isOpposite && elevations.every((angle) => Math.abs(angle) <= 90) ? other : undefined;
}

/** The cut along `axis` whose other angle is nearest to `fixed`. */
export function cutOf(data: FarFieldData, axis: Axis, fixed: number, quantity: Quantity): Cut {
  const along = anglesAlong(data, axis);
  const across = anglesAlong(data, otherAxis(axis));
  const line = nearestIndex(across, fixed);
  const indexOf = (from: number, own: number): number =>
    axis === 'azimuth' ? own * along.length + from : from * across.length + own;
  const behind = axis === 'elevation' ? oppositeOf(across, line, along) : undefined;
  const samples = [
    ...along.map((angle, from) => ({ angle, at: 2 * indexOf(from, line) })),
    ...along.flatMap((angle, from) =>
      behind === undefined || Math.abs(angle) === 90
        ? []
        : { angle: 180 - angle, at: 2 * indexOf(from, behind) },
    ),
  ].sort((a, b) => a.angle - b.angle);
  const angles = new Float64Array(samples.length);
  const values = new Float64Array(samples.length);
  const spans: BandPoint[] = [];
  let peak = 0;
  let widestStep = 0;
  samples.forEach(({ angle, at }, index) => {
    angles[index] = angle;
    values[index] = quantity.of(data.amplitudes[at], data.amplitudes[at + 1]);
    if (data.errors)
      spans.push([
        angle,
        ...spanOf(quantity, data.amplitudes[at], data.amplitudes[at + 1], data.errors[at / 2]),
      ]);
    if (values[index] > values[peak]) peak = index;
    if (index > 0) widestStep = Math.max(widestStep, angles[index] - angles[index - 1]);
  });
  const gap = 360 - (angles[angles.length - 1] - angles[0]);
  return {
    fixed: across[line],
    angles,
    values,
    peak,
    points: decimate(angles, values, BUCKETS),
    band: thinned(spans, BUCKETS),
    isClosed: angles.length > 2 && gap >= 0 && gap <= widestStep + ROUNDING,
  };
}

/** The sample to read at a cursor; none where the cut does not reach. */
export function sampleAt({ angles, isClosed }: Cut, angle: number): number | undefined {
  const end = angles[angles.length - 1];
  const isCovered = isClosed || wrapAngle(angle, angles[0] - ROUNDING) <= end + ROUNDING;
  return isCovered ? nearestIndex(angles, angle) : undefined;
}

/** Where along a cut the source is nearest. */
export function sourceAngle(source: Direction, axis: Axis, fixed: number): number {
  const cos = (angle: number): number => Math.cos((angle * Math.PI) / 180);
  if (axis === 'azimuth') {
    return source.azimuth + (cos(source.elevation) * cos(fixed) < -ROUNDING ? 180 : 0);
  }
  const horizontal = cos(source.elevation) * cos(source.azimuth - fixed);
  return (180 / Math.PI) * Math.atan2(cos(90 - source.elevation), horizontal);
}
