import { angleBetween, distance, length, normalize, type Vector } from '../vector.js';
import { edgeEnds, nextEdge, triangleOfEdge, twinEdges } from '../adjacency.js';
import { geometryOf } from '../curved-triangle.js';
import { DisjointSets } from '../disjoint-sets.js';
import { facetNormal } from '../facets.js';
import type { Mesh } from '../mesh.js';

/** Radians. Facets that differ by less are in one plane, up to the rounding of a mesh file. */
const COPLANAR = 1e-4;
/** A tessellator makes a facet or an edge this much larger than the next only where it is straight. */
export const STRAIGHT_RATIO = 4;

/** How the facets of a mesh meet. Edges and corners are numbered as in adjacency.ts. */
export interface Folds {
  mesh: Mesh;
  twins: Int32Array;
  /** Unit normal per triangle. */
  normals: Vector[];
  areas: Float64Array;
  /** The angle between the two normals, per edge; infinite where there is no proper neighbour. */
  bends: Float64Array;
}

export interface Features extends Folds {
  /** Radians. */
  creaseAngle: number;
  /** 1 per edge that stays sharp. */
  creases: Uint8Array;
  /** 1 per triangle of a face that is meant to be flat. */
  flat: Uint8Array;
}

export function foldsOf(mesh: Mesh): Folds {
  const { triangles, regions } = mesh;
  const corners = geometryOf(mesh).points;
  const twins = twinEdges(triangles);
  const areas = new Float64Array(regions.length);
  const normals = Array.from(regions, (_, triangle): Vector => {
    const normal = facetNormal(corners, triangle);
    areas[triangle] = length(normal) / 2;
    return areas[triangle] > 0 ? normalize(normal) : normal;
  });
  const bends = new Float64Array(twins.length).map((_, edge) => {
    const twin = twins[edge];
    if (twin < 0 || triangles[twin] === triangles[edge]) return Infinity;
    const [near, far] = [triangleOfEdge(edge), triangleOfEdge(twin)];
    return areas[near] * areas[far] > 0 ? angleBetween(normals[near], normals[far]) : Infinity;
  });
  return { mesh, twins, normals, areas, bends };
}

/** Groups the corners at each vertex into fans, which end at the edges that `divides` names. */
export function fansOf({ twins }: Folds, divides: (edge: number) => boolean): Uint32Array {
  const sets = new DisjointSets(twins.length);
  twins.forEach((twin, edge) => {
    if (!divides(edge)) sets.join(edge, nextEdge(twin));
  });
  return new Uint32Array(twins.length).map((_, corner) => sets.find(corner));
}

export function findFeatures(mesh: Mesh, creaseAngle: number): Features {
  const folds = foldsOf(mesh);
  const { twins, bends } = folds;
  const flat = findFlatFaces(folds, creaseAngle);
  const creases = Uint8Array.from(bends, (bend, edge) => {
    if (bend <= COPLANAR) return 0;
    return bend > creaseAngle ? 1 : flat[triangleOfEdge(edge)] & flat[triangleOfEdge(twins[edge])];
  });
  return { ...folds, creaseAngle, creases, flat };
}

/**
 * Coplanar facets may be a flat face, or one strip of a cylinder. They are a face if they surround
 * a vertex, have only creases around them, or dwarf the facets into which they blend.
 */
function findFlatFaces({ mesh, twins, areas, bends }: Folds, creaseAngle: number): Uint8Array {
  const planes = new DisjointSets(areas.length);
  const bent = new Uint8Array(mesh.vertices.length / 3);
  bends.forEach((bend, edge) => {
    if (bend <= COPLANAR) planes.join(triangleOfEdge(edge), triangleOfEdge(twins[edge]));
    else bent[mesh.triangles[edge]] = 1;
  });
  const [planeAreas, blending, dwarfing] = [0, 1, 2].map(() => new Float64Array(areas.length));
  areas.forEach((area, triangle) => (planeAreas[planes.find(triangle)] += area));
  const surrounds = new Uint8Array(areas.length);
  bends.forEach((bend, edge) => {
    const triangle = triangleOfEdge(edge);
    const plane = planes.find(triangle);
    if (!bent[mesh.triangles[edge]]) surrounds[plane] = 1;
    if (bend <= COPLANAR || bend > creaseAngle) return;
    const span = distance(...edgeEnds(mesh, edge));
    blending[plane] += span;
    const neighbourArea = planeAreas[planes.find(triangleOfEdge(twins[edge]))];
    const several = planeAreas[plane] > areas[triangle];
    if (several && planeAreas[plane] > STRAIGHT_RATIO * neighbourArea) dwarfing[plane] += span;
  });
  return surrounds.map((_, triangle) => {
    const plane = planes.find(triangle);
    return Number(surrounds[plane] === 1 || 2 * dwarfing[plane] >= blending[plane]);
  });
}
