import { polynomialCount } from '../../geometry/geometry-nodes.js';
import type { CurvedGeometry } from '../../geometry/mesh.js';

export const HIGHEST_ORDER = 8;
/** One more, so that patches of the highest order can be checked. */
export const FINEST_ORDER = HIGHEST_ORDER + 1;

/** The triangles that carry the unknowns. They cover the body, but need not share corners. */
export interface Patches {
  geometry: CurvedGeometry;
  orders: Uint8Array;
  /** Index into the body's region names. */
  regions: Uint32Array;
}

export function nodesAtOrder(order: number): number {
  return (order * (order + 1)) / 2;
}

export function unknownCount(orders: Uint8Array): number {
  return orders.reduce((sum, order) => sum + nodesAtOrder(order), 0);
}

/** One value for each order, from 1 up. */
export function perOrder<Value>(
  valueAt: (order: number) => Value,
  highest = FINEST_ORDER,
): Value[] {
  return Array.from({ length: highest }, (_, index) => valueAt(index + 1));
}

/** The first node of each patch, and then the number of nodes. */
export function firstNodes(orders: Uint8Array): Uint32Array {
  const firsts = new Uint32Array(orders.length + 1);
  orders.forEach((order, patch) => (firsts[patch + 1] = firsts[patch] + nodesAtOrder(order)));
  return firsts;
}

/** x, y, z of the three corners of each patch. */
export function patchCorners({ geometry: { degree, points }, orders }: Patches): Float64Array {
  const count = polynomialCount(degree);
  const nodes = [0, degree, count - 1];
  return new Float64Array(9 * orders.length).map(
    (_, at) => points[3 * (count * Math.floor(at / 9) + nodes[Math.floor(at / 3) % 3]) + (at % 3)],
  );
}

export function patchOfNodes(orders: Uint8Array): Uint32Array {
  const patches = new Uint32Array(unknownCount(orders));
  let node = 0;
  orders.forEach((order, patch) => patches.fill(patch, node, (node += nodesAtOrder(order))));
  return patches;
}
