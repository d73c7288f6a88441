// Where a head is and which way it faces, from the points of its impulse responses.
import {
  between,
  cross,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.js';

/** The ears of a real head lie within this angle of its y axis, by its cosine. */
const UPRIGHT = Math.cos((15 * Math.PI) / 180);

export interface Listener {
  /** Midway between two ears, and else the origin. */
  centre: Vector;
  /** The numbers of the points, with the left ear first. */
  order: number[];
  /** Its front, left and top, where they are not +x, +y and +z. */
  turned?: Vector[];
}

export function listenerOf(points: ArrayLike<number>): Listener {
  const order = Array.from({ length: points.length / 3 }, (_, at) => at);
  if (order.length !== 2) return { centre: [0, 0, 0], order };
  const [first, second] = order.map((at) => pointAt(points, at));
  const centre = between(first, second, 0.5);
  const line = subtract(first, second);
  if (Math.abs(line[1]) >= UPRIGHT * Math.hypot(...line))
    return { centre, order: line[1] < 0 ? [1, 0] : order };
  // Nothing tells the ears apart, so the first is the left one.
  const left = scale(line, 1 / Math.hypot(...line));
  const front = normalize(cross(left, Math.abs(left[2]) < UPRIGHT ? [0, 0, 1] : [0, 1, 0]));
  return { centre, order, turned: [front, left, cross(front, left)] };
}
