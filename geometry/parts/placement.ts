// Turns, moves and copies a mesh.
import { InputError } from '../../common/input-error.js';
import { movedMesh } from '../edit-mesh.js';
import { MOST_TRIANGLES } from '../formats/limits.js';
import { mergeMeshes } from '../merge-meshes.js';
import type { Mesh } from '../mesh.js';
import { AXES, type AxisName } from '../planes/half-space.js';
import { add, pointAt, scale, type Vector } from '../vector.js';

/** Anticlockwise as seen from the positive end of an axis through the origin. */
export interface Turn {
  axis: AxisName;
  degrees: number;
}

/** The turns come first, in their order, then the move, and then the copies. Lengths are in metres. */
export interface Placement {
  rotate?: Turn[];
  move?: Vector;
  /** `count` includes the first, and each lies `step` from the one before. */
  copies?: { count: number; step: Vector };
}

export function isPlaced({ rotate, move, copies }: Placement): boolean {
  return !!rotate?.length || !!move || !!copies;
}

export function turned(point: Vector, turns: Turn[] = []): Vector {
  return turns.reduce((from, { axis, degrees }) => {
    const [u, v] = [1, 2].map((step) => (AXES.indexOf(axis) + step) % 3);
    // A right angle must leave a face exactly in its plane.
    const [cosine, sine] = [Math.cos, Math.sin]
      .map((of) => of((degrees * Math.PI) / 180))
      .map((value) => (degrees % 90 === 0 ? Math.round(value) : value));
    return from
      .with(u, cosine * from[u] - sine * from[v])
      .with(v, sine * from[u] + cosine * from[v]) as Vector;
  }, point);
}

export function placedMesh(name: string, mesh: Mesh, placement: Placement): Mesh {
  if (!isPlaced(placement)) return mesh;
  const {
    rotate,
    move = [0, 0, 0],
    copies: { count, step } = { count: 1, step: move },
  } = placement;
  if (count * mesh.regions.length > MOST_TRIANGLES)
    throw new InputError(
      `${count} copies of ${name} have more than the ${MOST_TRIANGLES.toLocaleString('en-US')} triangles that a body may have.`,
    );
  const copyAt = (shift: Vector): Mesh =>
    movedMesh(mesh, (points) => {
      const moved = new Float64Array(points.length);
      for (let at = 0; 3 * at < points.length; at++)
        moved.set(add(turned(pointAt(points, at), rotate), shift), 3 * at);
      return moved;
    });
  return mergeMeshes(Array.from({ length: count }, (_, at) => copyAt(add(move, scale(step, at)))));
}

/** Those of the coordinate planes that a body with these mirrors is still symmetric in. */
export function mirrorsAfter(mirrors: AxisName[], { rotate, move, copies }: Placement): AxisName[] {
  const normals = mirrors.map((name) =>
    turned([0, 0, 0].with(AXES.indexOf(name), 1) as Vector, rotate),
  );
  return AXES.filter(
    (_, axis) =>
      normals.some((normal) => Math.abs(normal[axis]) === 1) &&
      !move?.[axis] &&
      !copies?.step[axis],
  );
}
