import { angleBetween, cross, dot, length, pointAt, subtract, type Vector } from '../vector.js';
import { nextEdge, triangleOfEdge, twinEdges } from '../adjacency.js';

const PASSES = 8;
/** Radians by which the angles opposite an edge must exceed π, so that a square is left alone. */
const LEAST_GAIN = 0.05;

/**
 * Turns edges toward the Delaunay triangulation, in place, where that moves the surface by less
 * than `reach`. Open edges stay.
 */
export function flipEdges(triangles: Uint32Array, points: ArrayLike<number>, reach: number): void {
  const key = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
  for (let pass = 0; pass < PASSES; pass++) {
    const joined = new Set(Array.from(triangles, (a, edge) => key(a, triangles[nextEdge(edge)])));
    const changed = new Set<number>();
    twinEdges(triangles).forEach((twin, edge) => {
      const [near, far] = [triangleOfEdge(edge), triangleOfEdge(twin)];
      if (twin < edge || changed.has(near) || changed.has(far)) return;
      const quad = [edge, nextEdge(edge), nextEdge(nextEdge(edge)), nextEdge(nextEdge(twin))];
      const [a, b, c, d] = quad.map((corner) => triangles[corner]);
      const corners = [a, b, c, d].map((vertex) => pointAt(points, vertex));
      if (joined.has(key(c, d)) || !gains(corners, reach)) return;
      triangles.set([c, a, d], 3 * near);
      triangles.set([d, b, c], 3 * far);
      joined.add(key(c, d));
      changed.add(near).add(far);
    });
    if (changed.size === 0) return;
  }
}

/** Whether the triangles abc and bad are better as cad and dbc. */
function gains([a, b, c, d]: Vector[], reach: number): boolean {
  const [ca, cb, da, db] = [subtract(a, c), subtract(b, c), subtract(a, d), subtract(b, d)];
  if (angleBetween(ca, cb) + angleBetween(da, db) < Math.PI + LEAST_GAIN) return false;
  const normal = cross(subtract(d, c), subtract(b, a));
  const close = Math.abs(dot(ca, normal)) < reach * length(normal);
  return close && dot(cross(da, ca), cross(cb, db)) > 0;
}
