import { firstUnorderedOccurrences } from './first-occurrences.js';

// Edge 3t + i of triangle t runs from its corner i to its corner (i + 1) mod 3.

/** No other triangle has this edge. */
export const OPEN_EDGE = -1;
/** More than two triangles have this edge. */
export const NON_MANIFOLD_EDGE = -2;

/** The next edge of the same triangle, which is also the corner at which `edge` ends. */
export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function triangleOfEdge(edge: number): number {
  return Math.floor(edge / 3);
}

/** Per edge, the lowest-numbered edge that joins the same two vertices. */
export function firstEdges(triangles: Uint32Array): Uint32Array {
  const ends = new Uint32Array(2 * triangles.length);
  for (let edge = 0; edge < triangles.length; edge++) {
    ends[2 * edge] = triangles[edge];
    ends[2 * edge + 1] = triangles[nextEdge(edge)];
  }
  return firstUnorderedOccurrences(ends, 2);
}

/** Per edge, the same edge in the neighbouring triangle, or one of the two negative marks. */
export function twinEdges(triangles: Uint32Array): Int32Array {
  const first = firstEdges(triangles);
  const twins = new Int32Array(triangles.length).fill(OPEN_EDGE);
  for (let edge = 0; edge < twins.length; edge++) {
    const leader = first[edge];
    if (leader === edge) continue;
    if (twins[leader] === OPEN_EDGE) {
      twins[leader] = edge;
      twins[edge] = leader;
    } else {
      if (twins[leader] >= 0) twins[twins[leader]] = NON_MANIFOLD_EDGE;
      twins[leader] = twins[edge] = NON_MANIFOLD_EDGE;
    }
  }
  return twins;
}

/** Per edge, the triangle across it, or one of the two negative marks. */
export function edgeNeighbours(triangles: Uint32Array): Int32Array {
  return twinEdges(triangles).map((twin) => (twin < 0 ? twin : triangleOfEdge(twin)));
}
