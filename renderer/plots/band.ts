// The band that a value's error spans about a curve.
import type { Quantity } from './quantities.js';

export type BandPoint = [x: number, low: number, high: number];

/** The range of a quantity over the disc of radius `error` about re + i·im. */
export function spanOf(
  quantity: Quantity,
  re: number,
  im: number,
  error: number,
): [low: number, high: number] {
  const size = Math.hypot(re, im);
  if (quantity.kind !== 'phase')
    return [quantity.of(Math.max(size - error, 0), 0), quantity.of(size + error, 0)];
  const swing = error < size ? (180 / Math.PI) * Math.asin(error / size) : 180;
  return [quantity.of(re, im) - swing, quantity.of(re, im) + swing];
}

/** At most `count` points, each of which covers those that it replaces. */
export function thinned(points: BandPoint[], count: number): BandPoint[] {
  const step = Math.ceil(points.length / count);
  return Array.from({ length: step && Math.ceil(points.length / step) }, (_, group) => {
    const some = points.slice(group * step, (group + 1) * step);
    return some.reduce(([x, low, high], [, otherLow, otherHigh]) => [
      x,
      Math.min(low, otherLow),
      Math.max(high, otherHigh),
    ]);
  });
}

/** A chart's series. `place` gives the chart's coordinates of an x and a value. */
export function bandSeries(
  points: BandPoint[],
  colour: string,
  coordinateSystem: 'polar' | 'cartesian2d',
  place: (x: number, value: number) => number[],
): object[] {
  if (points.length < 2) return [];
  const outline = [
    ...points.map(([x, , high]) => place(x, high)),
    ...points.map(([x, low]) => place(x, low)).reverse(),
  ];
  const renderItem = (_: unknown, chart: { coord: (place: number[]) => number[] }): object => ({
    type: 'polygon',
    shape: { points: outline.map((corner) => chart.coord(corner).slice(0, 2)) },
    style: { fill: colour, opacity: 0.25 },
  });
  return [{ type: 'custom', coordinateSystem, silent: true, z: 1, data: [outline[0]], renderItem }];
}
