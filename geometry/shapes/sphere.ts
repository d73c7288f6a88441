import { add, cross, distance, dot, normalize, scale, type Vector } from '../vector.js';
import { EQUILATERAL_AREA, flatChart, type Chart, type Shape } from './shape.js';

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** The angle between neighbouring corners of the icosahedron. */
const EDGE_ANGLE = Math.atan(2);
const FEWEST_PER_FACE = 3;

const CORNERS = [1, -1].flatMap((short) =>
  [GOLDEN_RATIO, -GOLDEN_RATIO].flatMap((long): Vector[] => [
    [0, short, long],
    [short, long, 0],
    [long, 0, short],
  ]),
);

/** A geodesic sphere: each face of the icosahedron holds m² + mn + n² triangles of a skew lattice. */
export function sphere(radius: number): Shape {
  const perFace = (edgeLength: number): number =>
    Math.max(FEWEST_PER_FACE, (4 * Math.PI * (radius / edgeLength) ** 2) / (20 * EQUILATERAL_AREA));
  return {
    halfExtent: [radius, radius, radius],
    count: (edgeLength) => 20 * latticeSize(...smallestLattice(perFace(edgeLength))),
    charts(edgeLength) {
      const [m, n] = smallestLattice(perFace(edgeLength));
      return icosahedronFaces()
        .flatMap((face) => faceCharts(face, m, n))
        .map((chart) => (u: number, v: number) => scale(normalize(chart(u, v)), radius));
    },
  };
}

function latticeSize(m: number, n: number): number {
  return m * m + m * n + n * n;
}

function smallestLattice(least: number): [m: number, n: number] {
  let best: [number, number] = [Math.ceil(Math.sqrt(least)), 0];
  for (let n = 1; n * n <= least && n <= 100; n++) {
    const m = Math.ceil(Math.sqrt(least - 0.75 * n * n) - n / 2);
    if (latticeSize(m, n) < latticeSize(...best)) best = [m, n];
  }
  return best;
}

function cornersBeside(a: number, b: number): number[] {
  const adjacent = (first: number, second: number): boolean =>
    Math.abs(distance(CORNERS[first], CORNERS[second]) - 2) < 0.1;
  return [...CORNERS.keys()].filter((c) => adjacent(a, b) && adjacent(a, c) && adjacent(b, c));
}

function icosahedronFaces(): number[][] {
  return CORNERS.flatMap((_, a) =>
    CORNERS.flatMap((_, b) => cornersBeside(a, b).map((c) => [a, b, c])),
  ).filter(([a, b, c]) => a < b && a < c && dot(CORNERS[a], cross(CORNERS[b], CORNERS[c])) > 0);
}

/** The lattice triangles whose centroid is on the face, with their corners on the unit sphere. */
function faceCharts(face: number[], m: number, n: number): Chart[] {
  const size = latticeSize(m, n);
  // Barycentric coordinates times `size`, for the face (0, 0), (m, n), (−n, m + n).
  const weightsAt = (i: number, j: number): number[] => {
    const [second, third] = [(m + n) * i + n * j, m * j - n * i];
    return [size - second - third, second, third];
  };
  const across = face.map(
    (corner, k) =>
      cornersBeside(face[(k + 1) % 3], face[(k + 2) % 3]).filter((other) => other !== corner)[0],
  );
  const place = (weights: number[]): Vector => {
    // A point beyond an edge is folded onto the next face. The sines even out the spacing.
    const excess = Math.min(0, ...weights);
    const terms = weights.map((weight, k) => {
      const [corner, share] = weight < 0 ? [across[k], -weight] : [face[k], weight + excess];
      return scale(CORNERS[corner], Math.sin((EDGE_ANGLE * share) / size));
    });
    return normalize(terms.reduce(add));
  };
  const charts: Chart[] = [];
  for (let i = -n - 1; i <= m + 1; i++) {
    for (let j = -1; j <= m + n + 1; j++) {
      for (const side of [1, -1]) {
        const [a, b, c] = [weightsAt(i, j), weightsAt(i + side, j), weightsAt(i, j + side)];
        const owned = face.every((_, k) => {
          const centroid = a[k] + b[k] + c[k];
          return centroid > 0 || (centroid === 0 && face[(k + 1) % 3] < face[(k + 2) % 3]);
        });
        if (owned) charts.push(flatChart(place(a), place(b), place(c)));
      }
    }
  }
  return charts;
}
