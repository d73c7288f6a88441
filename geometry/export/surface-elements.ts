import { between, distance, pointAt } from '../vector.js';
import { nextEdge, triangleOfEdge } from '../adjacency.js';
import { interpolate, interpolationWeights } from '../curved-triangle.js';
import { keepTriangles } from '../edit-mesh.js';
import { firstUnorderedOccurrences } from '../first-occurrences.js';
import { polynomialCount } from '../geometry-nodes.js';
import type { CurvedGeometry, Mesh } from '../mesh.js';
import { weld } from '../repair/weld.js';

/** Triangles in metres that need not share their corners. */
export interface ExportedSurface {
  geometry: CurvedGeometry;
  regions: Uint32Array;
  regionNames: string[];
}

/** Triangles with shared nodes, as finite-element files list them. */
export interface SurfaceElements {
  /** x, y, z per node. */
  points: Float64Array;
  nodesPerElement: 3 | 6;
  /** Three corners, then for six nodes the middles of the edges 01, 12 and 20. */
  connectivity: Uint32Array;
  regions: Uint32Array;
  regionNames: string[];
}

/** A share of an edge's length: a middle nearer than this to its chord's is off by rounding only. */
const STRAIGHT = 1e-10;

/** The elements are of second order if any edge is curved. */
export function surfaceElements(surface: ExportedSurface): SurfaceElements {
  const { vertices, triangles, regions, regionNames } = cornerMesh(surface);
  const flat = { points: vertices, connectivity: triangles, regions, regionNames };
  const { degree, points } = surface.geometry;
  if (degree === 1) return { ...flat, nodesPerElement: 3 };

  const ends = new Uint32Array(2 * triangles.length).map(
    (_, end) => triangles[end % 2 ? nextEdge(end >> 1) : end >> 1],
  );
  const weights = [
    [0.5, 0],
    [0.5, 0.5],
    [0, 0.5],
  ].map(([u, v]) => interpolationWeights(degree, u, v));
  const nodes = new Float64Array(vertices.length + 3 * triangles.length);
  nodes.set(vertices);
  let nodeCount = vertices.length / 3;
  const connectivity = new Uint32Array(2 * triangles.length);
  const middleSlot = (edge: number): number => edge + 3 * triangleOfEdge(edge) + 3;
  let curved = false;
  for (const [edge, first] of firstUnorderedOccurrences(ends, 2).entries()) {
    connectivity[middleSlot(edge) - 3] = triangles[edge];
    if (first === edge) {
      const middle = interpolate(points, triangleOfEdge(edge), weights[edge % 3]).point;
      const [from, to] = [pointAt(vertices, ends[2 * edge]), pointAt(vertices, ends[2 * edge + 1])];
      curved ||= distance(middle, between(from, to, 0.5)) > STRAIGHT * distance(from, to);
      nodes.set(middle, 3 * nodeCount);
      connectivity[middleSlot(edge)] = nodeCount++;
    } else connectivity[middleSlot(edge)] = connectivity[middleSlot(first)];
  }
  return curved
    ? { ...flat, points: nodes.slice(0, 3 * nodeCount), connectivity, nodesPerElement: 6 }
    : { ...flat, nodesPerElement: 3 };
}

function cornerMesh({ geometry: { degree, points }, regions, regionNames }: ExportedSurface): Mesh {
  const nodeCount = polynomialCount(degree);
  const cornerNodes = [0, degree, nodeCount - 1];
  const triangles = new Uint32Array(3 * regions.length).map((_, corner) => corner);
  const vertices = new Float64Array(3 * triangles.length);
  for (const corner of triangles) {
    const node = nodeCount * triangleOfEdge(corner) + cornerNodes[corner % 3];
    vertices.set(pointAt(points, node), 3 * corner);
  }
  return keepTriangles(weld({ vertices, triangles, regions, regionNames }), () => true);
}
