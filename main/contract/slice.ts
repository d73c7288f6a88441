import {
  cross,
  dot,
  add,
  between,
  scale,
  subtract,
  type Bounds,
  type Vector,
} from '../../geometry/vector.js';
import type { PlaneSlice, Slice } from './question.js';
import { unitVector, type Direction } from './directions.js';

const DEFAULT_COUNT = 201;
/** In longest sides of the body. */
const DEFAULT_WIDTH = 3;

/** A plane's edges lie along the other two axes, in the order x, y, z. */
export function placedSlice(slice: Slice | PlaneSlice, { min, max }: Bounds): Slice {
  if (!('plane' in slice)) return slice;
  const { width = DEFAULT_WIDTH * Math.max(...subtract(max, min)), count = DEFAULT_COUNT } = slice;
  const normal = 'xyz'.indexOf(slice.plane);
  const centre = between(min, max, 0.5);
  centre[normal] = slice.offset;
  const edges: [Vector, Vector] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  edges[0][normal === 0 ? 1 : 0] = width;
  edges[1][normal === 2 ? 1 : 2] = width;
  return { centre, edges, counts: [count, count] };
}

/** A square about the body, `offset` from the origin along its normal. Its first edge is level. */
export function tiltedSlice(
  normal: Direction,
  { offset, width, count = DEFAULT_COUNT }: Omit<PlaneSlice, 'plane'>,
  { min, max }: Bounds,
): Slice {
  const [middle, across] = [between(min, max, 0.5), unitVector(normal)];
  const side = width ?? DEFAULT_WIDTH * Math.max(...subtract(max, min));
  const level = unitVector({ azimuth: normal.azimuth + 90, elevation: 0 });
  return {
    centre: add(middle, scale(across, offset - dot(middle, across))),
    edges: [scale(level, side), scale(cross(across, level), side)],
    counts: [count, count],
  };
}

/** x, y, z per point, varying fastest along the first edge. */
export function slicePoints({ centre, edges, counts: [columns, rows] }: Slice): Float64Array {
  const points = new Float64Array(3 * columns * rows);
  const step = (edge: Vector, index: number, count: number): Vector =>
    scale(edge, (2 * index - (count - 1)) / (2 * (count - 1)));
  for (let row = 0; row < rows; row++) {
    const middle = add(centre, step(edges[1], row, rows));
    for (let column = 0; column < columns; column++)
      points.set(add(middle, step(edges[0], column, columns)), 3 * (row * columns + column));
  }
  return points;
}
