import { facetNormal, facetPoint, facetsOf } from '../../geometry/facets.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import {
  add,
  cross,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.js';
import { keepTriangles } from '../../geometry/edit-mesh.js';
import type { Layout } from '../layout/layout.js';
import { isPassed } from '../layout/arrangement.js';

const SAMPLES = 200;
/** Rays leave a sample on a cone at 45° to its normal. It is enclosed if at most one escapes. */
const RAYS = 6;
const LEAST_ENCLOSED_SHARE = 0.02;

export interface Cavities {
  places: Vector[];
  /** Of the facets that were sampled. */
  share: number;
}

/** Places in the medium that is walled in, as in a duct, a box or a gap, which amplifies errors. */
export function cavitiesOf({ body: { mesh: whole, shape }, zones, spaces }: Layout): Cavities {
  if (shape) return { places: [], share: 0 };
  const isWall = zones.map((zone) => spaces[zone.front] === 0 && !isPassed(zone));
  const mesh = isWall.includes(false)
    ? keepTriangles(whole, (face) => isWall[whole.regions[face]])
    : whole;
  const { corners } = facetsOf(mesh, 1);
  const caster = new RayCaster(corners);
  const step = Math.ceil(mesh.regions.length / SAMPLES);
  const places: Vector[] = [];
  let sampled = 0;
  for (let facet = 0; facet < mesh.regions.length; facet += step, sampled++) {
    const normal = normalize(facetNormal(corners, facet));
    const side = subtract(pointAt(corners, 3 * facet + 1), pointAt(corners, 3 * facet));
    const origin = add(
      facetPoint(corners, facet, 1 / 3, 1 / 3),
      scale(normal, 1e-6 * length(side)),
    );
    const [u, v] = [normalize(side), cross(normal, normalize(side))];
    let [escapes, place] = [0, origin];
    for (let ray = 0; ray < RAYS && escapes < 2; ray++) {
      const angle = (2 * Math.PI * ray) / RAYS;
      const direction = add(normal, add(scale(u, Math.cos(angle)), scale(v, Math.sin(angle))));
      const reach = Math.min(...caster.hits(origin, direction).map(({ distance }) => distance));
      if (reach === Infinity) escapes++;
      else place = add(origin, scale(direction, reach / 3));
    }
    if (escapes < 2) places.push(place);
  }
  const share = places.length / Math.max(sampled, 1);
  return { places: share > LEAST_ENCLOSED_SHARE ? places : [], share };
}
