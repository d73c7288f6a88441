import { addon, type Surface } from '../../native/addon.js';
import { geometryNodes } from '../mesh/geometry-nodes.js';
import type { CurvedGeometry } from '../mesh/mesh.js';
import { triangleRule } from './triangle-rules.js';

export const HIGHEST_ORDER = 8;

/** The triangles that carry the unknowns. They cover the body, but need not share corners. */
export interface Patches {
  geometry: CurvedGeometry;
  orders: Uint8Array;
  /** Index into the body's region names. */
  regions: Uint32Array;
  /** The relative far-field error to expect from sharp edges. */
  edgeError: number;
}

export function nodesAtOrder(order: number): number {
  return (order * (order + 1)) / 2;
}

export function unknownCount(orders: Uint8Array): number {
  return orders.reduce((sum, order) => sum + nodesAtOrder(order), 0);
}

/** One value for each order, from 1 up. */
export function perOrder<Value>(valueAt: (order: number) => Value): Value[] {
  return Array.from({ length: HIGHEST_ORDER }, (_, index) => valueAt(index + 1));
}

export function patchOfNodes(orders: Uint8Array): Uint32Array {
  const patches = new Uint32Array(unknownCount(orders));
  let node = 0;
  orders.forEach((order, patch) => patches.fill(patch, node, (node += nodesAtOrder(order))));
  return patches;
}

/** Sums values that are given per node. */
export function sumByPatch(orders: Uint8Array, values: Float64Array): Float64Array {
  const sums = new Float64Array(orders.length);
  let node = 0;
  orders.forEach((order, patch) => {
    for (const end = node + nodesAtOrder(order); node < end; node++) sums[patch] += values[node];
  });
  return sums;
}

export function createSurface({ geometry, orders }: Patches): Surface {
  const rules = perOrder((order) => {
    const { u, v, weights } = triangleRule(order);
    return Float64Array.from(weights.flatMap((weight, node) => [u[node], v[node], weight]));
  });
  const nodes = Float64Array.from(geometryNodes(geometry.degree).flatMap(([u, v]) => [u, v, 0]));
  return addon().createSurface(geometry.points, nodes, orders, rules);
}
