// A mesher that curves a narrow triangle onto a surface can turn part of it over.
import { cornerPoints, edgeEnds, triangleOfEdge, twinEdges } from '../adjacency.js';
import { interpolate, interpolationWeights } from '../curved-triangle.js';
import { geometryNodes } from '../geometry-nodes.js';
import type { Mesh } from '../mesh.js';
import { between, cross, distance, dot, pointAt, triangleNormal, type Vector } from '../vector.js';

/** The place, among the six nodes, of the middle of each edge. */
const MIDDLES = [1, 4, 3];
/** Of the flat triangle's area element. A quarter-point element has none at one corner, and is sound. */
const LEAST_STRETCH = -1e-6;

/**
 * Straightens edges of each second-order triangle that folds over itself, the most bent first,
 * until it is whole. `places` has a point of each such triangle.
 */
export function straightenFolds(mesh: Mesh): { mesh: Mesh; places: Vector[] } {
  if (mesh.curved?.degree !== 2) return { mesh, places: [] };
  let { points } = mesh.curved;
  const samples = geometryNodes(4).map(([u, v]) => interpolationWeights(2, u, v));
  const isFolded = (face: number): boolean => {
    const [a, b, c] = cornerPoints(mesh, face);
    const flat = triangleNormal(a, b, c);
    return samples.some((weights) => {
      const { tangentU, tangentV } = interpolate(points, face, weights);
      return dot(cross(tangentU, tangentV), flat) < LEAST_STRETCH * dot(flat, flat);
    });
  };
  const waiting = [...mesh.regions.keys()].filter(isFolded);
  if (waiting.length === 0) return { mesh, places: [] };

  const centre = interpolationWeights(2, 1 / 3, 1 / 3);
  const places = waiting.map((face) => interpolate(points, face, centre).point);
  const twins = twinEdges(mesh.triangles);
  points = points.slice();
  const nodeOf = (edge: number): number => 6 * triangleOfEdge(edge) + MIDDLES[edge % 3];
  const middleOf = (edge: number): Vector => between(...edgeEnds(mesh, edge), 0.5);
  const bendOf = (edge: number): number => distance(pointAt(points, nodeOf(edge)), middleOf(edge));
  for (const face of waiting) {
    const edges = [0, 1, 2].map((at) => 3 * face + at).sort((a, b) => bendOf(b) - bendOf(a));
    for (const edge of edges) {
      if (bendOf(edge) === 0 || !isFolded(face)) break;
      points.set(middleOf(edge), 3 * nodeOf(edge));
      if (twins[edge] < 0) continue;
      points.set(middleOf(twins[edge]), 3 * nodeOf(twins[edge]));
      // The neighbour may fold in turn.
      waiting.push(triangleOfEdge(twins[edge]));
    }
  }
  return { mesh: { ...mesh, curved: { degree: 2, points } }, places };
}
