import { add, distance, dot, scale, subtract, triangleNormal, type Vector } from './vector.js';

export function nearestOnSegment(point: Vector, a: Vector, b: Vector): Vector {
  const span = subtract(b, a);
  const along = dot(subtract(point, a), span) / dot(span, span);
  return along > 0 ? add(a, scale(span, Math.min(along, 1))) : a;
}

export function nearestOnTriangle(point: Vector, a: Vector, b: Vector, c: Vector): Vector {
  const normal = triangleNormal(a, b, c);
  let nearest: Vector | undefined;
  for (let side = 0, from = a, to = b; side < 3; side++, from = to, to = side === 1 ? c : a) {
    if (dot(triangleNormal(from, to, point), normal) > 0) continue;
    const onSide = nearestOnSegment(point, from, to);
    if (!nearest || distance(point, onSide) < distance(point, nearest)) nearest = onSide;
  }
  return (
    nearest ?? subtract(point, scale(normal, dot(subtract(point, a), normal) / dot(normal, normal)))
  );
}

/** The same search without allocating, for the inner loop of a tree. `corners` has nine coordinates per facet. */
export function squaredDistanceToFacet(
  corners: Float64Array,
  facet: number,
  point: Vector,
): number {
  const at = 9 * facet;
  const x = point[0] - corners[at];
  const y = point[1] - corners[at + 1];
  const z = point[2] - corners[at + 2];
  const ux = corners[at + 3] - corners[at];
  const uy = corners[at + 4] - corners[at + 1];
  const uz = corners[at + 5] - corners[at + 2];
  const vx = corners[at + 6] - corners[at];
  const vy = corners[at + 7] - corners[at + 1];
  const vz = corners[at + 8] - corners[at + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const squared = nx * nx + ny * ny + nz * nz;
  // The barycentric coordinates of the point's projection, times `squared`.
  const u = (y * vz - z * vy) * nx + (z * vx - x * vz) * ny + (x * vy - y * vx) * nz;
  const v = (uy * z - uz * y) * nx + (uz * x - ux * z) * ny + (ux * y - uy * x) * nz;
  if (u > 0 && v > 0 && u + v < squared) return (x * nx + y * ny + z * nz) ** 2 / squared;
  // The nearest point is on a side that the projection lies beyond.
  return Math.min(
    v > 0 ? Infinity : squaredToSegment(x, y, z, ux, uy, uz),
    u > 0 ? Infinity : squaredToSegment(x, y, z, vx, vy, vz),
    u + v < squared
      ? Infinity
      : squaredToSegment(x - ux, y - uy, z - uz, vx - ux, vy - uy, vz - uz),
  );
}

/** From (x, y, z) to the segment between the origin and (a, b, c). */
function squaredToSegment(
  x: number,
  y: number,
  z: number,
  a: number,
  b: number,
  c: number,
): number {
  const reach = x * a + y * b + z * c;
  const squared = a * a + b * b + c * c;
  const along = reach <= 0 ? 0 : reach >= squared ? 1 : reach / squared;
  return (x - along * a) ** 2 + (y - along * b) ** 2 + (z - along * c) ** 2;
}
