export type Vector = [x: number, y: number, z: number];

/** The point at `index` in an array of x, y, z triples. */
export function pointAt(points: ArrayLike<number>, index: number): Vector {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return length(subtract(a, b));
}

export function normalize(a: Vector): Vector {
  return scale(a, 1 / length(a));
}

/** `a` at 0 and `b` at 1. */
export function between(a: Vector, b: Vector, fraction: number): Vector {
  return add(a, scale(subtract(b, a), fraction));
}

/** In radians, and accurate when small. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(length(cross(a, b)), dot(a, b));
}

/** Points to the side from which the corners run counter-clockwise. Its length is twice the area. */
export function triangleNormal(a: Vector, b: Vector, c: Vector): Vector {
  return cross(subtract(b, a), subtract(c, a));
}

export interface Bounds {
  min: Vector;
  max: Vector;
}

export function boundsOf(points: ArrayLike<number>): Bounds {
  const min: Vector = [Infinity, Infinity, Infinity];
  const max: Vector = [-Infinity, -Infinity, -Infinity];
  for (let index = 0; index < points.length; index++) {
    const axis = index % 3;
    min[axis] = Math.min(min[axis], points[index]);
    max[axis] = Math.max(max[axis], points[index]);
  }
  return { min, max };
}
