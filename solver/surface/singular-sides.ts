// Finds where the field is singular, from the patches alone.
import { angleBetween, cross, dot, scale, type Vector } from '../../geometry/vector.js';
import { isPassed, turnsOf, type Arrangement } from '../layout/arrangement.js';
import { CONTACT, PatchSides, type SidePoint } from './patch-sides.js';
import type { Patches } from './patches.js';
import { SHARP_TURN } from './sharp-edges.js';

/** Up to this turn, the step from order 3 to 4 still halves an edge's error: see `SharpEdges` for its rate. */
const MILD_TURN = (44 * Math.PI) / 180;

export const [ON_MILD_EDGE, ON_EDGE, ON_BORDER] = [1, 2, 3];

function flagFor(turn: number): number {
  return turn < SHARP_TURN ? 0 : turn < MILD_TURN ? ON_MILD_EDGE : ON_EDGE;
}

/**
 * Three flags per patch, for a side on a sharp convex edge, on a junction that acts as one, or on a
 * border between conditions that `differ`, and else 0. The patches' regions are the zones.
 */
export function singularSides(
  patches: Patches,
  arrangement: Arrangement,
  differ: (patch: number, other: number) => boolean,
): Uint8Array {
  const { zones, walls, mirrors } = arrangement;
  const planes = [...walls, ...mirrors.map((axis) => ({ axis, offset: 0 }))];
  const [sides, turnBetween] = [new PatchSides(patches), turnsOf(arrangement)];
  const zoneOf = (side: number): number => patches.regions[Math.floor(side / 3)];
  const hasJunctions = !!arrangement.turns || zones.some(({ joint }) => joint !== undefined);

  return new Uint8Array(3 * patches.orders.length).map((_, side) => {
    const [own, zone] = [sides.middles[side], zones[zoneOf(side)]];
    const bendTo = (normal: Vector): number =>
      zone.isFree || dot(cross(own.normal, normal), own.tangent) > 0
        ? angleBetween(own.normal, normal)
        : 0;
    /** Undefined for a side that meets this one, but across a wall. */
    const flagAt = (other: number, met: SidePoint): number | undefined => {
      const cosine = dot(met.tangent, own.tangent);
      if (!sides.coincide(side, own.point, other, met.point) || Math.abs(cosine) < 0.99)
        return undefined;
      const its = zones[zoneOf(other)];
      const turn = turnBetween(zoneOf(side), zoneOf(other));
      if (turn !== undefined && its !== zone) return turn < MILD_TURN ? flagFor(turn) : ON_BORDER;
      const isAcross =
        hasJunctions && its.front !== zone.front && !isPassed(its) && !isPassed(zone);
      if (isAcross) return undefined;
      if (isPassed(its) !== isPassed(zone) || (zone.isFree && its !== zone)) return ON_BORDER;
      if (cosine > 0 && !zone.isFree) return undefined;
      if (its !== zone && !isPassed(zone) && differ(Math.floor(side / 3), Math.floor(other / 3)))
        return ON_BORDER;
      return flagFor(bendTo(scale(met.normal, -Math.sign(cosine))));
    };
    const others = sides.near(side);
    const flags = others.flatMap((other) => flagAt(other, sides.middles[other]) ?? []);
    for (const other of flags.length > 0 && !hasJunctions ? [] : others) {
      const { tangent, point } = sides.middles[other];
      if (
        Math.abs(dot(tangent, own.tangent)) < 0.7 ||
        sides.coincide(side, own.point, other, point)
      )
        continue;
      flags.push(flagAt(other, sides.nearestOn(other, own.point)) ?? -1);
    }
    const flag = Math.max(...flags);
    if (flag >= 0) return flag;
    const plane = sides.planeOf(side, planes);
    if (!plane) return zone.isFree ? ON_BORDER : 0;
    // A rim meets its own image, unless its patch lies in the plane.
    if (Math.abs(own.normal[plane.axis]) > 1 - CONTACT) return 0;
    return flagFor(bendTo(own.normal.with(plane.axis, -own.normal[plane.axis]) as Vector));
  });
}
