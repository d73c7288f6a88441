// A patch's own samples can miss a small bump or a near wall, so the whole fit is looked over too.
import { facetNormal, facetPoint, facetsOf } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { dot, normalize, pointAt, scale } from '../vector.js';

const DIVISIONS = 6;
/** Rays leave this many places on each patch. */
const RAYS = 4;

/** Per patch, in metres. */
export interface Strays {
  /** How far the given vertices that are nearest to it lie from it. */
  distances: Float64Array;
  /** To the next wall along the normal, on either side, and at most `reach`. */
  gaps: Float64Array;
}

export function measureStrays(fitted: Mesh, { vertices }: Mesh, reach: number): Strays {
  const { corners, sags, perTriangle } = facetsOf(fitted, DIVISIONS);
  const caster = new RayCaster(corners);
  const distances = new Float64Array(fitted.regions.length);
  for (let vertex = 0; vertex < vertices.length / 3; vertex++) {
    const { facet, distance } = caster.nearest(pointAt(vertices, vertex));
    const patch = Math.floor(facet / perTriangle);
    distances[patch] = Math.max(distances[patch], distance - sags[facet]);
  }
  const gaps = distances.map((_, patch) => {
    let gap = reach;
    for (let ray = 0; ray < RAYS; ray++) {
      const own = patch * perTriangle + Math.floor(((ray + 0.25) * perTriangle) / RAYS);
      const normal = normalize(facetNormal(corners, own));
      const faces = (facet: number): boolean =>
        dot(normalize(facetNormal(corners, facet)), normal) ** 2 > 0.64;
      for (const side of [1, -1])
        gap =
          caster
            .hits(facetPoint(corners, own, 1 / 3, 1 / 3), scale(normal, side), gap)
            .find(({ facet }) => facet !== own && faces(facet))?.distance ?? gap;
    }
    return gap;
  });
  return { distances, gaps };
}
