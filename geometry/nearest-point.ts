import { add, cross, distance, dot, scale, subtract, type Vector } from './vector.js';

export function nearestOnSegment(point: Vector, a: Vector, b: Vector): Vector {
  const span = subtract(b, a);
  const along = dot(subtract(point, a), span) / dot(span, span);
  return along > 0 ? add(a, scale(span, Math.min(along, 1))) : a;
}

export function nearestOnTriangle(point: Vector, a: Vector, b: Vector, c: Vector): Vector {
  const normal = cross(subtract(b, a), subtract(c, a));
  let nearest: Vector | undefined;
  for (const [from, to] of [
    [a, b],
    [b, c],
    [c, a],
  ]) {
    if (dot(cross(subtract(to, from), subtract(point, from)), normal) > 0) continue;
    const onSide = nearestOnSegment(point, from, to);
    if (!nearest || distance(point, onSide) < distance(point, nearest)) nearest = onSide;
  }
  return (
    nearest ?? subtract(point, scale(normal, dot(subtract(point, a), normal) / dot(normal, normal)))
  );
}
