import {
  add,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  triangleNormal,
  type Vector,
} from './vector.js';
import {
  geometryOf,
  interpolate,
  interpolationWeights,
  looseTriangles,
} from './curved-triangle.js';
import type { Mesh } from './mesh.js';
import { centroidOf, gridTriangles, triangleGrid } from './triangle-grid.js';

/** Flat stand-ins for the triangles of a mesh, `perTriangle` in a row for each. */
export interface Facets {
  /** Nine coordinates per facet. */
  corners: Float64Array;
  /** How far the true surface lies from the middle of each facet, in metres. */
  sags: Float64Array;
  perTriangle: number;
}

/** Cuts each edge of a curved triangle in `divisions`. Flat triangles stay whole. */
export function facetsOf(mesh: Mesh, divisions: number): Facets {
  const { degree, points } = geometryOf(mesh);
  const count = mesh.regions.length;
  if (degree === 1) return { corners: points, sags: new Float64Array(count), perTriangle: 1 };
  const perTriangle = divisions ** 2;
  const corners = new Float64Array(9 * count * perTriangle);
  const sags = new Float64Array(count * perTriangle);
  const grid = triangleGrid(divisions);
  const [atCorners, atMiddles] = [grid.points, gridTriangles(divisions).map(centroidOf)].map(
    (places) => places.map(([u, v]) => interpolationWeights(degree, u, v)),
  );
  for (let triangle = 0, facet = 0; triangle < count; triangle++) {
    const places = atCorners.map((weights) => interpolate(points, triangle, weights).point);
    for (let piece = 0; piece < perTriangle; piece++, facet++) {
      const a = places[grid.triangles[3 * piece]];
      const b = places[grid.triangles[3 * piece + 1]];
      const c = places[grid.triangles[3 * piece + 2]];
      for (let axis = 0; axis < 3; axis++) {
        corners[9 * facet + axis] = a[axis];
        corners[9 * facet + 3 + axis] = b[axis];
        corners[9 * facet + 6 + axis] = c[axis];
      }
      const middle = interpolate(points, triangle, atMiddles[piece]).point;
      sags[facet] = Math.abs(dot(subtract(middle, a), normalize(triangleNormal(a, b, c))));
    }
  }
  return { corners, sags, perTriangle };
}

/** Per edge of a curved triangle. */
const FLAT_DIVISIONS = 4;

/** For what only flat triangles can do. The facets of a curved mesh share no vertices yet. */
export function flatFacets(mesh: Mesh): Mesh {
  if (!mesh.curved) return mesh;
  const { corners, perTriangle } = facetsOf(mesh, FLAT_DIVISIONS);
  const regions = new Uint32Array(corners.length / 9).map(
    (_, facet) => mesh.regions[Math.floor(facet / perTriangle)],
  );
  return looseTriangles({ degree: 1, points: corners }, regions, mesh.regionNames);
}

/** Points into the fluid; its length is twice the area. */
export function facetNormal(corners: Float64Array, facet: number): Vector {
  const first = 3 * facet;
  return triangleNormal(
    pointAt(corners, first),
    pointAt(corners, first + 1),
    pointAt(corners, first + 2),
  );
}

export function facetPoint(corners: Float64Array, facet: number, u: number, v: number): Vector {
  const [a, b, c] = [0, 1, 2].map((corner) => pointAt(corners, 3 * facet + corner));
  return add(a, add(scale(subtract(b, a), u), scale(subtract(c, a), v)));
}
