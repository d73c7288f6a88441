import { boundsOf, distance, pointAt, type Vector } from '../vector.js';
import { cornerPoints, firstEdges, nextEdge } from '../adjacency.js';
import { DisjointSets } from '../disjoint-sets.js';
import { facetsOf } from '../facets.js';
import { polynomialCount } from '../geometry-nodes.js';
import type { Mesh } from '../mesh.js';
import { forNearPairs } from './near-pairs.js';
import type { Orientation } from './orient.js';
import { TrianglePair } from './triangle-pair.js';
import { groupBy } from '../../common/group-by.js';
import { gather } from '../edit-mesh.js';

/** A share of the largest coordinate: surfaces nearer than this touch. */
const TOUCHING = 1e-12;
/** A share of the largest coordinate: how far a file's rounding may push a triangle over its neighbour. */
const ROUNDING = 1e-6;
/** A share of the longest edge: the cap on that allowance. */
const LARGEST_ALLOWANCE = 1e-3;
/** Per edge of two curved triangles whose coarse facets meet, for a closer look. */
const FINE_DIVISIONS = 12;

/** A place where two shells meet, or one meets itself. */
export interface Contact {
  shells: [number, number];
  /** The triangles that take part where a shell meets itself, else 1. */
  count: number;
  location: Vector;
}

/** One contact for each two shells that meet, and for each stretch along which one meets itself. */
export function findContacts(mesh: Mesh, { shells, shellOf, pinches }: Orientation): Contact[] {
  const facets = indexedFacets(mesh);
  const { vertices, triangles, perTriangle } = facets;
  const { min, max } = boundsOf(vertices);
  const reach = Math.max(...max, ...min.map(Math.abs));
  const margin = TOUCHING * reach;
  const pair = new TrianglePair(margin);
  const allowanceOf = (facet: number): number => {
    const [a, b, c] = cornerPoints(facets, facet);
    return Math.min(
      ROUNDING * reach,
      LARGEST_ALLOWANCE * Math.max(distance(a, b), distance(b, c), distance(c, a)),
    );
  };
  /** Keeps only what rounding cannot explain. */
  const inset = (a: number, b: number): boolean =>
    pair.inset(Math.max(allowanceOf(a), allowanceOf(b), 4 * margin));
  const load = (cornerA: number, cornerB: number): void => {
    pair.load(0, vertices, triangles, cornerA);
    pair.load(1, vertices, triangles, cornerB);
  };
  let onSliver: Uint8Array | undefined;
  const adjoinsSliver = (facet: number): boolean => {
    if (!onSliver) {
      onSliver = new Uint8Array(vertices.length / 3);
      for (let each = 0; each < triangles.length / 3; each++) {
        load(3 * each, 3 * each);
        if (!inset(each, each)) for (const vertex of pointAt(triangles, each)) onSliver[vertex] = 1;
      }
    }
    return pointAt(triangles, facet).some((vertex) => onSliver?.[vertex]);
  };

  const contacts = new Map<number, Contact>();
  const selfContacts: { facet: number; shell: number; location: Vector }[] = [];
  const stretches = new DisjointSets(vertices.length / 3);
  const involved = new Uint8Array(triangles.length / 3);
  forNearPairs(vertices, triangles, margin, (a, b) => {
    let shared = 0,
      cornerA = 3 * a,
      cornerB = 3 * b,
      freeA = 9 * a + 3,
      freeB = 9 * b + 3;
    for (let i = 3 * a; i < 3 * a + 3; i++) {
      for (let j = 3 * b; j < 3 * b + 3; j++) {
        if (triangles[i] !== triangles[j]) continue;
        shared++;
        freeA -= cornerA = i;
        freeB -= cornerB = j;
      }
    }
    const faceA = Math.floor(a / perTriangle),
      faceB = Math.floor(b / perTriangle);
    const shellA = shellOf[faceA],
      shellB = shellOf[faceB];
    const isSame = shellA === shellB;
    const key = Math.min(shellA, shellB) * shells.length + Math.max(shellA, shellB);
    if (isSame ? involved[a] && involved[b] : contacts.has(key)) return;
    if (shared === 2) {
      load(nextEdge(freeA), freeB);
      if (!isSame || !pair.isFolded(3) || !inset(a, b)) return;
    } else if (shared === 1 && isSame) {
      load(cornerA, cornerB);
      if (pair.pointApart()) return;
      load(cornerB, cornerA);
      if (pair.pointApart() || !inset(a, b) || !pair.touches()) return;
    } else {
      // Open shells that share a vertex are pieces of one surface, with a problem at their edges.
      if (shared > 0 && !(shells[shellA].solid && shells[shellB].solid)) return;
      load(cornerA, cornerB);
      if (!pair.touches()) return;
      if (isSame) {
        const isUnsure = adjoinsSliver(a) && adjoinsSliver(b);
        load(cornerA, cornerB);
        if (isUnsure && !(inset(a, b) && pair.touches())) return;
      }
    }
    if (mesh.curved && shared === 0 && !meetWhenFine(mesh, faceA, faceB, pair, margin)) return;
    if (isSame) {
      for (const facet of [a, b]) {
        for (const vertex of pointAt(triangles, facet)) stretches.join(triangles[3 * a], vertex);
        if (!involved[facet])
          selfContacts.push({ facet, shell: shellA, location: pair.meetingPoint() });
        involved[facet] = 1;
      }
    } else contacts.set(key, { shells: [shellA, shellB], count: 1, location: pair.meetingPoint() });
  });

  const byStretch = groupBy(selfContacts, ({ facet }) => stretches.find(triangles[3 * facet]));
  const along = [...byStretch.values()].map((members): Contact => {
    const [{ shell, location }] = members;
    return { shells: [shell, shell], count: members.length, location };
  });
  const atPoints = pinches.map(({ shell, location }): Contact => ({
    shells: [shell, shell],
    count: 1,
    location,
  }));
  return [...contacts.values(), ...along.sort((a, b) => b.count - a.count), ...atPoints];
}

/** Each contact of a mirrored mesh has an image among the triangles that reach the positive side of every mirror. */
export function mayTouch(mesh: Mesh, orientation: Orientation, mirrors: number[]): boolean {
  if (mirrors.length === 0 || mesh.curved) return true;
  const { vertices, triangles, regions } = mesh;
  const highest = (face: number, axis: number): number =>
    Math.max(
      vertices[3 * triangles[3 * face] + axis],
      vertices[3 * triangles[3 * face + 1] + axis],
      vertices[3 * triangles[3 * face + 2] + axis],
    );
  const faces = regions
    .map((_, face) => face)
    .filter((face) => mirrors.every((axis) => highest(face, axis) >= 0));
  const part = { ...mesh, triangles: gather(triangles, faces, 3) };
  return (
    findContacts(part, { ...orientation, shellOf: gather(orientation.shellOf, faces, 1) }).length >
    0
  );
}

/** Flat triangles as they are, and curved ones in four facets that share their vertices. */
function indexedFacets(mesh: Mesh): {
  vertices: Float64Array;
  triangles: Uint32Array;
  perTriangle: number;
} {
  if (!mesh.curved || mesh.curved.degree === 1) return { ...mesh, perTriangle: 1 };
  const { corners, perTriangle } = facetsOf(mesh, 2);
  const first = firstEdges(mesh.triangles);
  const vertices = new Float64Array(mesh.vertices.length + 3 * first.length);
  const triangles = new Uint32Array(corners.length / 3);
  for (let face = 0; face < mesh.regions.length; face++) {
    const [a, b, c] = pointAt(mesh.triangles, face);
    const [ab, bc, ca] = pointAt(first, face).map((edge) => mesh.vertices.length / 3 + edge);
    triangles.set([a, ab, ca, ab, b, bc, bc, ca, ab, ca, bc, c], 12 * face);
  }
  triangles.forEach((vertex, corner) => {
    vertices.set(pointAt(corners, corner), 3 * vertex);
  });
  return { vertices, triangles, perTriangle };
}

/** Coarse facets cut across a narrow gap between curved walls. Leaves the facets that meet in `pair`. */
function meetWhenFine(
  mesh: Mesh,
  faceA: number,
  faceB: number,
  pair: TrianglePair,
  margin: number,
): boolean {
  if (
    !mesh.curved ||
    pointAt(mesh.triangles, faceA).some((vertex) => pointAt(mesh.triangles, faceB).includes(vertex))
  )
    return true;
  const { degree, points } = mesh.curved;
  const both = gather(points, [faceA, faceB], 3 * polynomialCount(degree));
  const { corners, perTriangle } = facetsOf(
    { ...mesh, regions: new Uint32Array(2), curved: { degree, points: both } },
    FINE_DIVISIONS,
  );
  const triangles = new Uint32Array(corners.length / 3).map((_, corner) => corner);
  let meet = false;
  forNearPairs(corners, triangles, margin, (a, b) => {
    if (meet || a < perTriangle === b < perTriangle) return;
    pair.load(0, corners, triangles, 3 * a);
    pair.load(1, corners, triangles, 3 * b);
    meet = pair.touches();
  });
  return meet;
}
