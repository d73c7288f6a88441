// On a body of finite size, many plane waves are sums of a few of them.
import { boundsOf, pointAt, type Bounds } from '../../geometry/vector.js';

/** What a sum may lack of its wave, as a root mean square over the body's box. */
export const BASIS_TOLERANCE = 3e-3;
/** A wave's weights cost the square of the basis, so a larger group of waves is cut in two. */
const MOST_IN_BASIS = 256;
const MOST_IN_GROUP = 4096;

/** Waves, by their places in the list, that are sums of those of `basis`. */
export interface WaveGroup {
  members: number[];
  basis: number[];
  /** Of the member at this place in `members`. They are real, for waves whose phase is 0 at the box's centre. */
  weightsOf: (member: number) => Float64Array;
}

/** Indices of x, y, z triples, in an order that does not depend on the list's own. */
export function inFixedOrder(directions: Float64Array): number[] {
  return Array.from({ length: directions.length / 3 }, (_, at) => at).sort(
    (a, b) =>
      directions[3 * a] - directions[3 * b] ||
      directions[3 * a + 1] - directions[3 * b + 1] ||
      directions[3 * a + 2] - directions[3 * b + 2],
  );
}

export function* waveGroups(
  directions: Float64Array,
  { min, max }: Bounds,
  wavenumber: number,
): Generator<WaveGroup> {
  // The box is a radian larger on each side, so that the slope across a thin plate is kept too.
  const halves = max.map((high, axis) => (wavenumber * (high - min[axis])) / 2 + 1);
  const phases = directions.map((part, at) => part * halves[at % 3]);
  const open = [inFixedOrder(directions)];
  for (let members = open.pop(); members; members = open.pop()) {
    const own = Float64Array.from(members.flatMap((member) => pointAt(phases, member)));
    const group = members.length <= MOST_IN_GROUP ? groupOf(members, own) : undefined;
    if (group) {
      yield group;
      continue;
    }
    const box = boundsOf(own);
    const sides = box.max.map((high, axis) => high - box.min[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    const sorted = members.toSorted((a, b) => phases[3 * a + axis] - phases[3 * b + axis]);
    open.push(sorted.slice(0, sorted.length >> 1), sorted.slice(sorted.length >> 1));
  }
}

/** Pivoted Cholesky of the waves' inner products over the box, which are products of three sincs. */
function groupOf(members: number[], phases: Float64Array): WaveGroup | undefined {
  const width = Math.min(members.length, MOST_IN_BASIS);
  const lower = new Float64Array(members.length * width);
  const left = new Float64Array(members.length).fill(1);
  const pivots: number[] = [];
  for (;;) {
    const pivot = left.reduce((best, each, at) => (each > left[best] ? at : best), 0);
    if (left[pivot] <= BASIS_TOLERANCE ** 2) break;
    if (pivots.length === width) return undefined;
    const [step, size] = [pivots.length, Math.sqrt(left[pivot])];
    for (let row = 0; row < members.length; row++) {
      if (left[row] === -Infinity) continue;
      let entry = 1;
      for (let axis = 0; axis < 3; axis++) {
        const phase = phases[3 * row + axis] - phases[3 * pivot + axis];
        if (phase !== 0) entry *= Math.sin(phase) / phase;
      }
      for (let at = 0; at < step; at++)
        entry -= lower[row * width + at] * lower[pivot * width + at];
      lower[row * width + step] = entry / size;
      left[row] -= (entry / size) ** 2;
    }
    left[pivot] = -Infinity;
    pivots.push(pivot);
  }
  return {
    members,
    basis: pivots.map((pivot) => members[pivot]),
    weightsOf(member) {
      const weights = lower.slice(member * width, member * width + pivots.length);
      for (let step = pivots.length - 1; step >= 0; step--) {
        const first = pivots[step] * width;
        const weight = (weights[step] /= lower[first + step]);
        if (weight !== 0)
          for (let at = 0; at < step; at++) weights[at] -= weight * lower[first + at];
      }
      return weights;
    },
  };
}
