// A system has more patches than the surface that was cut up: a second where a face has two unknowns,
// and the images of them all in the body's mirrors. Each follows a leader, and is refined as that is.
import { gather } from '../../geometry/edit-mesh.js';
import { geometryNodes } from '../../geometry/geometry-nodes.js';
import type { Patches } from '../surface/patches.js';
import { isDoubled, isShown, type Arrangement } from './arrangement.js';

export function copyCount({ mirrors }: Pick<Arrangement, 'mirrors'>): number {
  return 2 ** mirrors.length;
}

/** A copy is numbered by the mirrors that made it, a bit for each. An odd number of them exchanges u and v. */
export function isOdd(bits: number): boolean {
  return ((bits ^ (bits >> 1) ^ (bits >> 2)) & 1) === 1;
}

/** For places that are symmetric in u and v: where each one goes when the two are exchanged. */
export function exchanged(places: [u: number, v: number][]): number[] {
  return places.map(([u, v]) =>
    places.findIndex((other) => Math.hypot(other[0] - v, other[1] - u) < 1e-7),
  );
}

export function chosenPatches(
  { geometry: { degree, points }, orders, regions }: Patches,
  chosen: number[],
): Patches {
  const width = points.length / orders.length;
  return {
    geometry: { degree, points: gather(points, chosen, width) },
    orders: Uint8Array.from(chosen, (patch) => orders[patch]),
    regions: Uint32Array.from(chosen, (patch) => regions[patch]),
  };
}

export function withCopies(leaders: Patches, arrangement: Arrangement): Patches {
  const { zones, mirrors } = arrangement;
  const all = [...leaders.regions.keys()];
  const doubled = all.filter((patch) => isDoubled(zones, leaders.regions[patch]));
  if (doubled.length === 0 && mirrors.length === 0) return leaders;
  const part = [...all, ...doubled];
  const whole = chosenPatches(
    leaders,
    Array.from({ length: copyCount(arrangement) }, () => part).flat(),
  );
  const { degree, points } = whole.geometry;
  const partners = exchanged(geometryNodes(degree));
  const width = 3 * partners.length;
  whole.regions.forEach((_, patch) => {
    const copy = Math.floor(patch / part.length);
    if (patch % part.length >= all.length) whole.regions[patch]++;
    const own = points.slice(width * patch, width * (patch + 1));
    for (let at = 0; copy > 0 && at < width; at++) {
      const isAcross = mirrors.some((axis, bit) => axis === at % 3 && (copy >> bit) & 1);
      points[width * patch + at] =
        (isAcross ? -1 : 1) * own[isOdd(copy) ? 3 * partners[Math.floor(at / 3)] + (at % 3) : at];
    }
  });
  return whole;
}

/** From the zone of each patch, or of each piece. The nth second patch of a part follows its nth first one. */
export function leadersOf(zoneOf: Uint32Array, arrangement: Arrangement): Uint32Array {
  const count = zoneOf.length / copyCount(arrangement);
  const firsts: number[] = [];
  let seconds = 0;
  const part = zoneOf.subarray(0, count).map((zone, patch) => {
    if (arrangement.zones[zone].isSecond) return firsts[seconds++];
    if (isDoubled(arrangement.zones, zone)) firsts.push(patch);
    return patch;
  });
  return zoneOf.map((_, patch) => part[patch % count]);
}

/** Those that are factored. */
export function partOf(patches: Patches, arrangement: Arrangement): Patches {
  const count = patches.orders.length / copyCount(arrangement);
  const { degree, points } = patches.geometry;
  return {
    geometry: { degree, points: points.subarray(0, points.length / copyCount(arrangement)) },
    orders: patches.orders.subarray(0, count),
    regions: patches.regions.subarray(0, count),
  };
}

/** The body's own surface, with its regions in place of the zones. */
export function shownPatches({
  patches,
  arrangement: { zones },
}: {
  patches: Patches;
  arrangement: Arrangement;
}): Patches {
  const shown = chosenPatches(
    patches,
    [...patches.regions.keys()].filter((patch) => isShown(zones[patches.regions[patch]])),
  );
  return { ...shown, regions: shown.regions.map((zone) => zones[zone].region) };
}
