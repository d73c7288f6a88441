// The strongest value near each of many places. Nothing depends on the order of the places.
import type { Vector } from '../../geometry/vector.js';

const LEAF_SIZE = 8;
/** A box whose diagonal is under this share of the reach counts as one place. */
const SMALL_SHARE = 0.25;

/** Holds the places from `first` to before `end` of the tree's order. */
interface Box {
  first: number;
  end: number;
  centre: Vector;
  /** Half of each side. */
  half: Vector;
  halves?: [Box, Box];
  strongest: number;
}

/** A tree of boxes, each cut across the middle of its longest side. */
export class Neighbours {
  private readonly order: Uint32Array;
  /** x, y, z in the tree's order. */
  private readonly places: Float64Array;
  private readonly root: Box;

  constructor(places: Float64Array) {
    this.places = places.slice();
    this.order = new Uint32Array(places.length / 3).map((_, at) => at);
    this.root = this.boxOf(0, this.order.length);
  }

  /** For each place, the largest size in an ellipsoid round it, whose semi-axes `reachAt` gives. */
  strongest(sizes: Float64Array, reachAt: (place: Vector) => Vector): Float64Array {
    const { order, places } = this;
    const sorted = sizes.map((_, at) => sizes[order[at]] || 0);
    const weigh = (box: Box): number => {
      box.strongest = box.halves ? Math.max(weigh(box.halves[0]), weigh(box.halves[1])) : 0;
      if (!box.halves)
        for (let at = box.first; at < box.end; at++)
          box.strongest = Math.max(box.strongest, sorted[at]);
      return box.strongest;
    };
    weigh(this.root);

    const found = new Float64Array(sizes.length);
    const visit = (box: Box): void => {
      const reach = reachAt(box.centre);
      if (isSmall(box, reach)) {
        const lobe = this.search(sorted, box.centre, reach, box.strongest);
        for (let at = box.first; at < box.end; at++) found[order[at]] = lobe;
      } else if (box.halves) box.halves.forEach(visit);
      else {
        for (let at = box.first; at < box.end; at++) {
          const place: Vector = [places[3 * at], places[3 * at + 1], places[3 * at + 2]];
          found[order[at]] = this.search(sorted, place, reachAt(place), sorted[at]);
        }
      }
    };
    visit(this.root);
    return found;
  }

  private search(sorted: Float64Array, place: Vector, reach: Vector, known: number): number {
    const { places } = this;
    const [x, y, z] = place;
    const [a, b, c] = [1 / reach[0], 1 / reach[1], 1 / reach[2]];
    const open = [this.root];
    let best = known;
    for (let box = open.pop(); box; box = open.pop()) {
      if (box.strongest <= best) continue;
      const { centre, half, halves } = box;
      const gap =
        (a * Math.max(Math.abs(x - centre[0]) - half[0], 0)) ** 2 +
        (b * Math.max(Math.abs(y - centre[1]) - half[1], 0)) ** 2 +
        (c * Math.max(Math.abs(z - centre[2]) - half[2], 0)) ** 2;
      if (gap > 1) continue;
      if (isSmall(box, reach)) best = box.strongest;
      else if (halves) {
        // The stronger half is searched first, since it may rule the other out.
        const stronger = Number(halves[1].strongest > halves[0].strongest);
        open.push(halves[1 - stronger], halves[stronger]);
      } else {
        for (let at = box.first; at < box.end; at++) {
          if (sorted[at] <= best) continue;
          const away =
            (a * (x - places[3 * at])) ** 2 +
            (b * (y - places[3 * at + 1])) ** 2 +
            (c * (z - places[3 * at + 2])) ** 2;
          if (away <= 1) best = sorted[at];
        }
      }
    }
    return best;
  }

  private boxOf(first: number, end: number): Box {
    const { places } = this;
    const box: Box = { first, end, centre: [0, 0, 0], half: [0, 0, 0], strongest: 0 };
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 3 * first + axis; at < 3 * end; at += 3) {
        if (places[at] < low) low = places[at];
        if (places[at] > high) high = places[at];
      }
      box.centre[axis] = (low + high) / 2;
      box.half[axis] = (high - low) / 2;
    }
    if (end - first <= LEAF_SIZE) return box;
    const axis = box.half.indexOf(Math.max(...box.half));
    let middle = first;
    for (let at = first; at < end; at++)
      if (places[3 * at + axis] < box.centre[axis]) this.swap(at, middle++);
    if (middle > first && middle < end)
      box.halves = [this.boxOf(first, middle), this.boxOf(middle, end)];
    return box;
  }

  private swap(one: number, other: number): void {
    const { order, places } = this;
    const index = order[one];
    order[one] = order[other];
    order[other] = index;
    for (let axis = 0; axis < 3; axis++) {
      const value = places[3 * one + axis];
      places[3 * one + axis] = places[3 * other + axis];
      places[3 * other + axis] = value;
    }
  }
}

function isSmall({ half }: Box, reach: Vector): boolean {
  return (
    (half[0] / reach[0]) ** 2 + (half[1] / reach[1]) ** 2 + (half[2] / reach[2]) ** 2 <
    (SMALL_SHARE / 2) ** 2
  );
}
