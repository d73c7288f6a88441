// A patch's own samples can miss a small bump or a near wall, so the whole fit is looked over too.
import { facetNormal, facetPoint, facetsOf } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { dot, normalize, pointAt, scale } from '../vector.js';

const DIVISIONS = 6;
/** Rays leave this many places on each patch. */
const RAYS = 4;

/** In metres. */
export interface Strays {
  /** Per patch, how far the given vertices that are nearest to it lie from it. */
  distances: Float64Array;
  /** From a patch to the next wall along its normal, on either side, and at most `reach`. */
  gapAt: (patch: number, reach: number) => number;
}

/** The fit faces its own image in each of the `mirrors`. */
export function measureStrays(fitted: Mesh, { vertices }: Mesh, mirrors: number[]): Strays {
  const { corners, sags, perTriangle } = facetsOf(fitted, DIVISIONS);
  const caster = new RayCaster(corners);
  const distances = new Float64Array(fitted.regions.length);
  for (let vertex = 0; vertex < vertices.length / 3; vertex++) {
    const { facet, distance } = caster.nearest(pointAt(vertices, vertex));
    const patch = Math.floor(facet / perTriangle);
    distances[patch] = Math.max(distances[patch], distance - sags[facet]);
  }
  const gapAt = (patch: number, reach: number): number => {
    let gap = reach;
    for (let ray = 0; ray < RAYS; ray++) {
      const own = patch * perTriangle + Math.floor(((ray + 0.25) * perTriangle) / RAYS);
      const normal = normalize(facetNormal(corners, own));
      const faces = (facet: number): boolean =>
        dot(normalize(facetNormal(corners, facet)), normal) ** 2 > 0.64;
      const start = facetPoint(corners, own, 1 / 3, 1 / 3);
      for (const axis of mirrors)
        if (normal[axis] ** 2 > 0.9) gap = Math.min(gap, 2 * Math.abs(start[axis] / normal[axis]));
      for (const side of [1, -1])
        gap =
          caster
            .hits(start, scale(normal, side), gap)
            .find(({ facet }) => facet !== own && faces(facet))?.distance ?? gap;
    }
    return gap;
  };
  return { distances, gapAt };
}
