import { InputError } from '../common/input-error.js';
import { seededRandom } from '../common/random.js';
import { add, dot, length, normalize, scale, type Vector } from './vector.js';
import { facetNormal, facetPoint, facetsOf, type Facets } from './facets.js';
import type { Mesh } from './mesh.js';
import { RayCaster } from './ray-caster.js';
import { countUpTo } from '../common/sorted.js';

const CANDIDATES_PER_POINT = 8;
const MOST_FACETS = 2_000_000;

/** Toward the faces, edges and corners of a cube. */
const PROBES: Vector[] = Array.from({ length: 27 }, (_, index): Vector => [
  (index % 3) - 1,
  (Math.floor(index / 3) % 3) - 1,
  Math.floor(index / 9) - 1,
])
  .filter((direction) => length(direction) > 0)
  .map(normalize);

/**
 * x, y, z of `count` points inside a closed, outward mesh, the same on every call. Each lies
 * under its own equal share of the area, as deep as it can but no more than `deepest`.
 */
export function interiorPoints(mesh: Mesh, count: number, deepest = Infinity): Float64Array {
  for (let divisions = 2; ; divisions *= 2) {
    const facets = facetsOf(mesh, divisions);
    const points = placePoints(facets, count, deepest);
    if (points) return points;
    // A curved wall may be thinner than the sag of its facets.
    if (facets.perTriangle === 1 || 4 * facets.sags.length > MOST_FACETS || divisions >= 64) {
      throw new InputError(
        'No point inside the body was found: its surface is open, inside out or crosses itself.',
      );
    }
  }
}

function placePoints(facets: Facets, count: number, deepest: number): Float64Array | undefined {
  const random = seededRandom(1);
  const caster = new RayCaster(facets.corners);
  let area = 0;
  const runningAreas = facets.sags.map(
    (_, facet) => (area += length(facetNormal(facets.corners, facet))),
  );
  const points = new Float64Array(3 * count);
  for (let index = 0; index < count; index++) {
    let best = 0;
    for (let trial = 0; trial < CANDIDATES_PER_POINT * (best > 0 ? 1 : 4); trial++) {
      const share = (area * (index + random())) / count;
      const facet = Math.min(countUpTo(runningAreas, share), runningAreas.length - 1);
      const candidate = pointUnder(facet, facets, caster, random, deepest);
      if (candidate && candidate.clearance > best) {
        best = candidate.clearance;
        points.set(candidate.point, 3 * index);
      }
    }
    if (best === 0) return undefined;
  }
  return points;
}

/** A point 30 to 50 % of the way to the far wall, and about how far it is from the true surface. */
function pointUnder(
  facet: number,
  { corners, sags }: Facets,
  caster: RayCaster,
  random: () => number,
  deepest: number,
): { point: Vector; clearance: number } | undefined {
  const [radial, lateral] = [Math.sqrt(random()), random()];
  const start = facetPoint(corners, facet, radial * lateral, radial * (1 - lateral));
  const inward = normalize(scale(facetNormal(corners, facet), -1));
  const farWall = caster.hits(start, inward).find((hit) => hit.facet !== facet);
  if (!farWall) return undefined;
  const depth = (0.3 + 0.2 * random()) * Math.min(farWall.distance, 2 * deepest);
  const point = add(start, scale(inward, depth));
  let clearance = depth - 2 * sags[facet];
  for (const direction of [inward, ...PROBES]) {
    const wall = caster.hits(point, direction).at(0);
    if (!wall) return undefined;
    // Negative when the wall is seen from the fluid.
    const cosine = dot(direction, normalize(facetNormal(corners, wall.facet)));
    if (cosine <= 0) return undefined;
    clearance = Math.min(clearance, wall.distance * Math.max(cosine, 0.5) - 2 * sags[wall.facet]);
  }
  return { point, clearance };
}
