import { between, distance } from '../vector.js';
import { edgeEnds, firstEdges, triangleOfEdge } from '../adjacency.js';
import { interpolate, interpolationWeights, looseTriangles } from '../curved-triangle.js';
import { keepTriangles } from '../edit-mesh.js';
import { EDGE_MIDDLES } from '../geometry-nodes.js';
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

  const weights = EDGE_MIDDLES.map(([u, v]) => interpolationWeights(degree, u, v));
  const nodes = new Float64Array(vertices.length + 3 * triangles.length);
  nodes.set(vertices);
  let nodeCount = vertices.length / 3;
  const connectivity = new Uint32Array(2 * triangles.length);
  const middleSlot = (edge: number): number => edge + 3 * triangleOfEdge(edge) + 3;
  let curved = false;
  for (const [edge, first] of firstEdges(triangles).entries()) {
    connectivity[middleSlot(edge) - 3] = triangles[edge];
    if (first === edge) {
      const middle = interpolate(points, triangleOfEdge(edge), weights[edge % 3]).point;
      const [from, to] = edgeEnds({ vertices, triangles }, edge);
      curved ||= distance(middle, between(from, to, 0.5)) > STRAIGHT * distance(from, to);
      nodes.set(middle, 3 * nodeCount);
      connectivity[middleSlot(edge)] = nodeCount++;
    } else connectivity[middleSlot(edge)] = connectivity[middleSlot(first)];
  }
  return curved
    ? { ...flat, points: nodes.slice(0, 3 * nodeCount), connectivity, nodesPerElement: 6 }
    : { ...flat, nodesPerElement: 3 };
}

function cornerMesh({ geometry, regions, regionNames }: ExportedSurface): Mesh {
  const corners = { ...looseTriangles(geometry, regions, regionNames), curved: undefined };
  return keepTriangles(weld(corners));
}
