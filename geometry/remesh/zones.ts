import { edgeEnds, triangleOfEdge } from '../adjacency.js';
import { geometryOf } from '../curved-triangle.js';
import { DisjointSets } from '../disjoint-sets.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { angleBetween, distance, type Vector } from '../vector.js';
import { groupBy } from '../../common/group-by.js';
import { gather } from '../edit-mesh.js';
import { foldsOf } from '../smooth/features.js';

/** What single-precision coordinates do to a plane. */
export const COPLANAR_ANGLE = (0.1 * Math.PI) / 180;
export const CREASE_ANGLE = (20 * Math.PI) / 180;

/** A facet may be coarse beside the shape if it is this many deviations wide. */
const COARSE_WIDTH = 5;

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

/**
 * An edge is a feature unless rounding it off would move the surface by less than `deviation`. Facets that hardly
 * follow the shape, as on an ear, stay as they are, since no fit would do better. Those have a crease, and bend by
 * `roughBend` on another side.
 */
export function findZones(
  mesh: Mesh,
  deviation: number,
  creaseAngle: number,
  roughBend = Infinity,
): Zoning {
  const { twins, normals, bends, areas: facetAreas } = foldsOf(mesh);
  const planeOf = findPlanes(mesh, twins, normals);
  const [areas, perimeters] = [0, 1].map(() => new Float64Array(normals.length));
  planeOf.forEach((plane, triangle) => (areas[plane] += facetAreas[triangle]));
  twins.forEach((twin, edge) => {
    const plane = planeOf[triangleOfEdge(edge)];
    if (twin >= 0 && plane === planeOf[triangleOfEdge(twin)]) return;
    perimeters[plane] += distance(...edgeEnds(mesh, edge));
  });
  const width = (triangle: number): number =>
    (2 * areas[planeOf[triangle]]) / perimeters[planeOf[triangle]];

  const isKept = Array.from(normals, (_, triangle) => {
    if (roughBend === Infinity || width(triangle) < COARSE_WIDTH * deviation) return false;
    const [, middle, sharpest] = bends
      .slice(3 * triangle, 3 * triangle + 3)
      .map((bend, side) => (twins[3 * triangle + side] < 0 ? 0 : bend))
      .sort();
    return sharpest > CREASE_ANGLE && middle > roughBend;
  });
  const sets = new DisjointSets(normals.length);
  const isFeature = Uint8Array.from(twins, (twin, edge) => {
    if (twin < 0) return 1;
    const [own, other] = [triangleOfEdge(edge), triangleOfEdge(twin)];
    const turn = bends[edge];
    const isSmooth =
      !isKept[own] &&
      !isKept[other] &&
      turn < creaseAngle &&
      (turn * Math.max(width(own), width(other))) / 8 < deviation;
    if (planeOf[own] !== planeOf[other] && !(isSmooth && mesh.regions[own] === mesh.regions[other]))
      return 1;
    sets.join(own, other);
    return 0;
  });

  const members = groupBy(normals.keys(), (triangle) => sets.find(triangle));
  const corners = geometryOf(mesh).points;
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
  let tree: RayCaster | undefined;
  return (from) => {
    tree ??= new RayCaster(gather(corners, triangles, 9));
    const { point, facet } = tree.nearest(from);
    return { point, normal: normals[triangles[facet]] };
  };
}

/** Per triangle, the first of its plane. Comparing with that one keeps a gentle curve from drifting in. */
export function findPlanes({ regions }: Mesh, twins: Int32Array, normals: Vector[]): Int32Array {
  const planeOf = new Int32Array(normals.length).fill(-1);
  normals.forEach((normal, seed) => {
    if (planeOf[seed] >= 0) return;
    planeOf[seed] = seed;
    const reached = [seed];
    for (const triangle of reached) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (twins[edge] < 0) continue;
        const other = triangleOfEdge(twins[edge]);
        if (planeOf[other] >= 0 || regions[other] !== regions[seed]) continue;
        if (angleBetween(normal, normals[other]) > COPLANAR_ANGLE) continue;
        planeOf[other] = seed;
        reached.push(other);
      }
    }
  });
  return planeOf;
}
