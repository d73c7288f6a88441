// How many cones lie side by side in a driver's regions. The front, the back, the cap and the surround
// of one cone may be separate pieces of the mesh, but they lie behind each other along its axis.
import { groupBy } from '../../../common/group-by.js';
import {
  boundsOf,
  cross,
  dot,
  normalize,
  type Bounds,
  type Vector,
} from '../../../geometry/vector.js';

/** A triangle of a driver. */
export interface Face {
  corners: Vector[];
  centre: Vector;
  /** Along its normal, in m². */
  area: Vector;
  share: number;
  /** The same for triangles that hang together. */
  piece: number;
  isOutside: boolean;
}

export function separateCount(faces: Face[], axis: Vector): number {
  const side = normalize(cross(axis, Math.abs(axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const top = cross(axis, side);
  const shadows = [...groupBy(faces, ({ piece }) => piece).values()].map((own) =>
    boundsOf(
      own.flatMap(({ corners }) => corners.flatMap((at) => [dot(at, side), dot(at, top), 0])),
    ),
  );
  const holds = ({ min, max }: Bounds, other: Bounds): boolean =>
    [0, 1].every((at) => {
      const middle = (other.min[at] + other.max[at]) / 2;
      return middle >= min[at] && middle <= max[at];
    });
  const sizeOf = ({ min, max }: Bounds): number => (max[0] - min[0]) * (max[1] - min[1]);
  const cones: Bounds[] = [];
  for (const shadow of shadows.sort((a, b) => sizeOf(b) - sizeOf(a)))
    if (!cones.some((cone) => holds(cone, shadow))) cones.push(shadow);
  return cones.length;
}
