// The open edges of a surface, and how they lie to planes.
import {
  cornerPoint,
  edgeEnds,
  edgesMarked,
  nextEdge,
  OPEN_EDGE,
  twinEdges,
} from '../adjacency.js';
import type { Mesh } from '../mesh.js';
import { boundsOf, type Vector } from '../vector.js';
import { AXES, heightIn, planeTolerance, type AxisName, type Plane } from './half-space.js';

/** `apex` is the third corner of the edge's triangle. */
export type RimEdge = [from: Vector, to: Vector, apex: Vector];

export function rimEdges(mesh: Mesh): RimEdge[] {
  return edgesMarked(twinEdges(mesh.triangles), OPEN_EDGE).map((edge) => rimEdge(mesh, edge));
}

export function rimEdge(mesh: Mesh, edge: number): RimEdge {
  return [...edgeEnds(mesh, edge), cornerPoint(mesh, nextEdge(nextEdge(edge)))];
}

/** The distance of the end which is further from the plane. */
export function gapTo(plane: Plane, [from, to]: RimEdge): number {
  return Math.max(...[from, to].map((end) => Math.abs(heightIn({ ...plane, sign: 1 }, end))));
}

/** Whether the edge's whole triangle lies in the plane. */
export function isFlush({ axis, offset }: Plane, edge: RimEdge, tolerance: number): boolean {
  return edge.every((corner) => Math.abs(corner[axis] - offset) <= tolerance);
}

/**
 * The coordinate planes that cut the surface and have all of it on one side. A cut meets the
 * triangles beside it at an angle. Where they lie in the plane, that is a face of the body.
 */
export function likelyMirrors(mesh: Mesh): AxisName[] {
  const [edges, tolerance, { min, max }] = [
    rimEdges(mesh),
    planeTolerance(mesh),
    boundsOf(mesh.vertices),
  ];
  return AXES.filter((_, axis) => {
    const plane = { axis, offset: 0 };
    const cut = edges.filter(
      (edge) => gapTo(plane, edge) <= tolerance && !isFlush(plane, edge, tolerance),
    );
    return min[axis] > -tolerance !== max[axis] < tolerance && cut.length > 1;
  });
}
