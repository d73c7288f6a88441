// A dataset as a block of numbers. A grid of directions is one axis of it, and two dimensions here.
import { sizeOf, type Axis, type Dataset } from '../../main/contract/dataset.js';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';

export interface Dimension {
  name: string;
  unit: string;
  /** Things with no order, such as points and regions, are numbered from 1 and have labels. */
  values: number[];
  labels?: string[];
  /** The rows from one value to the next. */
  stride: number;
}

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
  const labels = Array.from({ length: size }, (_, at) =>
    axis.coordinates
      .map(({ values }) => (typeof values[at] === 'string' ? values[at] : formatNumber(values[at])))
      .join(', '),
  );
  return [{ name: axis.name, unit: '', values: labels.map((_, at) => at + 1), labels, stride }];
}

/** The first is frequency or time. Those that hold one value are kept, to say where it is. */
export function dimensionsOf({ axes }: Dataset): Dimension[] {
  const hasReceivers = axes.some(({ name }) => name === 'receiver');
  return axes.flatMap((axis, at) => {
    const stride = axes.slice(at + 1).reduce((product, later) => product * sizeOf(later), 1);
    return Number.isNaN(axis.coordinates[0].values[0])
      ? []
      : dimensionsIn(axis, stride, axis.name === 'source' && hasReceivers ? 'source ' : '');
  });
}

export function isAngle({ unit }: Dimension): boolean {
  return unit === 'deg';
}

/** Angles that are a whole turn apart are the same. */
export function indexNear(dimension: Dimension, value: number): number {
  const gapOf = (own: number): number =>
    isAngle(dimension)
      ? Math.abs(((((own - value) % 360) + 540) % 360) - 180) + 1e-9 * Math.abs(own - value)
      : Math.abs(own - value);
  return dimension.values.reduce(
    (best, own, at) => (gapOf(own) < gapOf(dimension.values[best]) ? at : best),
    0,
  );
}

export function valueText({ name, values, labels }: Dimension, at: number): string {
  if (labels) return name === 'point' ? `(${labels[at]}) m` : labels[at];
  if (name === 'time') return `${formatNumber(1000 * values[at])} ms`;
  return name === 'frequency'
    ? formatFrequency(Number(values[at].toPrecision(5)))
    : `${name} ${formatNumber(values[at])}°`;
}
