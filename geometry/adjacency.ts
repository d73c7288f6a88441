import type { Mesh } from './mesh.js';
import { pointAt, type Vector } from './vector.js';
import { firstUnorderedOccurrences } from './first-occurrences.js';
import { groupBy } from '../common/group-by.js';
import { DisjointSets } from './disjoint-sets.js';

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

type Corners = Pick<Mesh, 'vertices' | 'triangles'>;

/** Where an edge starts. */
export function cornerPoint({ vertices, triangles }: Corners, corner: number): Vector {
  return pointAt(vertices, triangles[corner]);
}

export function cornerPoints(mesh: Corners, triangle: number): Vector[] {
  const first = 3 * triangle;
  return [cornerPoint(mesh, first), cornerPoint(mesh, first + 1), cornerPoint(mesh, first + 2)];
}

export function edgeEnds(mesh: Corners, edge: number): [from: Vector, to: Vector] {
  return [cornerPoint(mesh, edge), cornerPoint(mesh, nextEdge(edge))];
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

export function edgesMarked(twins: Int32Array, mark: number): number[] {
  const edges: number[] = [];
  twins.forEach((twin, edge) => twin === mark && edges.push(edge));
  return edges;
}

/** For each line along which more than two triangles meet, the edge of each of them. */
export function junctionEdges(triangles: Uint32Array): number[][] {
  const first = firstEdges(triangles);
  const edges = edgesMarked(twinEdges(triangles), NON_MANIFOLD_EDGE);
  return [...groupBy(edges, (edge) => first[edge]).values()];
}

/** These edges in groups that hang together by their ends. */
export function edgeChains({ vertices, triangles }: Corners, edges: number[]): number[][] {
  const sets = new DisjointSets(vertices.length / 3);
  for (const edge of edges) sets.join(triangles[edge], triangles[nextEdge(edge)]);
  return [...groupBy(edges, (edge) => sets.find(triangles[edge])).values()];
}
