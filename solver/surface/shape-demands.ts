import { edgeNeighbours } from '../mesh/adjacency.js';
import { geometryOf, interpolate, interpolationWeights } from '../mesh/curved-triangle.js';
import { measureTriangles, sumByGroup } from '../mesh/measure.js';
import type { Body } from '../mesh/mesh.js';
import { cross, dot, normalize, pointAt } from '../vector.js';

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

export function shapeDemands({ mesh, shells, report }: Body): ShapeDemands {
  const shellAreas = sumByGroup(measureTriangles(mesh).areas, shells, report.bodies);
  const { degree, points } = geometryOf(mesh);
  const centroid = interpolationWeights(degree, 1 / 3, 1 / 3);
  const normals = new Float64Array(3 * shells.length);
  for (let triangle = 0; triangle < shells.length; triangle++) {
    const { tangentU, tangentV } = interpolate(points, triangle, centroid);
    normals.set(normalize(cross(tangentU, tangentV)), 3 * triangle);
  }
  const neighbours = edgeNeighbours(mesh.triangles);
  const cosines = LARGEST_TURNS.map((degrees) => Math.cos((degrees * Math.PI) / 180));
  return {
    spacings: Float64Array.from(shells, (shell) => shapeSpacing(shellAreas[shell], report.bodies)),
    lowestOrders: Uint8Array.from(shells, (_, triangle) => {
      const normal = pointAt(normals, triangle);
      let cosine = 1;
      for (const other of neighbours.subarray(3 * triangle, 3 * triangle + 3)) {
        cosine = Math.min(cosine, dot(normal, pointAt(normals, other)));
      }
      return 1 + cosines.filter((limit) => cosine < limit).length;
    }),
  };
}
