// Where sound can be trapped: in a cavity, an interior or an inner fluid, or along a springy wall.
import { facetNormal, facetPoint, facetsOf } from '../../geometry/facets.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { add, distance, normalize, scale, type Vector } from '../../geometry/vector.js';
import { heightIn } from '../../geometry/planes/half-space.js';
import { partsOf } from '../boundaries/boundary.js';
import { regionBoundaries } from '../equation/conditions.js';
import type { LayoutSettings } from '../layout/layout.js';
import type { Model } from '../model.js';
import type { Boundary } from '../settings.js';

/** Facets that are tried, of each side of a zone. */
const SAMPLES = 60;
/** A surface wave is watched from this share of the body's size away. */
const SURFACE_WAVE_HEIGHT = 0.06;
/** A place must be this share as far from the walls as the freest one of its space. */
const LEAST_CLEARANCE = 0.15;

/** Places in each space that can resonate, well clear of its walls. */
export function resonatorPlaces(
  { body: given, layout, cavities }: Model,
  settings: LayoutSettings,
): Vector[][] {
  const { regionNames } = given.mesh;
  const { body, zones, spaces, isInterior, walls } = layout;
  const boundaries = regionBoundaries(settings, regionNames);
  const isClosed = (space: number): boolean => isInterior || spaces[space] !== 0;
  const sides = zones.flatMap(({ region, front, back, isSecond, isGhost }, zone) =>
    [
      ...(isClosed(front) || mayBeSpringy(boundaries[region]) ? [{ space: front, sign: 1 }] : []),
      ...(back === undefined ? [] : [{ space: back, sign: -1 }]),
    ].flatMap((side) => (isSecond || isGhost ? [] : { ...side, zone })),
  );
  const places = spaces.map((_, space) => (space === 0 ? [...cavities] : []));
  if (sides.length === 0 && places[0].length === 0) return [];

  const { corners, perTriangle } = facetsOf(body.mesh, 2);
  const caster = new RayCaster(corners);
  const height = SURFACE_WAVE_HEIGHT * distance(body.report.bounds.min, body.report.bounds.max);
  const facetsIn = zones.map((): number[] => []);
  body.mesh.regions.forEach((zone, face) => facetsIn[zone].push(face * perTriangle));
  for (const { space, sign, zone } of sides) {
    const facets = facetsIn[zone];
    for (let sample = 0; sample < SAMPLES && facets.length > 0; sample++) {
      // Irrational steps keep the places off the planes of symmetry, where modes have their nodes.
      const [share, u, v] = [0.618034, 0.754878, 0.56984].map((step) => (step * (sample + 1)) % 1);
      const facet = facets[Math.floor(share * facets.length)];
      const inward = scale(normalize(facetNormal(corners, facet)), sign);
      const origin = facetPoint(corners, facet, 0.1 + 0.8 * u * (1 - v), 0.1 + 0.7 * u * v);
      const reach = caster
        .hits(add(origin, scale(inward, 1e-6 * height)), inward)
        .reduce((least, hit) => Math.min(least, hit.distance), Infinity);
      const depth = isClosed(space) ? (0.1 + 0.25 * v) * reach : Math.min(height, reach / 3);
      if (depth < Infinity) places[space].push(add(origin, scale(inward, depth)));
    }
  }
  // A recess lies behind its baffle, but nothing lies beyond a plane.
  const clearanceOf = (place: Vector): number =>
    Math.min(
      caster.nearest(place).distance,
      ...walls.map((wall) => (settings.baffle ? Math.abs : Number)(heightIn(wall, place))),
    );
  return places
    .map((own) => {
      const clearances = own.map(clearanceOf);
      const least = LEAST_CLEARANCE * clearances.reduce((a, b) => Math.max(a, b), 0);
      return own.filter((_, at) => clearances[at] > least);
    })
    .filter((own) => own.length > 0);
}

/** Such a wall guides a slow wave, which can go round the body with little loss. */
function mayBeSpringy(boundary: Boundary): boolean {
  return partsOf(boundary).kind.mayBeSpringy(boundary);
}

/** Up to `count` of the places, each as far from the earlier ones as can be. */
export function spreadOut(places: Vector[], count: number): Vector[] {
  const chosen = places.slice(0, 1);
  const gaps = places.map((place) => distance(place, places[0]));
  while (chosen.length < count) {
    const farthest = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
    if (!(gaps[farthest] > 0)) break;
    chosen.push(places[farthest]);
    places.forEach(
      (place, at) => (gaps[at] = Math.min(gaps[at], distance(place, places[farthest]))),
    );
  }
  return chosen;
}
