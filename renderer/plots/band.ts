// The band that a value's error spans about a curve.

export type BandPoint = [x: number, low: number, high: number];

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
