import { nextEdge, triangleOfEdge } from '../adjacency.js';
import { geometryOf } from '../curved-triangle.js';
import { DisjointSets } from '../disjoint-sets.js';
import { facetNormal } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { angleBetween, distance, length, normalize, pointAt, type Vector } from '../vector.js';

/** What single-precision coordinates do to a plane. */
export const COPLANAR_ANGLE = (0.1 * Math.PI) / 180;
export const CREASE_ANGLE = (20 * Math.PI) / 180;

/** A piece of the given surface with no crease or region border inside. */
export interface Zone {
  region: number;
  isFlat: boolean;
  /** The nearest point of the zone, and the normal there. */
  project(point: Vector): { point: Vector; normal: Vector };
}

export interface Zoning {
  /** Per triangle. */
  zones: Zone[];
  /** Per edge: 1 where it must be kept. */
  isFeature: Uint8Array;
}

/** An edge is a feature unless rounding it off would move the surface by less than `deviation`. */
export function findZones(
  mesh: Mesh,
  twins: Int32Array,
  deviation: number,
  creaseAngle = CREASE_ANGLE,
): Zoning {
  const corners = geometryOf(mesh).points;
  const normals = Array.from(mesh.regions, (_, triangle) =>
    normalize(facetNormal(corners, triangle)),
  );
  const planeOf = findPlanes(mesh, twins, normals);
  const [areas, perimeters] = [0, 1].map(() => new Float64Array(normals.length));
  planeOf.forEach(
    (plane, triangle) => (areas[plane] += length(facetNormal(corners, triangle)) / 2),
  );
  twins.forEach((twin, edge) => {
    const plane = planeOf[triangleOfEdge(edge)];
    if (plane === planeOf[triangleOfEdge(twin)]) return;
    perimeters[plane] += distance(pointAt(corners, edge), pointAt(corners, nextEdge(edge)));
  });
  const width = (triangle: number): number =>
    (2 * areas[planeOf[triangle]]) / perimeters[planeOf[triangle]];

  const sets = new DisjointSets(normals.length);
  const isFeature = Uint8Array.from(twins, (twin, edge) => {
    const [own, other] = [triangleOfEdge(edge), triangleOfEdge(twin)];
    const turn = angleBetween(normals[own], normals[other]);
    const isSmooth =
      turn < creaseAngle && (turn * Math.max(width(own), width(other))) / 8 < deviation;
    if (planeOf[own] !== planeOf[other] && !(isSmooth && mesh.regions[own] === mesh.regions[other]))
      return 1;
    sets.join(own, other);
    return 0;
  });

  const members = new Map<number, number[]>();
  normals.forEach((_, triangle) => {
    const list = members.get(sets.find(triangle));
    if (list) list.push(triangle);
    else members.set(triangle, [triangle]);
  });
  const zones = new Array<Zone>(normals.length);
  for (const [first, triangles] of members) {
    const isFlat = triangles.every((triangle) => planeOf[triangle] === planeOf[first]);
    const project = isFlat
      ? (point: Vector) => ({ point, normal: normals[first] })
      : projector(corners, triangles, normals);
    const zone = { region: mesh.regions[first], isFlat, project };
    for (const triangle of triangles) zones[triangle] = zone;
  }
  return { zones, isFeature };
}

function projector(corners: Float64Array, triangles: number[], normals: Vector[]): Zone['project'] {
  const own = new Float64Array(9 * triangles.length);
  triangles.forEach((triangle, facet) =>
    own.set(corners.subarray(9 * triangle, 9 * triangle + 9), 9 * facet),
  );
  const tree = new RayCaster(own);
  return (from) => {
    const { point, facet } = tree.nearest(from);
    return { point, normal: normals[triangles[facet]] };
  };
}

/** Per triangle, the first of its plane. Comparing with that one keeps a gentle curve from drifting in. */
function findPlanes({ regions }: Mesh, twins: Int32Array, normals: Vector[]): Int32Array {
  const planeOf = new Int32Array(normals.length).fill(-1);
  normals.forEach((normal, seed) => {
    if (planeOf[seed] >= 0) return;
    planeOf[seed] = seed;
    const reached = [seed];
    for (const triangle of reached) {
      for (const twin of twins.subarray(3 * triangle, 3 * triangle + 3)) {
        const other = triangleOfEdge(twin);
        if (planeOf[other] >= 0 || regions[other] !== regions[seed]) continue;
        if (angleBetween(normal, normals[other]) > COPLANAR_ANGLE) continue;
        planeOf[other] = seed;
        reached.push(other);
      }
    }
  });
  return planeOf;
}
