import { addon, type ComplexArray } from '../../native/addon.js';
import type { System } from '../equation/system.js';
import { gaussLegendre } from '../../geometry/measure.js';
import { rowTimes } from '../../common/small-matrix.js';
import { inverseOf } from '../inverse.js';
import { lagrangeWeights } from '../surface/node-interpolation.js';
import { firstNodes, nodesAtOrder } from '../surface/patches.js';
import { triangleRule } from '../surface/triangle-rules.js';

type Place = [u: number, v: number];

/** Each has a row per node that it carries to, and a column per node that it carries from. */
interface Weights {
  interpolation: Float64Array;
  projection: Float64Array;
}

/** By the two orders and the child's corners. Every level and frequency cuts its patches in much the same ways. */
const known = new Map<string, Weights>();
const MOST_KNOWN = 5000;

/**
 * Carries densities between patches and the pieces cut from them. They are scaled by √weight, and
 * any number of them may lie one after another.
 */
export class Transfer {
  private readonly coarse: Nodes;
  private readonly fine: Nodes;
  private readonly weights: Weights[];

  /** `corners` has u, v of each child's corners on its parent. */
  constructor(
    coarse: System,
    fine: System,
    private readonly parents: Uint32Array,
    private readonly corners: Float64Array,
  ) {
    [this.coarse, this.fine] = [nodesOf(coarse), nodesOf(fine)];
    if (known.size > MOST_KNOWN) known.clear();
    this.weights = Array.from(parents, (parent, child) => {
      const orders = [coarse.patches.orders[parent], fine.patches.orders[child]] as const;
      const own = corners.subarray(6 * child, 6 * child + 6);
      const key = `${orders.join()} ${own.join()}`;
      const weights = known.get(key) ?? weightsFor(...orders, own);
      known.set(key, weights);
      return weights;
    });
  }

  /** The same polynomials, at the fine nodes. */
  prolong(vectors: ComplexArray): ComplexArray {
    return this.carry(vectors, this.coarse, this.fine, (from, to) => {
      const [coarse, fine] = [this.coarse.firsts, this.fine.firsts];
      this.parents.forEach((parent, child) =>
        addProduct(
          this.weights[child].interpolation,
          from,
          coarse[parent],
          coarse[parent + 1],
          to,
          fine[child],
        ),
      );
    });
  }

  /** The L² projection on the coarse polynomials. It undoes `prolong`. */
  restrict(vectors: ComplexArray): ComplexArray {
    return this.carry(vectors, this.fine, this.coarse, (from, to) => {
      const [coarse, fine] = [this.coarse.firsts, this.fine.firsts];
      this.parents.forEach((parent, child) =>
        addProduct(
          this.weights[child].projection,
          from,
          fine[child],
          fine[child + 1],
          to,
          coarse[parent],
        ),
      );
    });
  }

  /** The values at the very points of the coarse nodes. */
  sample(vectors: ComplexArray): ComplexArray {
    return this.carry(vectors, this.fine, this.coarse, (from, to) => {
      this.parents.forEach((parent, child) => {
        const { u, v } = triangleRule(this.coarse.orders[parent]);
        const own = this.corners.subarray(6 * child, 6 * child + 6);
        const first = this.fine.firsts[child];
        u.forEach((_, local) => {
          const [s, t] = placeIn(own, [u[local], v[local]]);
          if (Math.min(s, t, 1 - s - t) < -1e-9) return;
          const node = this.coarse.firsts[parent] + local;
          const [weights] = lagrangeWeights(this.fine.orders[child], [[s, t]]);
          for (const part of [0, 1]) {
            to[2 * node + part] = weights.reduce(
              (sum, weight, other) => sum + weight * from[2 * (first + other) + part],
              0,
            );
          }
        });
      });
    });
  }

  /** `move` sees one vector at a time, without its scaling. */
  private carry(
    vectors: ComplexArray,
    source: Nodes,
    target: Nodes,
    move: (from: ComplexArray, to: ComplexArray) => void,
  ): ComplexArray {
    const [fromLength, toLength] = [2 * source.roots.length, 2 * target.roots.length];
    const results = new Float64Array((vectors.length / fromLength) * toLength);
    const from = new Float64Array(fromLength);
    const inverseRoots = source.roots.map((root) => 1 / root);
    for (let vector = 0; vector * fromLength < vectors.length; vector++) {
      scaleNodes(vectors.subarray(vector * fromLength), inverseRoots, from);
      const to = results.subarray(vector * toLength, (vector + 1) * toLength);
      move(from, to);
      scaleNodes(to, target.roots, to);
    }
    return results;
  }
}

function scaleNodes(from: ComplexArray, factors: Float64Array, to: ComplexArray): void {
  for (let node = 0; node < factors.length; node++) {
    to[2 * node] = factors[node] * from[2 * node];
    to[2 * node + 1] = factors[node] * from[2 * node + 1];
  }
}

/** Adds a real matrix times the nodes of `from` between `first` and `end` to those of `to` from `node` on. */
function addProduct(
  matrix: Float64Array,
  from: ComplexArray,
  first: number,
  end: number,
  to: ComplexArray,
  node: number,
): void {
  for (let at = 0, row = 2 * node; at < matrix.length; row += 2) {
    let re = 0;
    let im = 0;
    for (let column = 2 * first; column < 2 * end; column += 2, at++) {
      re += matrix[at] * from[column];
      im += matrix[at] * from[column + 1];
    }
    to[row] += re;
    to[row + 1] += im;
  }
}

/** The coordinates of a place within a triangle, whose corners are given in the same u and v. */
export function placeIn([au, av, bu, bv, cu, cv]: Float64Array, [u, v]: Place): Place {
  const doubledArea = (bu - au) * (cv - av) - (cu - au) * (bv - av);
  return [
    ((u - au) * (cv - av) - (cu - au) * (v - av)) / doubledArea,
    ((bu - au) * (v - av) - (u - au) * (bv - av)) / doubledArea,
  ];
}

interface Nodes {
  orders: Uint8Array;
  /** √weight. */
  roots: Float64Array;
  firsts: ReturnType<typeof firstNodes>;
}

function nodesOf({ surface, patches: { orders } }: System): Nodes {
  return {
    orders,
    roots: addon().surfaceNodes(surface).weights.map(Math.sqrt),
    firsts: firstNodes(orders),
  };
}

function weightsFor(parentOrder: number, childOrder: number, corners: Float64Array): Weights {
  const [au, av, bu, bv, cu, cv] = corners;
  const { u, v, weights } = triangleRule(childOrder);
  const places = u.map((s, node): Place => [
    au + s * (bu - au) + v[node] * (cu - au),
    av + s * (bv - av) + v[node] * (cv - av),
  ]);
  const share = Math.abs((bu - au) * (cv - av) - (cu - au) * (bv - av));
  const rows = lagrangeWeights(parentOrder, places);
  const inverse = inverseMass(parentOrder);
  const count = nodesAtOrder(parentOrder);
  const [interpolation, projection] = [0, 1].map(() => new Float64Array(rows.length * count));
  rows.forEach((row, node) => {
    interpolation.set(row, node * count);
    rowTimes(row, inverse).forEach(
      (entry, other) => (projection[other * rows.length + node] = entry * share * weights[node]),
    );
  });
  return { interpolation, projection };
}

const inverseMasses = new Map<number, Float64Array[]>();

/** The inverse of the matrix of the inner products of the Lagrange polynomials on the unit triangle. */
function inverseMass(order: number): Float64Array[] {
  const kept = inverseMasses.get(order);
  if (kept) return kept;
  const mass = Array.from(
    { length: nodesAtOrder(order) },
    () => new Float64Array(nodesAtOrder(order)),
  );
  const gauss = gaussLegendre(order);
  for (const [u, weightU] of gauss) {
    for (const [t, weightT] of gauss) {
      const [values] = lagrangeWeights(order, [[u, t * (1 - u)]]);
      const weight = weightU * weightT * (1 - u);
      mass.forEach((row, i) => row.forEach((_, j) => (row[j] += weight * values[i] * values[j])));
    }
  }
  const inverse = inverseOf(mass);
  inverseMasses.set(order, inverse);
  return inverse;
}
