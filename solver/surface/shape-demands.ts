import { nextEdge, triangleOfEdge, twinEdges } from '../mesh/adjacency.js';
import { geometryOf, interpolate, interpolationWeights } from '../mesh/curved-triangle.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { measureTriangles } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { angleBetween, cross, dot, normalize, pointAt, subtract } from '../vector.js';

/** However long the wave, this many unknowns describe one body; several bodies share them. */
const FEWEST_UNKNOWNS = 3000;
const FEWEST_UNKNOWNS_EACH = 400;
/** The turn of the normal, in degrees to the next triangle, that orders 1 and 2 can follow. */
const LARGEST_TURNS = [12, 35];

/** What each triangle of a body needs at any frequency. */
export interface ShapeDemands {
  lowestOrders: Uint8Array;
  /** The widest node spacing, in metres. */
  spacings: Float64Array;
}

export function shapeSpacing(area: number, bodies: number): number {
  return Math.sqrt(area / Math.max(FEWEST_UNKNOWNS / bodies, FEWEST_UNKNOWNS_EACH));
}

export function shapeDemands(mesh: Mesh): ShapeDemands {
  const twins = twinEdges(mesh.triangles);
  const shells = new DisjointSets(mesh.regions.length);
  twins.forEach((twin, edge) => shells.join(triangleOfEdge(edge), triangleOfEdge(twin)));
  const shellAreas = new Map<number, number>();
  measureTriangles(mesh).areas.forEach((area, triangle) => {
    shellAreas.set(shells.find(triangle), (shellAreas.get(shells.find(triangle)) ?? 0) + area);
  });
  const normals = normalsAt(mesh, 1 / 3, 1 / 3);
  const limits = LARGEST_TURNS.map((degrees) => Math.cos((degrees * Math.PI) / 180));
  return {
    spacings: Float64Array.from(mesh.regions, (_, triangle) =>
      shapeSpacing(shellAreas.get(shells.find(triangle)) ?? 0, shellAreas.size),
    ),
    lowestOrders: Uint8Array.from(mesh.regions, (_, triangle) => {
      const normal = pointAt(normals, triangle);
      let cosine = 1;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        cosine = Math.min(cosine, dot(normal, pointAt(normals, triangleOfEdge(twins[edge]))));
      }
      return 1 + limits.filter((limit) => cosine < limit).length;
    }),
  };
}

/** Per edge, the angle by which the surface turns away from the fluid there; 0 in a hollow. */
export function convexTurns(mesh: Mesh): Float64Array {
  const normals = [normalsAt(mesh, 0.5, 0), normalsAt(mesh, 0.5, 0.5), normalsAt(mesh, 0, 0.5)];
  return Float64Array.from(twinEdges(mesh.triangles), (twin, edge) => {
    const [own, other] = [edge, twin].map((each) =>
      pointAt(normals[each % 3], triangleOfEdge(each)),
    );
    const [from, to] = [edge, nextEdge(edge)].map((each) =>
      pointAt(mesh.vertices, mesh.triangles[each]),
    );
    return dot(cross(own, other), subtract(to, from)) > 0 ? angleBetween(own, other) : 0;
  });
}

function normalsAt(mesh: Mesh, u: number, v: number): Float64Array {
  const { degree, points } = geometryOf(mesh);
  const weights = interpolationWeights(degree, u, v);
  const normals = new Float64Array(3 * mesh.regions.length);
  for (let triangle = 0; triangle < mesh.regions.length; triangle++) {
    const { tangentU, tangentV } = interpolate(points, triangle, weights);
    normals.set(normalize(cross(tangentU, tangentV)), 3 * triangle);
  }
  return normals;
}
