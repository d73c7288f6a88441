import { add, cross, dot, normalize, pointAt, scale, subtract, type Vector } from './vector.js';
import { geometryOf, interpolate, interpolationWeights } from './curved-triangle.js';
import type { Mesh } from './mesh.js';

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
  let piece = 0;
  const addPiece = (u: number, v: number, side: number): void => {
    const weights = [
      [0, 0],
      [side, 0],
      [0, side],
      [side / 3, side / 3],
    ].map(([du, dv]) => interpolationWeights(degree, (u + du) / divisions, (v + dv) / divisions));
    for (let triangle = 0; triangle < count; triangle++) {
      const [a, b, c, middle] = weights.map((each) => interpolate(points, triangle, each).point);
      const facet = triangle * perTriangle + piece;
      for (let axis = 0; axis < 3; axis++) {
        corners[9 * facet + axis] = a[axis];
        corners[9 * facet + 3 + axis] = b[axis];
        corners[9 * facet + 6 + axis] = c[axis];
      }
      sags[facet] = Math.abs(dot(subtract(middle, a), normalize(facetNormal(corners, facet))));
    }
    piece++;
  };
  for (let row = 0; row < divisions; row++) {
    for (let column = 0; column + row < divisions; column++) {
      addPiece(column, row, 1);
      if (column > 0) addPiece(column, row + 1, -1);
    }
  }
  return { corners, sags, perTriangle };
}

/** Points into the fluid; its length is twice the area. */
export function facetNormal(corners: Float64Array, facet: number): Vector {
  const a = pointAt(corners, 3 * facet);
  return cross(
    subtract(pointAt(corners, 3 * facet + 1), a),
    subtract(pointAt(corners, 3 * facet + 2), a),
  );
}

export function facetPoint(corners: Float64Array, facet: number, u: number, v: number): Vector {
  const [a, b, c] = [0, 1, 2].map((corner) => pointAt(corners, 3 * facet + corner));
  return add(a, add(scale(subtract(b, a), u), scale(subtract(c, a), v)));
}
