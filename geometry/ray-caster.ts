import { cross, dot, length, pointAt, subtract, type Vector } from './vector.js';
import { nearestOnTriangle, squaredDistanceToFacet } from './nearest-point.js';

export interface Hit {
  facet: number;
  /** In lengths of the ray's direction. */
  distance: number;
}

const LEAF_SIZE = 4;
/** Facets are widened by this fraction, so that no ray slips between two of them. */
const EDGE_MARGIN = 1e-10;

/** A bounding volume hierarchy in double precision. Node n has the children 2n and 2n + 1. */
export class RayCaster {
  private readonly order: Uint32Array;
  /** Lower then upper corner, per node. */
  private readonly boxes: Float64Array;
  /** The start and the end of each node's facets in `order`. */
  private readonly ranges: Uint32Array;
  /** The best of a search so far. The next one starts from its leaf, as it is likely to lie near. */
  private readonly best = { leaf: 1, facet: -1, squared: Infinity };

  /** `corners` holds nine coordinates per facet. */
  constructor(private readonly corners: Float64Array) {
    const count = corners.length / 9;
    const nodes = 2 * 2 ** Math.ceil(Math.log2(count / LEAF_SIZE + 1));
    this.order = new Uint32Array(count);
    this.boxes = new Float64Array(6 * nodes);
    this.ranges = new Uint32Array(2 * nodes);
    const centres = new Float64Array(3 * count);
    for (let facet = 0; facet < count; facet++) {
      this.order[facet] = facet;
      for (let axis = 0, at = 9 * facet; axis < 3; axis++, at++)
        centres[3 * facet + axis] = corners[at] + corners[at + 3] + corners[at + 6];
    }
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

  /** The nearest point of any facet. Of several as near, it is on the first. */
  nearest(from: Vector): { point: Vector; facet: number; distance: number } {
    const { best } = this;
    const start = best.leaf;
    best.facet = -1;
    best.squared = Infinity;
    this.searchNearest(start, from);
    for (let node = start; node > 1; node >>= 1)
      if (this.squaredToBox(node ^ 1, from) <= best.squared) this.searchNearest(node ^ 1, from);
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
    const { order, ranges } = this;
    const facets: number[] = [];
    for (let node = 1; node > 0;) {
      if (passes(node)) {
        if (ranges[2 * node + 1] - ranges[2 * node] > LEAF_SIZE) {
          node *= 2;
          continue;
        }
        for (let at = ranges[2 * node]; at < ranges[2 * node + 1]; at++) facets.push(order[at]);
      }
      // On to the next sibling of this node or of one above it.
      while (node & 1) node >>= 1;
      if (node > 0) node++;
    }
    return facets;
  }

  private searchNearest(node: number, from: Vector): void {
    const { best, order, ranges } = this;
    if (ranges[2 * node + 1] - ranges[2 * node] <= LEAF_SIZE) {
      for (let at = ranges[2 * node]; at < ranges[2 * node + 1]; at++) {
        const squared = squaredDistanceToFacet(this.corners, order[at], from);
        if (squared > best.squared || (squared === best.squared && order[at] > best.facet))
          continue;
        best.squared = squared;
        best.facet = order[at];
        best.leaf = node;
      }
      return;
    }
    const lower = this.squaredToBox(2 * node, from);
    const upper = this.squaredToBox(2 * node + 1, from);
    const nearer = lower <= upper ? 2 * node : 2 * node + 1;
    if (lower <= best.squared || upper <= best.squared) this.searchNearest(nearer, from);
    if (lower <= best.squared && upper <= best.squared) this.searchNearest(nearer ^ 1, from);
  }

  private squaredToBox(node: number, from: Vector): number {
    const { boxes } = this;
    const at = 6 * node;
    const x = positive(boxes[at] - from[0]) + positive(from[0] - boxes[at + 3]);
    const y = positive(boxes[at + 1] - from[1]) + positive(from[1] - boxes[at + 4]);
    const z = positive(boxes[at + 2] - from[2]) + positive(from[2] - boxes[at + 5]);
    return x * x + y * y + z * z;
  }

  private build(node: number, start: number, end: number, centres: Float64Array): void {
    const { boxes, corners, order } = this;
    const box = 6 * node;
    this.ranges[2 * node] = start;
    this.ranges[2 * node + 1] = end;
    if (end - start <= LEAF_SIZE) {
      for (let axis = 0; axis < 3; axis++) {
        let lowest = Infinity;
        let highest = -Infinity;
        for (let index = start; index < end; index++) {
          const at = 9 * order[index] + axis;
          lowest = Math.min(lowest, corners[at], corners[at + 3], corners[at + 6]);
          highest = Math.max(highest, corners[at], corners[at + 3], corners[at + 6]);
        }
        boxes[box + axis] = lowest;
        boxes[box + 3 + axis] = highest;
      }
      return;
    }
    const middle = (start + end) >>> 1;
    splitAtMedian(order, start, end, centres);
    this.build(2 * node, start, middle, centres);
    this.build(2 * node + 1, middle, end, centres);
    for (let at = 0; at < 3; at++) {
      boxes[box + at] = Math.min(boxes[2 * box + at], boxes[2 * box + 6 + at]);
      boxes[box + 3 + at] = Math.max(boxes[2 * box + 3 + at], boxes[2 * box + 9 + at]);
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

/** max(x, 0) without a branch, which the processor would often mispredict. */
function positive(x: number): number {
  return 0.5 * (x + Math.abs(x));
}

/** Quickselect along the axis on which the centres spread most. */
function splitAtMedian(
  facets: Uint32Array,
  start: number,
  end: number,
  centres: Float64Array,
): void {
  let axis = 0;
  for (let each = 0, widest = 0; each < 3; each++) {
    let lowest = Infinity;
    let highest = -Infinity;
    for (let index = start; index < end; index += 1 + ((end - start) >>> 4)) {
      lowest = Math.min(lowest, centres[3 * facets[index] + each]);
      highest = Math.max(highest, centres[3 * facets[index] + each]);
    }
    if (highest - lowest <= widest) continue;
    widest = highest - lowest;
    axis = each;
  }
  const middle = (start + end) >>> 1;
  for (let low = start, high = end - 1; low < high;) {
    const pivot = centres[3 * facets[middle] + axis];
    let left = low;
    let right = high;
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
