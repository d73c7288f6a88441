import type { ComplexArray } from '../../native/addon.js';
import { rowTimes } from '../../common/small-matrix.js';
import { inverseOf } from '../inverse.js';
import { nodesAtOrder, perOrder } from './patches.js';
import { triangleRule } from './triangle-rules.js';

/** Values at the nodes, carried to the same (u, v) points on every patch: patch by patch. */
export function interpolateNodes(
  orders: Uint8Array,
  values: ComplexArray,
  points: [number, number][],
): ComplexArray {
  const weightsByOrder = perOrder((order) =>
    orders.includes(order) ? lagrangeWeights(order, points) : [],
  );
  const result = new Float64Array(2 * points.length * orders.length);
  let [first, at] = [0, 0];
  for (const order of orders) {
    for (const weights of weightsByOrder[order - 1]) {
      for (let node = 0; node < weights.length; node++) {
        result[at] += weights[node] * values[2 * (first + node)];
        result[at + 1] += weights[node] * values[2 * (first + node) + 1];
      }
      at += 2;
    }
    first += nodesAtOrder(order);
  }
  return result;
}

const inverses = new Map<number, Float64Array[]>();

/** For each point, what each node contributes to the value there. */
export function lagrangeWeights(order: number, points: [number, number][]): Float64Array[] {
  return points.map(([u, v]) => rowTimes(monomialsAt(order, u, v), inverseFor(order)));
}

/** The same for the derivatives along u and along v. */
export function lagrangeSlopes(
  order: number,
  [u, v]: [number, number],
): [Float64Array, Float64Array] {
  const slope = (base: number, power: number): number => power && power * base ** (power - 1);
  return [
    rowTimes(monomialsAt(order, u, v, slope), inverseFor(order)),
    rowTimes(monomialsAt(order, u, v, Math.pow, slope), inverseFor(order)),
  ];
}

function monomialsAt(
  order: number,
  u: number,
  v: number,
  ofU = Math.pow,
  ofV = Math.pow,
): number[] {
  const values: number[] = [];
  for (let j = 0; j < order; j++) {
    for (let i = 0; i + j < order; i++) values.push(ofU(u - 1 / 3, i) * ofV(v - 1 / 3, j));
  }
  return values;
}

function inverseFor(order: number): Float64Array[] {
  const rule = triangleRule(order);
  const inverse =
    inverses.get(order) ?? inverseOf(rule.u.map((u, node) => monomialsAt(order, u, rule.v[node])));
  inverses.set(order, inverse);
  return inverse;
}
