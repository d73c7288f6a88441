// Bodies of the medium that walls shut in: each room of an interior, or the air under a hood on the
// ground. They share one kernel, so between them the equation leaves a rounding of the true silence.
import { DisjointSets } from '../../geometry/disjoint-sets.js';
import { boundsOf, distance, dot, pointAt, subtract } from '../../geometry/vector.js';
import { addon } from '../../native/addon.js';
import { patchCorners, type Patches } from '../surface/patches.js';
import { INSIDE, sharesOf } from './immersion.js';
import { sourcePositions } from './incident.js';
import type { Load } from './load.js';
import type { Scene } from './solution.js';
import { normalVelocities } from './vibration.js';
import { isPassed } from '../layout/arrangement.js';

/** Corners this close, as a share of the body's size, are one. */
const SAME_CORNER = 1e-9;

/** For each load, 1 at each point that its sound cannot reach. Without points, for the far field. */
export function sealedOff(scene: Scene, loads: Load[], points?: Float64Array): Uint8Array[] {
  const { system, regionNames } = scene;
  const { walls, zones, isInterior } = system.arrangement;
  const count = points ? points.length / 3 : 1;
  const none = new Uint8Array(count);
  // A recess may lead from one side of a wall to the other. The spaces of an assembly have kernels of their own.
  if (
    (walls.length === 0 && !isInterior) ||
    zones.some(({ isFlush, joint }) => isFlush === true || joint !== undefined)
  )
    return loads.map(() => none);
  const nodes = addon().surfaceNodes(system.surface);
  const [shellOf, patchOf] = [shellsOf(system.patches), system.map.patchOf];
  const origin = pointAt(nodes.points, 0);
  for (const { axis, offset } of walls) origin[axis] = offset;
  const volumes = new Map<number, number>();
  patchOf.forEach((patch, node) => {
    const arm = subtract(pointAt(nodes.points, node), origin);
    const isOpaque = !isPassed(zones[system.patches.regions[patch]]);
    const part = isOpaque ? nodes.weights[node] * dot(arm, pointAt(nodes.normals, node)) : Infinity;
    volumes.set(shellOf[patch], (volumes.get(shellOf[patch]) ?? 0) + part);
  });
  // The wall of a pocket faces inward, so its volume is negative.
  const pockets = [...volumes]
    .filter(([, volume]) => volume < 0)
    .map(([shell]) => new Set([...shellOf.keys()].filter((patch) => shellOf[patch] === shell)));
  if (pockets.length <= Number(isInterior)) return loads.map(() => none);

  /** Names the pockets round each place. The open medium is ''. */
  const roomsOf = (places: Float64Array): string[] => {
    const shares = pockets.map((pocket) => sharesOf(scene, 0, places, pocket));
    return Array.from({ length: places.length / 3 }, (_, at) =>
      shares
        .flatMap((own, pocket) => (own[at] - Number(!isInterior) > INSIDE ? pocket : []))
        .join(),
    );
  };
  const heard = points ? roomsOf(points) : [''];
  return loads.map((load) => {
    const moving = new Map<number, number>();
    if (load.kind === 'vibration')
      normalVelocities(system, regionNames, load).forEach((part, at) => {
        if (part !== 0) moving.set(shellOf[patchOf[at >> 1]], at >> 1);
      });
    const places = [
      ...sourcePositions(load),
      ...[...moving.values()].map((node) => pointAt(nodes.points, node)),
    ];
    const sounding = new Set(places.length > 0 ? roomsOf(Float64Array.from(places.flat())) : ['']);
    return Uint8Array.from(heard, (room) => Number(!sounding.has(room)));
  });
}

/** For each patch, one that stands for all those that are joined to it. */
function shellsOf(patches: Patches): Uint32Array {
  const corners = patchCorners(patches);
  const { min, max } = boundsOf(corners);
  const step = SAME_CORNER * distance(min, max);
  const sets = new DisjointSets(patches.orders.length);
  const owners = new Map<string, number>();
  for (let corner = 0; 3 * corner < corners.length; corner++) {
    const key = pointAt(corners, corner)
      .map((value) => Math.round(value / step))
      .join();
    const patch = Math.floor(corner / 3);
    sets.join(patch, owners.get(key) ?? patch);
    owners.set(key, patch);
  }
  return Uint32Array.from(patches.orders, (_, patch) => sets.find(patch));
}
