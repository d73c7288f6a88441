import { cross, dot, length, pointAt, subtract, type Vector } from './vector.js';
import { nearestOnTriangle, squaredDistanceToFacet } from './nearest-point.js';

export interface Hit {
  facet: number;
  /** In lengths of the ray's direction. */
  distance: number;
}

const LEAF_SIZE = 8;
/** Facets are widened by this fraction, so that no ray slips between two of them. */
const EDGE_MARGIN = 1e-10;

/** A bounding volume hierarchy in double precision. Node n has the children 2n and 2n + 1. */
export class RayCaster {
  private readonly order: Uint32Array;
  /** Lower then upper corner, per node. */
  private readonly boxes: Float64Array;

  /** `corners` holds nine coordinates per facet. */
  constructor(private readonly corners: Float64Array) {
    const count = corners.length / 9;
    this.order = new Uint32Array(count).map((_, facet) => facet);
    this.boxes = new Float64Array(12 * 2 ** Math.ceil(Math.log2(count / LEAF_SIZE + 1)));
    const centres = new Float64Array(3 * count).map((_, index) => {
      const at = 3 * index - 2 * (index % 3);
      return corners[at] + corners[at + 3] + corners[at + 6];
    });
    this.build(1, 0, count, centres);
  }

  /** Every facet met at origin + t · direction for 0 ≤ t ≤ reach, nearest first. */
  hits(origin: Vector, direction: Vector, reach = Infinity): Hit[] {
    const hits: Hit[] = [];
    for (const facet of this.facetsIn((node) => this.meetsBox(node, origin, direction, reach))) {
      const distance = this.distanceTo(facet, origin, direction);
      if (distance >= 0 && distance <= reach) hits.push({ facet, distance });
    }
    return hits.sort((a, b) => a.distance - b.distance);
  }

  /** The nearest point of any facet. */
  nearest(from: Vector): { point: Vector; facet: number; distance: number } {
    const best = { facet: -1, squared: Infinity };
    this.searchNearest(1, 0, this.order.length, from, best);
    const { facet } = best;
    if (facet < 0) return { point: from, facet, distance: Infinity };
    const corner = (at: number): Vector => pointAt(this.corners, 3 * facet + at);
    const point = nearestOnTriangle(from, corner(0), corner(1), corner(2));
    return { point, facet, distance: length(subtract(point, from)) };
  }

  /** The facets whose bounding boxes reach within `margin` of a point along every axis. */
  around(point: Vector, margin: number): number[] {
    const { corners } = this;
    return this.facetsIn((node) => this.squaredToBox(node, point) <= 4 * margin ** 2).filter(
      (facet) =>
        point.every((value, axis) => {
          const at = 9 * facet + axis;
          return (
            value >= Math.min(corners[at], corners[at + 3], corners[at + 6]) - margin &&
            value <= Math.max(corners[at], corners[at + 3], corners[at + 6]) + margin
          );
        }),
    );
  }

  /** Those of the leaves that pass the test, as do all the nodes above them. */
  private facetsIn(passes: (node: number) => boolean): number[] {
    const facets: number[] = [];
    const visit = (node: number, start: number, end: number): void => {
      if (!passes(node)) return;
      if (end - start <= LEAF_SIZE) {
        for (let index = start; index < end; index++) facets.push(this.order[index]);
        return;
      }
      const middle = (start + end) >>> 1;
      visit(2 * node, start, middle);
      visit(2 * node + 1, middle, end);
    };
    visit(1, 0, this.order.length);
    return facets;
  }

  private searchNearest(
    node: number,
    start: number,
    end: number,
    from: Vector,
    best: { facet: number; squared: number },
  ): void {
    if (end - start <= LEAF_SIZE) {
      for (let index = start; index < end; index++) {
        const squared = squaredDistanceToFacet(this.corners, this.order[index], from);
        if (squared >= best.squared) continue;
        best.squared = squared;
        best.facet = this.order[index];
      }
      return;
    }
    const middle = (start + end) >>> 1;
    const lower = this.squaredToBox(2 * node, from);
    const upper = this.squaredToBox(2 * node + 1, from);
    if (lower <= upper && lower < best.squared)
      this.searchNearest(2 * node, start, middle, from, best);
    if (upper < best.squared) this.searchNearest(2 * node + 1, middle, end, from, best);
    if (lower > upper && lower < best.squared)
      this.searchNearest(2 * node, start, middle, from, best);
  }

  private squaredToBox(node: number, from: Vector): number {
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      squares +=
        Math.max(
          this.boxes[6 * node + axis] - from[axis],
          from[axis] - this.boxes[6 * node + 3 + axis],
          0,
        ) ** 2;
    }
    return squares;
  }

  private build(node: number, start: number, end: number, centres: Float64Array): void {
    const { boxes, corners, order } = this;
    const box = 6 * node;
    if (end - start <= LEAF_SIZE) {
      boxes.fill(Infinity, box, box + 3).fill(-Infinity, box + 3, box + 6);
      for (let index = start; index < end; index++) {
        for (let entry = 0; entry < 9; entry++) {
          const at = box + (entry % 3);
          boxes[at] = Math.min(boxes[at], corners[9 * order[index] + entry]);
          boxes[at + 3] = Math.max(boxes[at + 3], corners[9 * order[index] + entry]);
        }
      }
      return;
    }
    const middle = (start + end) >>> 1;
    splitAtMedian(order.subarray(start, end), centres);
    this.build(2 * node, start, middle, centres);
    this.build(2 * node + 1, middle, end, centres);
    for (let entry = 0; entry < 6; entry++) {
      const extreme = entry < 3 ? Math.min : Math.max;
      boxes[box + entry] = extreme(boxes[2 * box + entry], boxes[2 * box + 6 + entry]);
    }
  }

  private meetsBox(node: number, origin: Vector, direction: Vector, reach: number): boolean {
    let near = 0;
    let far = reach;
    for (let axis = 0; axis < 3; axis++) {
      const lower = this.boxes[6 * node + axis] - origin[axis];
      const upper = this.boxes[6 * node + 3 + axis] - origin[axis];
      const step = direction[axis];
      if (step === 0) {
        if (lower > 0 || upper < 0) return false;
      } else {
        near = Math.max(near, (step > 0 ? lower : upper) / step);
        far = Math.min(far, (step > 0 ? upper : lower) / step);
      }
    }
    return near <= far * (1 + EDGE_MARGIN);
  }

  /** Cramer's rule for origin + t · direction = a + u (b − a) + v (c − a); NaN for a miss. */
  private distanceTo(facet: number, origin: Vector, direction: Vector): number {
    const a = pointAt(this.corners, 3 * facet);
    const sideU = subtract(pointAt(this.corners, 3 * facet + 1), a);
    const sideV = subtract(pointAt(this.corners, 3 * facet + 2), a);
    const normal = cross(sideU, sideV);
    const determinant = dot(direction, normal);
    // For a ray in the facet's plane the quotients are rounding noise.
    if (determinant ** 2 <= 1e-24 * dot(normal, normal) * dot(direction, direction)) return NaN;
    const offset = subtract(a, origin);
    const moment = cross(offset, direction);
    const u = dot(moment, sideV) / determinant;
    const v = -dot(moment, sideU) / determinant;
    return Math.min(u, v, 1 - u - v) >= -EDGE_MARGIN ? dot(offset, normal) / determinant : NaN;
  }
}

/** Quickselect along the axis on which the centres spread most. */
function splitAtMedian(facets: Uint32Array, centres: Float64Array): void {
  const spreads = [0, 1, 2].map((axis) => {
    let [lowest, highest] = [Infinity, -Infinity];
    for (let index = 0; index < facets.length; index += 1 + (facets.length >>> 6)) {
      lowest = Math.min(lowest, centres[3 * facets[index] + axis]);
      highest = Math.max(highest, centres[3 * facets[index] + axis]);
    }
    return highest - lowest;
  });
  const axis = spreads.indexOf(Math.max(...spreads));
  const middle = facets.length >>> 1;
  for (let low = 0, high = facets.length - 1; low < high;) {
    const pivot = centres[3 * facets[middle] + axis];
    let [left, right] = [low, high];
    while (left <= right) {
      while (centres[3 * facets[left] + axis] < pivot) left++;
      while (centres[3 * facets[right] + axis] > pivot) right--;
      if (left > right) break;
      const held = facets[left];
      facets[left++] = facets[right];
      facets[right--] = held;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
}
