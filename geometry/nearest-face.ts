// Finds the face of a body that a point means.
import { InputError } from '../common/input-error.js';
import { geometryOf, interpolate, interpolationWeights } from './curved-triangle.js';
import type { Mesh } from './mesh.js';
import { nearestOnTriangle } from './nearest-point.js';
import { placeText } from './planes/half-space.js';
import { gridTriangles } from './triangle-grid.js';
import {
  boundsOf,
  distance,
  dot,
  normalize,
  subtract,
  triangleNormal,
  type Vector,
} from './vector.js';
import { cornerPoints } from './adjacency.js';

/** A curved triangle is searched as facets, with this many along each side. */
const CURVED_STEPS = 4;
/** Distances within this share of the body's size are equal, and so are cosines within it. */
const TIE = 1e-9;

interface Candidate {
  triangle: number;
  /** m. */
  gap: number;
  /** How squarely the triangle faces the point, as a cosine. */
  facing: number;
}

/**
 * 1 for each triangle of the face nearest the point. `faceOf` gives the face around a triangle.
 * Where faces meet at the nearest place, the point means the one that looks toward it.
 */
export function faceNear(
  mesh: Mesh,
  point: Vector,
  faceOf: (triangle: number) => Uint8Array,
): { chosen: Uint8Array; gap: number } {
  const nearest = nearestTriangles(mesh, point);
  const most = nearest.reduce((best, { facing }) => Math.max(best, facing), -1);
  const [first, ...others] = nearest.filter(({ facing }) => facing > most - TIE);
  const chosen = faceOf(first.triangle);
  if (others.some(({ triangle }) => !chosen[triangle]))
    throw new InputError(
      `The point ${placeText(point)} is equally near to several faces. Give one that is nearer to the middle of the face.`,
    );
  return { chosen, gap: first.gap };
}

function nearestTriangles(mesh: Mesh, point: Vector): Candidate[] {
  const { degree, points } = geometryOf(mesh);
  const { min, max } = boundsOf(mesh.vertices);
  const tie = TIE * distance(min, max);
  const weights = gridTriangles(degree === 1 ? 1 : CURVED_STEPS).map((places) =>
    places.map(([u, v]) => interpolationWeights(degree, u, v)),
  );
  let least = Infinity;
  const found: Candidate[] = [];
  for (let triangle = 0; triangle < mesh.regions.length; triangle++) {
    const [p, q, r] = cornerPoints(mesh, triangle);
    // No part of a triangle is further from a corner than its two sides there are long.
    if (distance(point, p) - distance(p, q) - distance(p, r) > least + tie) continue;
    for (const corners of weights) {
      const [a, b, c] = corners.map((each) => interpolate(points, triangle, each).point);
      const arm = subtract(point, nearestOnTriangle(point, a, b, c));
      const gap = Math.hypot(...arm);
      if (!(gap <= least + tie)) continue;
      least = Math.min(least, gap);
      const normal = normalize(triangleNormal(a, b, c));
      found.push({ triangle, gap, facing: gap > tie ? dot(normal, arm) / gap : 1 });
    }
  }
  return found.filter(({ gap }) => gap <= least + tie);
}
