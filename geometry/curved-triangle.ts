import { invert, rowTimes } from '../common/small-matrix.js';
import { cross, normalize, type Vector } from './vector.js';
import { EDGE_MIDDLES, geometryNodes, polynomialCount } from './geometry-nodes.js';
import type { CurvedGeometry, Mesh } from './mesh.js';
import { gather } from './edit-mesh.js';

/** What each geometry node contributes to the position and its derivatives at one (u, v). */
export interface InterpolationWeights {
  value: Float64Array;
  alongU: Float64Array;
  alongV: Float64Array;
}

/** tangentU × tangentV points into the fluid, and its length is the area element. */
export interface SurfacePoint {
  point: Vector;
  tangentU: Vector;
  tangentV: Vector;
}

/** Compute these once for a (u, v) that many triangles share. */
export function interpolationWeights(degree: number, u: number, v: number): InterpolationWeights {
  const inverse = inverseVandermonde(degree);
  const toNodal = (modal: Float64Array): Float64Array => rowTimes(modal, inverse);
  const { value, alongU, alongV } = bernsteinBasis(degree, u, v);
  return { value: toNodal(value), alongU: toNodal(alongU), alongV: toNodal(alongV) };
}

/** `points` holds x, y, z per geometry node per triangle, as in `CurvedGeometry`. */
export function interpolate(
  points: Float64Array,
  triangle: number,
  weights: InterpolationWeights,
): SurfacePoint {
  const { value, alongU, alongV } = weights;
  const first = 3 * triangle * value.length;
  let x = 0,
    y = 0,
    z = 0,
    ux = 0,
    uy = 0,
    uz = 0,
    vx = 0,
    vy = 0,
    vz = 0;
  for (let node = 1, at = first + 3; node < value.length; node++, at += 3) {
    // Offsets from a corner keep the digits of a small triangle far from the origin.
    const dx = points[at] - points[first];
    const dy = points[at + 1] - points[first + 1];
    const dz = points[at + 2] - points[first + 2];
    x += value[node] * dx;
    y += value[node] * dy;
    z += value[node] * dz;
    ux += alongU[node] * dx;
    uy += alongU[node] * dy;
    uz += alongU[node] * dz;
    vx += alongV[node] * dx;
    vy += alongV[node] * dy;
    vz += alongV[node] * dz;
  }
  return {
    point: [points[first] + x, points[first + 1] + y, points[first + 2] + z],
    tangentU: [ux, uy, uz],
    tangentV: [vx, vy, vz],
  };
}

/** The geometry of any mesh: flat triangles are maps of degree 1. */
export function geometryOf(mesh: Mesh): CurvedGeometry {
  return mesh.curved ?? { degree: 1, points: gather(mesh.vertices, mesh.triangles, 3) };
}

/** The reverse: a mesh of these triangles, in which no two share a vertex yet. */
export function looseTriangles(
  geometry: CurvedGeometry,
  regions: Uint32Array,
  regionNames: string[],
): Mesh {
  const { degree, points } = geometry;
  const triangles = new Uint32Array(3 * regions.length).map((_, corner) => corner);
  if (degree === 1) return { vertices: points, triangles, regions, regionNames };
  const count = polynomialCount(degree);
  const corners = triangles.map(
    (corner) => count * Math.floor(corner / 3) + [0, degree, count - 1][corner % 3],
  );
  return {
    vertices: gather(points, corners, 3),
    triangles,
    regions,
    regionNames,
    curved: geometry,
  };
}

/** A triangle with a point at each of its geometry nodes. */
export interface Piece {
  region: number;
  shape: Vector[];
}

export function meshOfPieces(degree: number, pieces: Piece[], regionNames: string[]): Mesh {
  const points = new Float64Array(3 * polynomialCount(degree) * pieces.length);
  let at = 0;
  for (const { shape } of pieces)
    for (const point of shape) for (const value of point) points[at++] = value;
  const regions = Uint32Array.from(pieces, ({ region }) => region);
  return looseTriangles({ degree, points }, regions, regionNames);
}

/** The unit normal of each triangle at one (u, v). */
export function normalsAt(mesh: Mesh, u: number, v: number): Float64Array {
  const { degree, points } = geometryOf(mesh);
  const weights = interpolationWeights(degree, u, v);
  const normals = new Float64Array(3 * mesh.regions.length);
  for (let triangle = 0; triangle < mesh.regions.length; triangle++) {
    const { tangentU, tangentV } = interpolate(points, triangle, weights);
    normals.set(normalize(cross(tangentU, tangentV)), 3 * triangle);
  }
  return normals;
}

/** The same in the middle of each edge, as seen from its own triangle. */
export function edgeNormals(mesh: Mesh): Float64Array {
  const bySide = EDGE_MIDDLES.map(([u, v]) => normalsAt(mesh, u, v));
  return new Float64Array(9 * mesh.regions.length).map(
    (_, at) => bySide[Math.floor(at / 3) % 3][3 * Math.floor(at / 9) + (at % 3)],
  );
}

/** Bernstein polynomials uⁱ vʲ wᵏ, w = 1 − u − v, without their binomial factors. */
function bernsteinBasis(degree: number, u: number, v: number): InterpolationWeights {
  const [value, alongU, alongV] = [0, 1, 2].map(() => new Float64Array(polynomialCount(degree)));
  const [us, vs, ws] = [u, v, 1 - u - v].map((base) => {
    const powers = [1];
    for (let power = 0; power < degree; power++) powers.push(base * powers[power]);
    return powers;
  });
  const slope = (powers: number[], power: number): number => power && power * powers[power - 1];
  for (let j = 0, mode = 0; j <= degree; j++) {
    for (let i = 0; i + j <= degree; i++, mode++) {
      const k = degree - i - j;
      value[mode] = us[i] * vs[j] * ws[k];
      alongU[mode] = vs[j] * (slope(us, i) * ws[k] - us[i] * slope(ws, k));
      alongV[mode] = us[i] * (slope(vs, j) * ws[k] - vs[j] * slope(ws, k));
    }
  }
  return { value, alongU, alongV };
}

const inverses = new Map<number, Float64Array[]>();

/** Modes × nodes. */
function inverseVandermonde(degree: number): Float64Array[] {
  const inverse =
    inverses.get(degree) ??
    invert(geometryNodes(degree).map(([u, v]) => bernsteinBasis(degree, u, v).value));
  inverses.set(degree, inverse);
  return inverse;
}
