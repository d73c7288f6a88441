// When sound can first and last arrive, directly or after meeting the body once.
import { reflected } from '../../geometry/planes/half-space.js';
import { boundsOf, pointAt, type Bounds, type Vector } from '../../geometry/vector.js';
import { unitVector } from '../contract/directions.js';
import { directionList, type Excitation } from '../contract/question.js';
import type { Surroundings } from './observable.js';

/** A source or a receiver. The path to one that is far away counts from the origin. */
export type End = { direction: Vector } | { place: Vector };

/** The least and the most: of a path in metres, or of a time in seconds. */
export type Span = [first: number, last: number];

export function spanOver(spans: Span[]): Span {
  return spans.reduce(([a, b], [first, last]) => [Math.min(a, first), Math.max(b, last)]);
}

export function placesOf(points: ArrayLike<number>): { place: Vector }[] {
  return Array.from({ length: points.length / 3 }, (_, at) => ({ place: pointAt(points, at) }));
}

/** A vibration has none, and a monostatic echo has its receivers. */
export function sourceEnds(excitation: Excitation): End[] {
  if (excitation.kind === 'planeWaves')
    return directionList(excitation.directions).map((each) => ({ direction: unitVector(each) }));
  const sources = excitation.kind === 'pointSources' ? excitation.sources : [];
  return sources.map(({ position }) => ({ place: position }));
}

/** Of the paths between an end and the places in a box. */
function pathsTo({ min, max }: Bounds, end: End): Span {
  if ('direction' in end) {
    const reach = (choose: typeof Math.min): number =>
      end.direction.reduce((sum, part, at) => sum + choose(-part * min[at], -part * max[at]), 0);
    return [reach(Math.min), reach(Math.max)];
  }
  const { place } = end;
  return [
    Math.hypot(...place.map((part, at) => Math.max(min[at] - part, part - max[at], 0))),
    Math.hypot(...place.map((part, at) => Math.max(part - min[at], max[at] - part))),
  ];
}

/** The times of the echo from each source. Without one, the sound starts on the body. */
export function echoTimes(
  receivers: End[],
  { bounds, soundSpeed }: Surroundings,
): (source?: End) => Span {
  const outward = spanOver(receivers.map((end) => pathsTo(bounds, end)));
  return (source) => {
    const inward = source ? pathsTo(bounds, source) : [0, 0];
    return [(inward[0] + outward[0]) / soundSpeed, (inward[1] + outward[1]) / soundSpeed];
  };
}

/** The times at which each source is heard without the body, by way of any planes too. */
export function directTimes(
  points: ArrayLike<number>,
  { walls = [], soundSpeed }: Surroundings,
): (source: End) => Span {
  const boxes = walls.reduce(
    (some, wall) => [
      ...some,
      ...some.map(({ min, max }) => boundsOf([...reflected(min, wall), ...reflected(max, wall)])),
    ],
    [boundsOf(points)],
  );
  return (source) => {
    const [first, last] = spanOver(boxes.map((box) => pathsTo(box, source)));
    return [first / soundSpeed, last / soundSpeed];
  };
}
