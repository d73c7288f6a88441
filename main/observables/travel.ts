import { between, distance, dot, type Bounds, type Vector } from '../../geometry/vector.js';
import { coordinatesOf, rowCount, type Axis } from '../contract/dataset.js';
import { unitVector } from '../contract/directions.js';
import { soleSource, type Excitation } from '../contract/question.js';
import type { Surroundings } from './observable.js';

/**
 * For each row, the length in metres of the path from the source, by the body's centre, to the
 * receiver. It counts from the origin where an end is far away. The phase of a value is k times it.
 */
export function travelPaths(
  dataset: { axes: Axis[] },
  excitation: Excitation,
  { min, max }: Bounds,
): Float64Array {
  const centre = between(min, max, 0.5);
  const coordinates = coordinatesOf(dataset);
  const numbersAt = (row: number, ...names: string[]): number[] =>
    names.map((name) => Number(coordinates.find((each) => each.name === name)?.at(row)));
  const farPath = ([azimuth, elevation]: number[]): number =>
    -dot(unitVector({ azimuth, elevation }), centre);
  const { azimuth, elevation } = soleSource(excitation) ?? { azimuth: NaN, elevation: NaN };
  const [nearest, farthest] = sourceRanges(excitation, centre);
  const fromSources = (nearest + farthest) / 2;
  const firstKnown = (...paths: number[]): number => paths.find((path) => !Number.isNaN(path)) ?? 0;
  return new Float64Array(rowCount(dataset)).map((_, row) => {
    const inward = firstKnown(
      distance(numbersAt(row, 'source_x', 'source_y', 'source_z') as Vector, centre),
      farPath(numbersAt(row, 'source_azimuth', 'source_elevation')),
      farPath([azimuth, elevation]),
      fromSources,
    );
    const place = numbersAt(row, 'x', 'y', 'z') as Vector;
    return (
      inward +
      firstKnown(
        distance(place, centre),
        farPath(numbersAt(row, 'receiver_azimuth', 'receiver_elevation')),
      )
    );
  });
}

/** The time in seconds that sound takes along the diagonal of the body's box. */
export function crossingTime({ bounds, soundSpeed }: Surroundings): number {
  return distance(bounds.min, bounds.max) / soundSpeed;
}

/** The least and the greatest distance of a point source from a place, or else zeros. */
export function sourceRanges(excitation: Excitation, place: Vector): [number, number] {
  if (excitation.kind !== 'pointSources') return [0, 0];
  const ranges = excitation.sources.map(({ position }) => distance(position, place));
  return [ranges.reduce((a, b) => Math.min(a, b)), ranges.reduce((a, b) => Math.max(a, b))];
}
