// Finds where the field is singular from the patches alone, since a project keeps nothing else of
// how they were cut. Patches need not share corners, so neighbours are found by position.
import { interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { placeOnEdge } from '../../geometry/geometry-nodes.js';
import type { CurvedGeometry } from '../../geometry/mesh.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import {
  angleBetween,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.js';
import type { Patches } from './patches.js';
import { SHARP_TURN } from './sharp-edges.js';

/** Two sides meet where they are within this share of the shorter one's length. */
const CONTACT = 1e-5;
const NEWTON_STEPS = 4;

/** Up to this turn, the step from order 3 to 4 still halves an edge's error: see `SharpEdges` for its rate. */
const MILD_TURN = (44 * Math.PI) / 180;

export const [ON_MILD_EDGE, ON_EDGE, ON_BORDER] = [1, 2, 3];

/** A place on a side. The side runs counter-clockwise round its patch. */
interface SidePoint {
  point: Vector;
  tangent: Vector;
  normal: Vector;
}

/**
 * Three flags per patch, for a side on a sharp convex edge or on a border between regions that
 * `differ`, and else 0. Side i runs from corner i to the next.
 */
export function singularSides(
  { geometry, orders, regions }: Patches,
  differ: (patch: number, other: number) => boolean,
  planes: { axis: number; offset: number }[] = [],
): Uint8Array {
  const count = 3 * orders.length;
  const [starts, middles] = [0, 0.5].map((along) => {
    const weights = [0, 1, 2].map((side) =>
      interpolationWeights(geometry.degree, ...placeOnEdge(side, along)),
    );
    return Array.from({ length: count }, (_, side) => sidePoint(geometry, side, weights[side % 3]));
  });
  const ends = starts.map((_, side) => starts[side - (side % 3) + ((side + 1) % 3)].point);
  // A curved side stays within the box of its ends and of its middle, with the bulge doubled.
  const hulls = new Float64Array(9 * count);
  middles.forEach(({ point }, side) => {
    const [from, to] = [starts[side].point, ends[side]];
    const apex = point.map((middle, axis) => 2 * middle - (from[axis] + to[axis]) / 2);
    [from, to, apex].forEach((corner, at) => hulls.set(corner, 9 * side + 3 * at));
  });
  const index = new RayCaster(hulls);
  const lengthOf = (side: number): number => distance(starts[side].point, ends[side]);

  return new Uint8Array(count).map((_, side) => {
    const own = middles[side];
    const patch = Math.floor(side / 3);
    const others = index
      .around(own.point, (geometry.degree > 1 ? 0.02 : CONTACT) * lengthOf(side))
      .filter((other) => Math.floor(other / 3) !== patch);
    const meet = (other: number, met: SidePoint): boolean =>
      distance(met.point, own.point) < CONTACT * Math.min(lengthOf(side), lengthOf(other)) &&
      dot(met.tangent, own.tangent) < -0.99;
    const isSingular = (other: number, { normal }: SidePoint): number => {
      const neighbour = Math.floor(other / 3);
      if (regions[patch] !== regions[neighbour] && differ(patch, neighbour)) return ON_BORDER;
      const isConvex = dot(cross(own.normal, normal), own.tangent) > 0;
      const turn = isConvex ? angleBetween(own.normal, normal) : 0;
      return turn < SHARP_TURN ? 0 : turn < MILD_TURN ? ON_MILD_EDGE : ON_EDGE;
    };
    const plane = planes.find(({ axis, offset }) =>
      [starts[side].point, own.point, ends[side]].every(
        (point) => Math.abs(point[axis] - offset) < CONTACT * lengthOf(side),
      ),
    );
    const twin = others.find((other) => meet(other, middles[other]));
    if (twin !== undefined) return isSingular(twin, middles[twin]);
    for (const other of others) {
      if (dot(middles[other].tangent, own.tangent) > -0.7) continue;
      const met = nearestOnSide(geometry, other, own.point);
      if (meet(other, met)) return isSingular(other, met);
    }
    // A rim meets its own image, unless its patch lies in the plane.
    if (!plane || Math.abs(own.normal[plane.axis]) > 1 - CONTACT) return 0;
    return isSingular(side, {
      ...own,
      normal: own.normal.with(plane.axis, -own.normal[plane.axis]) as Vector,
    });
  });
}

function sidePoint(
  { points }: CurvedGeometry,
  side: number,
  weights: ReturnType<typeof interpolationWeights>,
): SidePoint & { speed: number } {
  const { point, tangentU, tangentV } = interpolate(points, Math.floor(side / 3), weights);
  const turn = side % 3;
  const along =
    turn === 0 ? tangentU : turn === 1 ? subtract(tangentV, tangentU) : scale(tangentV, -1);
  return {
    point,
    tangent: normalize(along),
    speed: length(along),
    normal: normalize(cross(tangentU, tangentV)),
  };
}

function nearestOnSide(geometry: CurvedGeometry, side: number, target: Vector): SidePoint {
  for (let step = 0, along = 0.5; ; step++) {
    const weights = interpolationWeights(geometry.degree, ...placeOnEdge(side % 3, along));
    const here = sidePoint(geometry, side, weights);
    const next = Math.min(
      Math.max(along + dot(subtract(target, here.point), here.tangent) / here.speed, 0),
      1,
    );
    if (step === NEWTON_STEPS || Math.abs(next - along) < 1e-9) return here;
    along = next;
  }
}
