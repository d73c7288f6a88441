// The open edges of a surface, and how they lie to planes.
import { nextEdge, OPEN_EDGE, twinEdges } from '../adjacency.js';
import type { Mesh } from '../mesh.js';
import { boundsOf, pointAt, type Vector } from '../vector.js';
import { AXES, heightIn, planeTolerance, type AxisName, type HalfSpace } from './half-space.js';

export type RimEdge = [from: Vector, to: Vector];

export function rimEdges({ vertices, triangles }: Mesh): RimEdge[] {
  const edges: RimEdge[] = [];
  twinEdges(triangles).forEach((twin, edge) => {
    if (twin === OPEN_EDGE)
      edges.push([
        pointAt(vertices, triangles[edge]),
        pointAt(vertices, triangles[nextEdge(edge)]),
      ]);
  });
  return edges;
}

/** The distance of the end which is further from the plane. */
export function gapTo(plane: HalfSpace, edge: RimEdge): number {
  return Math.max(...edge.map((end) => Math.abs(heightIn(plane, end))));
}

/** The coordinate planes that have part of a rim in them and the whole surface on one side. */
export function likelyMirrors(mesh: Mesh): AxisName[] {
  const [edges, tolerance, { min, max }] = [
    rimEdges(mesh),
    planeTolerance(mesh),
    boundsOf(mesh.vertices),
  ];
  return AXES.filter(
    (_, axis) =>
      min[axis] > -tolerance !== max[axis] < tolerance &&
      edges.filter((edge) => gapTo({ axis, offset: 0, sign: 1 }, edge) <= tolerance).length > 1,
  );
}
