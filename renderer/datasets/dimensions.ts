// A dataset as a block of numbers. A grid of directions is one axis of it, and two dimensions here.
import { sizeOf, type Axis, type Dataset } from '../../main/contract/dataset.js';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';
import type { Slice } from '../../main/contract/question.js';
import { remembered } from '../../main/contract/remembered.js';

export interface Dimension {
  name: string;
  unit: string;
  /** Things with no order, such as points and regions, are numbered from 1 and have labels. */
  values: number[];
  labelAt?: (at: number) => string;
  /** The rows from one value to the next. */
  stride: number;
}

const ROUNDING = 1e-9;

function dimensionsIn(axis: Axis, stride: number, prefix: string): Dimension[] {
  const size = sizeOf(axis);
  const numbers = (ending: string): number[] =>
    Array.from(
      (axis.coordinates.findLast(({ name }) => name.endsWith(ending))?.values ??
        []) as ArrayLike<number>,
    );
  if (axis.name === 'frequency' || axis.name === 'time')
    return [
      {
        name: axis.name,
        unit: axis.coordinates[0].unit,
        values: numbers(axis.coordinates[0].name),
        stride,
      },
    ];
  const [azimuths, elevations] = [numbers('azimuth'), numbers('elevation')];
  const turn = elevations.findIndex((angle) => angle !== elevations[0]);
  const width = turn < 0 ? size : turn;
  if (
    azimuths.length > 0 &&
    size % width === 0 &&
    azimuths.every(
      (angle, at) =>
        angle === azimuths[at % width] && elevations[at] === elevations[at - (at % width)],
    )
  )
    return [
      { name: `${prefix}azimuth`, unit: 'deg', values: azimuths.slice(0, width), stride },
      {
        name: `${prefix}elevation`,
        unit: 'deg',
        values: elevations.filter((_, at) => at % width === 0),
        stride: stride * width,
      },
    ];
  const labelAt = (at: number): string =>
    axis.coordinates
      .slice(0, 3)
      .map(({ values }) => (typeof values[at] === 'string' ? values[at] : formatNumber(values[at])))
      .join(', ');
  const values = Array.from({ length: size }, (_, at) => at + 1);
  return [{ name: axis.name, unit: '', values, labelAt, stride }];
}

/** An edge along an axis has that coordinate, and any other counts from the centre. */
function sliceDimensions({ centre, edges, counts }: Slice): Dimension[] {
  return edges.map((edge, at) => {
    const length = Math.hypot(...edge);
    const axis = edge.indexOf(length);
    const middle = axis < 0 ? 0 : centre[axis];
    return {
      name: axis < 0 ? ['first edge', 'second edge'][at] : 'xyz'[axis],
      unit: 'm',
      values: Array.from(
        { length: counts[at] },
        (_, step) => middle + length * (step / (counts[at] - 1) - 0.5),
      ),
      stride: at === 0 ? 1 : counts[0],
    };
  });
}

/** The first is frequency or time. Those that hold one value are kept, to say where it is. */
export const dimensionsOf = remembered(({ axes, slice }: Dataset): Dimension[] => {
  const hasReceivers = axes.some(({ name }) => name === 'receiver');
  return axes.flatMap((axis, at) => {
    if (slice && axis.name === 'point') return sliceDimensions(slice);
    const stride = axes.slice(at + 1).reduce((product, later) => product * sizeOf(later), 1);
    return Number.isNaN(axis.coordinates[0].values[0])
      ? []
      : dimensionsIn(axis, stride, axis.name === 'drive' && hasReceivers ? 'source ' : '');
  });
});

/** The same direction, from `start` up to a turn later. */
export function wrapAngle(angle: number, start = 0): number {
  return angle - 360 * Math.floor((angle - start) / 360);
}

/** The azimuth that has the other half of a vertical circle, where the elevations stop at the poles. */
export function oppositeOf(
  azimuths: Dimension,
  own: number,
  elevations: number[],
): number | undefined {
  const { values } = azimuths;
  const other = indexNear(azimuths, values[own] + 180);
  const isOpposite = Math.abs(wrapAngle(values[other] - values[own]) - 180) < ROUNDING;
  return isOpposite && elevations.every((angle) => Math.abs(angle) <= 90) ? other : undefined;
}

export function isAngle({ unit }: Dimension): boolean {
  return unit === 'deg';
}

/** Angles that are a whole turn apart are the same. */
export function indexNear(dimension: Dimension, value: number): number {
  const gapOf = (own: number): number =>
    isAngle(dimension)
      ? Math.abs(wrapAngle(own - value, -180)) + ROUNDING * Math.abs(own - value)
      : Math.abs(own - value);
  return dimension.values.reduce(
    (best, own, at) => (gapOf(own) < gapOf(dimension.values[best]) ? at : best),
    0,
  );
}

export function valueText({ name, unit, values, labelAt }: Dimension, at: number): string {
  if (labelAt) return name === 'point' || name === 'node' ? `(${labelAt(at)}) m` : labelAt(at);
  if (name === 'time') return `${formatNumber(1000 * values[at])} ms`;
  return name === 'frequency'
    ? formatFrequency(Number(values[at].toPrecision(5)))
    : `${name} ${formatNumber(values[at])}${unit === 'deg' ? '°' : ` ${unit}`}`;
}
