import { flipTriangle, movedMesh } from '../edit-mesh.js';
import type { Mesh } from '../mesh.js';
import { roundingOf } from '../repair/weld.js';
import type { Vector } from '../vector.js';

export const AXES = ['x', 'y', 'z'] as const;
export type AxisName = (typeof AXES)[number];

/** One side of a plane on which a coordinate is constant. */
export interface HalfSpace {
  /** 0 for x, 1 for y and 2 for z. */
  axis: number;
  offset: number;
  /** +1 for the side with the larger coordinate, and else −1. */
  sign: number;
}

export type Plane = Pick<HalfSpace, 'axis' | 'offset'>;

/** Negative beyond the plane. */
export function heightIn({ axis, offset, sign }: HalfSpace, point: ArrayLike<number>): number {
  return sign * (point[axis] - offset);
}

export function reflected(point: Vector, { axis, offset }: Plane): Vector {
  return point.with(axis, 2 * offset - point[axis]) as Vector;
}

/** Such as "z = 0.5". */
export function planeText({ axis, offset }: Plane): string {
  return `${AXES[axis]} = ${Number(offset.toPrecision(6))}`;
}

export function placeText(point: ArrayLike<number>): string {
  const rounding = 1e-12 * Math.hypot(...Array.from(point));
  return `(${Array.from(point, (value) => (Math.abs(value) < rounding ? 0 : Number(value.toPrecision(6)))).join(', ')}) m`;
}

/** How far from a plane a file may have put a vertex that lies on it, in metres. */
export function planeTolerance({ vertices }: Mesh): number {
  return 2 * roundingOf(vertices);
}

/** With the same numbering, and still facing the fluid. */
export function reflectedMesh(mesh: Mesh, { axis, offset }: Plane): Mesh {
  const across = (values: Float64Array): Float64Array =>
    values.map((value, at) => (at % 3 === axis ? 2 * offset - value : value));
  const image = { ...movedMesh(mesh, across), triangles: mesh.triangles.slice() };
  mesh.regions.forEach((_, triangle) => flipTriangle(image, triangle));
  return image;
}
