// What each unknown is. Those of one patch have the same meaning, and there is one at each of its nodes.
import { isPassed, type Arrangement } from '../layout/arrangement.js';
import { copyCount, leadersOf } from '../layout/copies.js';
import { sharedCopy } from '../shared-arrays.js';
import { patchOfNodes, type Patches } from '../surface/patches.js';

/** The sides of its face on which an unknown describes the field. The normal points to the front. */
export const SIDES = { front: 0, both: 1 } as const;
/** A wall has one density. Where sound passes, or a wall has losses, the first is the pressure and the second the velocity. */
export const COMPONENTS = { first: 0, second: 1 } as const;

export interface UnknownMap {
  /** By unknown. */
  patchOf: Uint32Array;
  /** By patch: the first of the patches that lie where it does, of which there may be any number. */
  faces: Uint32Array;
  /** By patch. */
  sides: Uint8Array;
  components: Uint8Array;
}

export function mapUnknowns({ orders, regions }: Patches, arrangement: Arrangement): UnknownMap {
  const zones = Array.from(regions, (zone) => arrangement.zones[zone]);
  const perCopy = regions.length / copyCount(arrangement);
  const faces = leadersOf(regions, arrangement).map(
    (leader, patch) => leader + patch - (patch % perCopy),
  );
  const sides = zones.map((zone) => (isPassed(zone) ? SIDES.both : SIDES.front));
  const components = zones.map(({ isSecond }) => COMPONENTS[isSecond ? 'second' : 'first']);
  return {
    patchOf: sharedCopy(Uint32Array, patchOfNodes(orders)),
    faces: sharedCopy(Uint32Array, faces),
    sides: sharedCopy(Uint8Array, sides),
    components: sharedCopy(Uint8Array, components),
  };
}
