import { nextEdge, triangleOfEdge, twinEdges } from '../../geometry/adjacency.js';
import { edgeNormals, normalsAt } from '../../geometry/curved-triangle.js';
import { DisjointSets } from '../../geometry/disjoint-sets.js';
import { measureTriangles, sum } from '../../geometry/measure.js';
import type { Mesh } from '../../geometry/mesh.js';
import { angleBetween, cross, dot, pointAt, subtract } from '../../geometry/vector.js';

/** However long the wave, this many unknowns describe one body; several bodies share them. */
const FEWEST_UNKNOWNS = 3000;
/** An exact shape has no facets to follow, and patches of the highest order. */
const FEWEST_UNKNOWNS_IF_EXACT = 1000;
const FEWEST_UNKNOWNS_EACH = 400;
/** The turn of the normal, in degrees to the next triangle, that orders 1 and 2 can follow. */
const LARGEST_TURNS = [12, 35];
const BORDER_ORDER = 3;
/** A triangle with less than this share of the typical area was made small because the field varies. */
const GRADED_SHARE = 0.1;
/** More of them are a slow grading, which follows the field as it is. */
const MOST_GRADED = 1500;

/** What each triangle of a body needs at any frequency. */
export interface ShapeDemands {
  lowestOrders: Uint8Array;
  /** The widest node spacing, in metres. */
  spacings: Float64Array;
}

export function shapeSpacing(area: number, bodies: number, isExact = false): number {
  const fewest = isExact ? FEWEST_UNKNOWNS_IF_EXACT : FEWEST_UNKNOWNS;
  return Math.sqrt(area / Math.max(fewest / bodies, FEWEST_UNKNOWNS_EACH));
}

/** The mesh stands for `copies` times its own area. */
export function shapeDemands(mesh: Mesh, copies = 1): ShapeDemands {
  const twins = twinEdges(mesh.triangles);
  const shells = new DisjointSets(mesh.regions.length);
  twins.forEach(
    (twin, edge) => twin >= 0 && shells.join(triangleOfEdge(edge), triangleOfEdge(twin)),
  );
  const shellAreas = new Map<number, number>();
  const { areas } = measureTriangles(mesh);
  // The mean over the surface, in which large triangles count for more.
  const typicalArea = sum(areas.map((area) => area * area)) / sum(areas);
  const gradedArea = Math.min(
    GRADED_SHARE * typicalArea,
    areas.toSorted().at(MOST_GRADED) ?? Infinity,
  );
  areas.forEach((area, triangle) => {
    shellAreas.set(shells.find(triangle), (shellAreas.get(shells.find(triangle)) ?? 0) + area);
  });
  const normals = normalsAt(mesh, 1 / 3, 1 / 3);
  const limits = LARGEST_TURNS.map((degrees) => Math.cos((degrees * Math.PI) / 180));
  return {
    spacings: Float64Array.from(mesh.regions, (_, triangle) =>
      shapeSpacing(copies * (shellAreas.get(shells.find(triangle)) ?? 0), shellAreas.size),
    ),
    lowestOrders: Uint8Array.from(mesh.regions, (_, triangle) => {
      const normal = pointAt(normals, triangle);
      let cosine = 1;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        // A rim lies in a plane, and meets its own image there.
        if (twins[edge] < 0) continue;
        const neighbour = triangleOfEdge(twins[edge]);
        // A velocity or a condition may jump at a border.
        if (mesh.regions[neighbour] !== mesh.regions[triangle]) return BORDER_ORDER;
        cosine = Math.min(cosine, dot(normal, pointAt(normals, neighbour)));
      }
      const isGraded = areas[triangle] < gradedArea;
      return Math.max(1 + limits.filter((limit) => cosine < limit).length, isGraded ? 2 : 1);
    }),
  };
}

/** Per edge, the angle by which the surface turns away from the fluid there; 0 in a hollow. */
export function convexTurns(mesh: Mesh): Float64Array {
  const normals = edgeNormals(mesh);
  return Float64Array.from(twinEdges(mesh.triangles), (twin, edge) => {
    if (twin < 0) return 0;
    const [own, other] = [edge, twin].map((each) => pointAt(normals, each));
    const [from, to] = [edge, nextEdge(edge)].map((each) =>
      pointAt(mesh.vertices, mesh.triangles[each]),
    );
    return dot(cross(own, other), subtract(to, from)) > 0 ? angleBetween(own, other) : 0;
  });
}
