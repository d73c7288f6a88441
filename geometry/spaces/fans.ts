// The order of the faces round each edge where more than two meet.
import { edgeEnds, junctionEdges, triangleOfEdge } from '../adjacency.js';
import { geometryOf, interpolate, interpolationWeights } from '../curved-triangle.js';
import { EDGE_MIDDLES } from '../geometry-nodes.js';
import type { Mesh } from '../mesh.js';
import { between, cross, dot, normalize, scale, subtract, type Vector } from '../vector.js';

/** The normal of a face points to its front. */
export const [FRONT, BACK] = [0, 1];

export interface FaceSide {
  face: number;
  side: number;
}

/** The room between two faces that follow each other round an edge. */
export interface Wedge {
  from: FaceSide;
  to: FaceSide;
  /** In radians. */
  angle: number;
}

/** Each wedge starts behind the face at which the one before it ends. */
export interface Fan {
  wedges: Wedge[];
  location: Vector;
}

export function fansOf(mesh: Mesh): Fan[] {
  const { degree, points } = geometryOf(mesh);
  const middles = EDGE_MIDDLES.map(([u, v]) => interpolationWeights(degree, u, v));
  return junctionEdges(mesh.triangles).map((edges) => {
    const [start, end] = edgeEnds(mesh, edges[0]);
    const axis = normalize(subtract(end, start));
    const blades = edges.map((edge) => {
      const face = triangleOfEdge(edge);
      const { tangentU, tangentV } = interpolate(points, face, middles[edge % 3]);
      const isAlong = mesh.triangles[edge] === mesh.triangles[edges[0]];
      const inward = normalize(cross(cross(tangentU, tangentV), scale(axis, isAlong ? 1 : -1)));
      return { face, inward, ahead: isAlong ? FRONT : BACK };
    });
    const [first, second] = [blades[0].inward, cross(axis, blades[0].inward)];
    const ordered = blades
      .map((blade) => ({
        ...blade,
        angle: Math.atan2(dot(blade.inward, second), dot(blade.inward, first)),
      }))
      .sort((a, b) => a.angle - b.angle);
    const wedges = ordered.map((blade, at) => {
      const next = ordered[(at + 1) % ordered.length];
      return {
        from: { face: blade.face, side: blade.ahead },
        to: { face: next.face, side: 1 - next.ahead },
        angle: next.angle - blade.angle + (next === ordered[0] ? 2 * Math.PI : 0),
      };
    });
    return { wedges, location: between(start, end, 0.5) };
  });
}
