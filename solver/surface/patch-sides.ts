// Patches need not share corners, and a project keeps nothing of how they were cut. So the sides that
// meet are found by their places. Side 3p + i runs from corner i of patch p to the next.
import {
  interpolate,
  interpolationWeights,
  type InterpolationWeights,
} from '../../geometry/curved-triangle.js';
import { placeOnEdge } from '../../geometry/geometry-nodes.js';
import type { CurvedGeometry } from '../../geometry/mesh.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import {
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

/** Two sides meet where they are within this share of the shorter one's length. */
export const CONTACT = 1e-5;
const NEWTON_STEPS = 4;

/** A place on a side. The side runs counter-clockwise round its patch. */
export interface SidePoint {
  point: Vector;
  tangent: Vector;
  normal: Vector;
  /** From 0 to 1, and the metres for each unit of that. */
  along: number;
  speed: number;
}

export class PatchSides {
  readonly starts: SidePoint[];
  readonly middles: SidePoint[];
  readonly ends: Vector[];
  private readonly geometry: CurvedGeometry;
  private readonly index: RayCaster;

  constructor({ geometry, orders }: Patches) {
    this.geometry = geometry;
    const count = 3 * orders.length;
    [this.starts, this.middles] = [0, 0.5].map((along) => {
      const weights = [0, 1, 2].map((side) => this.weightsAt(side, along));
      return Array.from({ length: count }, (_, side) => this.at(side, along, weights[side % 3]));
    });
    this.ends = this.starts.map(
      (_, side) => this.starts[side - (side % 3) + ((side + 1) % 3)].point,
    );
    // A curved side stays within the box of its ends and of its middle, with the bulge doubled.
    const hulls = new Float64Array(9 * count);
    this.middles.forEach(({ point }, side) => {
      const [from, to] = [this.starts[side].point, this.ends[side]];
      const apex = point.map((middle, axis) => 2 * middle - (from[axis] + to[axis]) / 2);
      [from, to, apex].forEach((corner, at) => hulls.set(corner, 9 * side + 3 * at));
    });
    this.index = new RayCaster(hulls);
  }

  lengthOf(side: number): number {
    return distance(this.starts[side].point, this.ends[side]);
  }

  /** The sides of other patches that may pass through the middle of this one, or within `share` of its length of that. */
  near(side: number, share = 0): number[] {
    const margin = (share + (this.geometry.degree > 1 ? 0.02 : CONTACT)) * this.lengthOf(side);
    return this.index
      .around(this.middles[side].point, margin)
      .filter((other) => Math.floor(other / 3) !== Math.floor(side / 3));
  }

  /** Whether a point of each of two sides is the same. */
  coincide(side: number, own: Vector, other: number, its: Vector): boolean {
    return distance(own, its) < CONTACT * Math.min(this.lengthOf(side), this.lengthOf(other));
  }

  /** Whether one of these planes holds the whole side. */
  planeOf<Plane extends { axis: number; offset: number }>(
    side: number,
    planes: Plane[],
  ): Plane | undefined {
    const points = [this.starts[side].point, this.middles[side].point, this.ends[side]];
    return planes.find(({ axis, offset }) =>
      points.every((point) => Math.abs(point[axis] - offset) < CONTACT * this.lengthOf(side)),
    );
  }

  at(side: number, along: number, weights = this.weightsAt(side, along)): SidePoint {
    const { point, tangentU, tangentV } = interpolate(
      this.geometry.points,
      Math.floor(side / 3),
      weights,
    );
    const way = alongSide(side, tangentU, tangentV);
    return {
      point,
      tangent: normalize(way),
      along,
      speed: length(way),
      normal: normalize(cross(tangentU, tangentV)),
    };
  }

  nearestOn(side: number, target: Vector): SidePoint {
    for (let step = 0, here = this.middles[side]; ; step++) {
      const move = dot(subtract(target, here.point), here.tangent) / here.speed;
      const next = Math.min(Math.max(here.along + move, 0), 1);
      if (step === NEWTON_STEPS || Math.abs(next - here.along) < 1e-9) return here;
      here = this.at(side, next);
    }
  }

  private weightsAt(side: number, along: number): InterpolationWeights {
    return interpolationWeights(this.geometry.degree, ...placeOnEdge(side, along));
  }
}

/** The derivative of the position along a side. */
export function alongSide(side: number, tangentU: Vector, tangentV: Vector): Vector {
  const turn = side % 3;
  return turn === 0 ? tangentU : turn === 1 ? subtract(tangentV, tangentU) : scale(tangentV, -1);
}
