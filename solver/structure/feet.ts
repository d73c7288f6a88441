// Finds where points of the fluid's surface lie on a structure's own elements.
import { looseTriangles } from '../../geometry/curved-triangle.js';
import { facetsOf } from '../../geometry/facets.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { gridTriangles } from '../../geometry/triangle-grid.js';
import { cross, dot, pointAt, subtract, type Vector } from '../../geometry/vector.js';
import type { Patches } from '../surface/patches.js';

/** A curved surface is searched through about this many facets, which places a point to 1e-4 of its size. */
const FACETS = 20_000;
const [FEWEST_DIVISIONS, MOST_DIVISIONS] = [2, 12];

export interface Foot {
  patch: number;
  u: number;
  v: number;
  /** In metres. */
  distance: number;
}

export function footFinder({ geometry, regions }: Patches): (point: Vector) => Foot {
  const wanted = Math.ceil(Math.sqrt(FACETS / regions.length));
  const divisions = geometry.degree === 1 ? 1 : Math.min(Math.max(wanted, FEWEST_DIVISIONS), MOST_DIVISIONS);
  const { corners, perTriangle } = facetsOf(looseTriangles(geometry, regions, []), divisions);
  const [caster, places] = [new RayCaster(corners), gridTriangles(divisions)];
  return (from) => {
    const { point, facet, distance } = caster.nearest(from);
    const [a, b, c] = [0, 1, 2].map((corner) => subtract(pointAt(corners, 3 * facet + corner), point));
    const normal = cross(subtract(b, a), subtract(c, a));
    const shares = [cross(b, c), cross(c, a), cross(a, b)].map((part) => dot(part, normal) / dot(normal, normal));
    const [u, v] = [0, 1].map((axis) =>
      places[facet % perTriangle].reduce((sum, place, corner) => sum + shares[corner] * place[axis], 0),
    );
    return { patch: Math.floor(facet / perTriangle), u, v, distance };
  };
}
