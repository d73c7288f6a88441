// Finds where points of the fluid's surface lie on a structure's own elements.
import {
  interpolate,
  interpolationWeights,
  looseTriangles,
} from '../../geometry/curved-triangle.js';
import { facetsOf } from '../../geometry/facets.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { gridTriangles } from '../../geometry/triangle-grid.js';
import { cross, dot, pointAt, subtract, type Vector } from '../../geometry/vector.js';
import type { Patches } from '../surface/patches.js';

/** A curved surface is searched through about this many facets. */
const FACETS = 4000;
const [FEWEST_DIVISIONS, MOST_DIVISIONS] = [2, 6];
/** A sharp resonance magnifies the error of a place a hundredfold, and the facets alone leave 1e-3. */
const NEWTON_STEPS = 2;
/** A place may lie this far beyond its patch, as one next to a side can. */
const OVERHANG = 0.01;

export interface Foot {
  patch: number;
  u: number;
  v: number;
  /** In metres. */
  distance: number;
}

export function footFinder({ geometry, regions }: Patches): (point: Vector) => Foot {
  const wanted = Math.ceil(Math.sqrt(FACETS / regions.length));
  const divisions =
    geometry.degree === 1 ? 1 : Math.min(Math.max(wanted, FEWEST_DIVISIONS), MOST_DIVISIONS);
  const { corners, perTriangle } = facetsOf(looseTriangles(geometry, regions, []), divisions);
  const [caster, places] = [new RayCaster(corners), gridTriangles(divisions)];
  return (from) => {
    const { point, facet, distance } = caster.nearest(from);
    const [a, b, c] = [0, 1, 2].map((corner) =>
      subtract(pointAt(corners, 3 * facet + corner), point),
    );
    const normal = cross(subtract(b, a), subtract(c, a));
    const shares = [cross(b, c), cross(c, a), cross(a, b)].map(
      (part) => dot(part, normal) / dot(normal, normal),
    );
    let [u, v] = [0, 1].map((axis) =>
      places[facet % perTriangle].reduce(
        (sum, place, corner) => sum + shares[corner] * place[axis],
        0,
      ),
    );
    const patch = Math.floor(facet / perTriangle);
    for (let step = 0; geometry.degree > 1 && step < NEWTON_STEPS; step++) {
      const there = interpolate(
        geometry.points,
        patch,
        interpolationWeights(geometry.degree, u, v),
      );
      const [offset, across] = [subtract(from, there.point), cross(there.tangentU, there.tangentV)];
      const within = (value: number): number => Math.min(Math.max(value, -OVERHANG), 1 + OVERHANG);
      u = within(u + dot(cross(offset, there.tangentV), across) / dot(across, across));
      v = Math.min(
        within(v + dot(cross(there.tangentU, offset), across) / dot(across, across)),
        1 + OVERHANG - u,
      );
    }
    return { patch, u, v, distance };
  };
}
