import { boundsOf, type Vector } from '../vector.js';
import { gather } from '../edit-mesh.js';

export interface Neighbour {
  index: number;
  distance: number;
}

/** A k-d tree, held as an ordering: the middle of each range splits it. */
export class PointTree {
  private readonly order: Uint32Array;
  private readonly axes: Uint8Array;

  /** x, y, z in turn. */
  constructor(private readonly points: Float64Array) {
    this.order = new Uint32Array(points.length / 3).map((_, index) => index);
    this.axes = new Uint8Array(this.order.length);
    this.split(0, this.order.length);
  }

  /** Up to `count` points, the nearest first. */
  nearest(place: Vector, count: number): Neighbour[] {
    const { points, order, axes } = this;
    const found: Neighbour[] = [];
    const reach = (): number => (found.length < count ? Infinity : found[count - 1].distance);
    const visit = (first: number, end: number): void => {
      if (first >= end) return;
      const middle = (first + end) >> 1;
      const index = order[middle];
      const [x, y, z] = [
        place[0] - points[3 * index],
        place[1] - points[3 * index + 1],
        place[2] - points[3 * index + 2],
      ];
      const distance = Math.sqrt(x * x + y * y + z * z);
      if (distance < reach()) {
        found.splice(found.findLastIndex((other) => other.distance <= distance) + 1, 0, {
          index,
          distance,
        });
        found.length = Math.min(found.length, count);
      }
      const beyond = place[axes[middle]] - points[3 * index + axes[middle]];
      if (beyond < 0) visit(first, middle);
      else visit(middle + 1, end);
      if (Math.abs(beyond) >= reach()) return;
      if (beyond < 0) visit(middle + 1, end);
      else visit(first, middle);
    };
    visit(0, order.length);
    return found;
  }

  private split(first: number, end: number): void {
    if (end - first < 2) return;
    const range = this.order.subarray(first, end);
    const { min, max } = boundsOf(gather(this.points, range, 3));
    const sides = max.map((high, axis) => high - min[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    range.sort((a, b) => this.points[3 * a + axis] - this.points[3 * b + axis]);
    const middle = (first + end) >> 1;
    this.axes[middle] = axis;
    this.split(first, middle);
    this.split(middle + 1, end);
  }
}
