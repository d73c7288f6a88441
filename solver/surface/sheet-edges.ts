// How singular the field is along the edges of the sheets in an assembly.
import {
  edgeEnds,
  junctionEdges,
  OPEN_EDGE,
  triangleOfEdge,
  twinEdges,
} from '../../geometry/adjacency.js';
import { edgeNormals } from '../../geometry/curved-triangle.js';
import type { Mesh } from '../../geometry/mesh.js';
import { angleBetween, pointAt } from '../../geometry/vector.js';
import { isPassed, turnsOf, type Arrangement, type Zone } from '../layout/arrangement.js';

/** Sets the turn of each such edge, as for `convexTurns`. */
export function turnAtSheets(turns: Float64Array, mesh: Mesh, arrangement: Arrangement): void {
  const { zones, walls, mirrors } = arrangement;
  if (!zones.some(({ isFree, joint }) => isFree === true || joint !== undefined)) return;
  const zoneOf = (edge: number): number => mesh.regions[triangleOfEdge(edge)];
  const isSheet = (zone: Zone): boolean => isPassed(zone) || !!zone.isGhost;
  const planes = [...walls, ...mirrors.map((axis) => ({ axis, offset: 0 }))];
  const [turnBetween, normals] = [turnsOf(arrangement), edgeNormals(mesh)];
  twinEdges(mesh.triangles).forEach((twin, edge) => {
    const own = zones[zoneOf(edge)];
    if (twin === OPEN_EDGE) {
      const ends = edgeEnds(mesh, edge);
      const isCut = planes.some(({ axis, offset }) => ends.every((end) => end[axis] === offset));
      if (own.isFree && !isCut) turns[edge] = Math.PI;
    } else if (twin >= 0) {
      const other = zones[zoneOf(twin)];
      const atJunction = turnBetween(zoneOf(edge), zoneOf(twin));
      if (atJunction !== undefined) turns[edge] = atJunction;
      // A wall of no thickness ends here, or a free sheet changes its kind.
      else if (isSheet(own) !== isSheet(other) || (own.isFree && own !== other))
        turns[edge] = Math.PI;
      else if (own.isFree)
        turns[edge] = angleBetween(pointAt(normals, edge), pointAt(normals, twin));
    }
  });
  for (const edges of junctionEdges(mesh.triangles)) {
    const own = edges.map(zoneOf);
    const turn = Math.max(...own.flatMap((a) => own.map((b) => turnBetween(a, b) ?? 0)));
    for (const edge of edges) turns[edge] = turn;
  }
}
