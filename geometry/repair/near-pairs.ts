import { cross, distance, dot, normalize, pointAt, subtract, type Vector } from '../vector.js';
import { nextEdge } from '../adjacency.js';

const LEAF_SIZE = 8;
/** A vertex with more triangles than this is the hub of a fan. */
const FAN_SIZE = 24;
/** Numbers per box: three axes, the centre and three half widths. */
const BOX = 15;
const UPRIGHT: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

interface Node {
  start: number;
  end: number;
  /** Offset into `boxes`. */
  box: number;
  size: number;
  children: [Node, Node] | undefined;
  /** The hub that all of its triangles share, or −1. */
  hub: number;
  /** Lower then upper bounds of the unit vectors from the hub into its triangles. */
  directions: Float64Array | undefined;
}

/**
 * Calls `visit` for every two triangles that may come within `margin` of each other, apart from
 * at the hub of a fan. Boxes turn with their triangles, and the blades of a fan are told apart by
 * direction, since upright boxes around slivers and fans all overlap.
 */
export function forNearPairs(
  vertices: Float64Array,
  triangles: Uint32Array,
  margin: number,
  visit: (a: number, b: number) => void,
): void {
  const { root, boxes, order } = new BoxTree(vertices, triangles);
  const bounds = uprightBounds(vertices, triangles, order, margin);
  const inLeaves = (a: Node, b: Node): void => {
    for (let i = a.start; i < a.end; i++) {
      const p = 6 * i;
      for (let j = a === b ? i + 1 : b.start; j < b.end; j++) {
        const q = 6 * j;
        if (
          bounds[p] > bounds[q + 1] ||
          bounds[q] > bounds[p + 1] ||
          bounds[p + 2] > bounds[q + 3] ||
          bounds[q + 2] > bounds[p + 3] ||
          bounds[p + 4] > bounds[q + 5] ||
          bounds[q + 4] > bounds[p + 5]
        )
          continue;
        visit(order[i], order[j]);
      }
    }
  };
  const across = (a: Node, b: Node): void => {
    if (a.hub === b.hub && pointApart(a.directions, b.directions)) return;
    if (separates(boxes, a.box, b.box, margin) || separates(boxes, b.box, a.box, margin)) return;
    if (a.children && (!b.children || a.size >= b.size)) {
      across(a.children[0], b);
      across(a.children[1], b);
    } else if (b.children) {
      across(a, b.children[0]);
      across(a, b.children[1]);
    } else inLeaves(a, b);
  };
  const within = (node: Node): void => {
    if (node.children) {
      node.children.forEach(within);
      across(node.children[0], node.children[1]);
    } else inLeaves(node, node);
  };
  within(root);
}

function pointApart(a?: Float64Array, b?: Float64Array): boolean {
  if (!a || !b) return false;
  return a[0] > b[3] || a[1] > b[4] || a[2] > b[5] || b[0] > a[3] || b[1] > a[4] || b[2] > a[5];
}

/** Whether an axis of box `a` separates it from box `b`. */
function separates(boxes: Float64Array, a: number, b: number, margin: number): boolean {
  for (let axis = 2; axis >= 0; axis--) {
    const x = boxes[a + 3 * axis];
    const y = boxes[a + 3 * axis + 1];
    const z = boxes[a + 3 * axis + 2];
    const gap =
      x * (boxes[a + 9] - boxes[b + 9]) +
      y * (boxes[a + 10] - boxes[b + 10]) +
      z * (boxes[a + 11] - boxes[b + 11]);
    const reach =
      boxes[b + 12] * Math.abs(x * boxes[b] + y * boxes[b + 1] + z * boxes[b + 2]) +
      boxes[b + 13] * Math.abs(x * boxes[b + 3] + y * boxes[b + 4] + z * boxes[b + 5]) +
      boxes[b + 14] * Math.abs(x * boxes[b + 6] + y * boxes[b + 7] + z * boxes[b + 8]);
    if (Math.abs(gap) > boxes[a + 12 + axis] + reach + margin) return true;
  }
  return false;
}

/** The least and greatest x, then y, then z, of each triangle in `order`. */
function uprightBounds(
  vertices: Float64Array,
  triangles: Uint32Array,
  order: Uint32Array,
  margin: number,
): Float64Array {
  const bounds = new Float64Array(6 * order.length);
  for (let rank = 0; rank < order.length; rank++) {
    for (let axis = 0; axis < 3; axis++) {
      const a = vertices[3 * triangles[3 * order[rank]] + axis];
      const b = vertices[3 * triangles[3 * order[rank] + 1] + axis];
      const c = vertices[3 * triangles[3 * order[rank] + 2] + axis];
      bounds[6 * rank + 2 * axis] = Math.min(a, b, c);
      bounds[6 * rank + 2 * axis + 1] = Math.max(a, b, c) + margin;
    }
  }
  return bounds;
}

class BoxTree {
  readonly root: Node;
  readonly order: Uint32Array;
  boxes = new Float64Array(64 * BOX);
  private used = 0;
  /** Per triangle, its busiest corner if that is a hub, else −1. */
  private readonly hubs: Int32Array;
  /** Where each triangle is sorted to. A fan stays at its hub until it is on its own. */
  private readonly keys: Float64Array;

  constructor(
    private readonly vertices: Float64Array,
    private readonly triangles: Uint32Array,
  ) {
    const count = triangles.length / 3;
    const valences = new Uint32Array(vertices.length / 3);
    for (const vertex of triangles) valences[vertex]++;
    this.order = new Uint32Array(count);
    this.hubs = new Int32Array(count);
    this.keys = new Float64Array(3 * count);
    for (let face = 0; face < count; face++) {
      let hub = triangles[3 * face];
      for (let corner = 3 * face + 1; corner < 3 * face + 3; corner++)
        if (valences[triangles[corner]] > valences[hub]) hub = triangles[corner];
      this.order[face] = face;
      this.hubs[face] = valences[hub] > FAN_SIZE ? hub : -1;
      this.setKey(face, this.hubs[face]);
    }
    this.root = this.build(0, count, -1);
  }

  private setKey(rank: number, hub: number): void {
    const { vertices, triangles, keys } = this;
    const first = 3 * this.order[rank];
    const [a, b, c] = [3 * triangles[first], 3 * triangles[first + 1], 3 * triangles[first + 2]];
    for (let axis = 0; axis < 3; axis++)
      keys[3 * rank + axis] =
        hub >= 0
          ? vertices[3 * hub + axis]
          : (vertices[a + axis] + vertices[b + axis] + vertices[c + axis]) / 3;
  }

  private build(start: number, end: number, parentHub: number): Node {
    const { hubs, order } = this;
    let hub = hubs[order[start]];
    let hasFan = hub >= 0;
    for (
      let rank = start + 1;
      parentHub < 0 && rank < end && (hub >= 0 || end - start <= LEAF_SIZE);
      rank++
    ) {
      if (hubs[order[rank]] !== hub) hub = -1;
      hasFan ||= hubs[order[rank]] >= 0;
    }
    if (hub !== parentHub) for (let rank = start; rank < end; rank++) this.setKey(rank, -1);
    let children: [Node, Node] | undefined;
    if (end - start > LEAF_SIZE || (hasFan && hub < 0)) {
      const middle = this.split(start, end);
      children = [this.build(start, middle, hub), this.build(middle, end, hub)];
    }
    const box = this.fitBox(start, end);
    const size = this.boxes[box + 12] + this.boxes[box + 13] + this.boxes[box + 14];
    const directions = hub < 0 ? undefined : this.directionsFrom(hub, start, end, children);
    return { start, end, box, size, children, hub, directions };
  }

  /** Halves the keys' bounds along their longest side. */
  private split(start: number, end: number): number {
    const { keys, order } = this;
    let lowX = Infinity,
      lowY = Infinity,
      lowZ = Infinity,
      highX = -Infinity,
      highY = -Infinity,
      highZ = -Infinity;
    for (let at = 3 * start; at < 3 * end; at += 3) {
      if (keys[at] < lowX) lowX = keys[at];
      if (keys[at] > highX) highX = keys[at];
      if (keys[at + 1] < lowY) lowY = keys[at + 1];
      if (keys[at + 1] > highY) highY = keys[at + 1];
      if (keys[at + 2] < lowZ) lowZ = keys[at + 2];
      if (keys[at + 2] > highZ) highZ = keys[at + 2];
    }
    const widest = Math.max(highX - lowX, highY - lowY, highZ - lowZ);
    const axis = widest === highX - lowX ? 0 : widest === highY - lowY ? 1 : 2;
    const cut = (axis === 0 ? lowX : axis === 1 ? lowY : lowZ) + widest / 2;
    let middle = start;
    for (let rank = end - 1; ; rank--) {
      while (middle <= rank && keys[3 * middle + axis] < cut) middle++;
      while (middle < rank && keys[3 * rank + axis] >= cut) rank--;
      if (middle >= rank) break;
      const face = order[rank];
      order[rank] = order[middle];
      order[middle] = face;
      for (let each = 0; each < 3; each++) {
        const key = keys[3 * rank + each];
        keys[3 * rank + each] = keys[3 * middle + each];
        keys[3 * middle + each] = key;
      }
      middle++;
    }
    return middle > start && middle < end ? middle : (start + end) >>> 1;
  }

  /** The axes are the longest edge and the normal of one of its triangles. */
  private fitBox(start: number, end: number): number {
    const box = this.used;
    this.used += BOX;
    if (this.used > this.boxes.length) {
      const grown = new Float64Array(2 * this.boxes.length);
      grown.set(this.boxes);
      this.boxes = grown;
    }
    const { boxes, vertices, triangles, order } = this;
    const [u, v, w] = this.axesOf(order[(start + end) >>> 1]);
    const ux = u[0],
      uy = u[1],
      uz = u[2],
      vx = v[0],
      vy = v[1],
      vz = v[2],
      wx = w[0],
      wy = w[1],
      wz = w[2];
    let lowU = Infinity,
      lowV = Infinity,
      lowW = Infinity,
      highU = -Infinity,
      highV = -Infinity,
      highW = -Infinity;
    for (let rank = start; rank < end; rank++) {
      for (let corner = 3 * order[rank], last = corner + 3; corner < last; corner++) {
        const at = 3 * triangles[corner];
        const alongU = ux * vertices[at] + uy * vertices[at + 1] + uz * vertices[at + 2];
        const alongV = vx * vertices[at] + vy * vertices[at + 1] + vz * vertices[at + 2];
        const alongW = wx * vertices[at] + wy * vertices[at + 1] + wz * vertices[at + 2];
        if (alongU < lowU) lowU = alongU;
        if (alongU > highU) highU = alongU;
        if (alongV < lowV) lowV = alongV;
        if (alongV > highV) highV = alongV;
        if (alongW < lowW) lowW = alongW;
        if (alongW > highW) highW = alongW;
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      boxes[box + axis] = u[axis];
      boxes[box + 3 + axis] = v[axis];
      boxes[box + 6 + axis] = w[axis];
      boxes[box + 9 + axis] =
        (u[axis] * (lowU + highU) + v[axis] * (lowV + highV) + w[axis] * (lowW + highW)) / 2;
    }
    boxes[box + 12] = (highU - lowU) / 2;
    boxes[box + 13] = (highV - lowV) / 2;
    boxes[box + 14] = (highW - lowW) / 2;
    return box;
  }

  private axesOf(face: number): Vector[] {
    const { vertices, triangles } = this;
    const a = pointAt(vertices, triangles[3 * face]);
    const b = pointAt(vertices, triangles[3 * face + 1]);
    const c = pointAt(vertices, triangles[3 * face + 2]);
    const sides = [subtract(b, a), subtract(c, b), subtract(a, c)];
    const along = normalize(
      sides.reduce((best, side) => (dot(side, side) > dot(best, best) ? side : best)),
    );
    const across = normalize(cross(cross(sides[0], sides[1]), along));
    return Math.abs(dot(along, across)) < 1e-14 ? [along, across, cross(along, across)] : UPRIGHT;
  }

  private directionsFrom(hub: number, start: number, end: number, children?: Node[]): Float64Array {
    const bounds = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
    const include = (axis: number, low: number, high: number): void => {
      bounds[axis] = Math.min(bounds[axis], low);
      bounds[3 + axis] = Math.max(bounds[3 + axis], high);
    };
    for (const { directions = bounds } of children ?? [])
      for (let axis = 0; axis < 3; axis++) include(axis, directions[axis], directions[3 + axis]);
    if (children) return bounds;
    const centre = pointAt(this.vertices, hub);
    const toward = (corner: number): Vector =>
      normalize(subtract(pointAt(this.vertices, this.triangles[corner]), centre));
    for (let rank = start; rank < end; rank++) {
      const corner = nextEdge(this.triangles.indexOf(hub, 3 * this.order[rank]));
      const [a, b] = [toward(corner), toward(nextEdge(corner))];
      // An arc bulges from its chord by at most a quarter of the chord's square.
      const bulge = distance(a, b) ** 2 / 4 + 1e-9;
      for (let axis = 0; axis < 3; axis++)
        include(axis, Math.min(a[axis], b[axis]) - bulge, Math.max(a[axis], b[axis]) + bulge);
    }
    return bounds;
  }
}
