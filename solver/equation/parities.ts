// On a mirrored body the matrix falls into a block for each choice of even or odd across each mirror.
import { joined, norm, split } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';
import { copyCount, exchanged, isOdd } from '../layout/copies.js';
import { firstNodes, perOrder } from '../surface/patches.js';
import { triangleRule } from '../surface/triangle-rules.js';
import type { System } from './system.js';

/** A part that is weaker than this share of its vector is rounding. */
const NEGLIGIBLE = 1e-13;

let partnersByOrder: number[][] | undefined;

/** Every parity that is odd only in mirrors whose bits `asymmetry` has. */
export function paritiesFor(asymmetry: number): number[] {
  return Array.from({ length: asymmetry + 1 }, (_, parity) => parity).filter(
    (parity) => (parity & asymmetry) === parity,
  );
}

/** Lets `act` map each of these parities of the vectors, on the nodes of one part. The others are dropped. */
export function byParity(
  system: System,
  parities: number[],
  vectors: ComplexArray,
  act: (parity: number, part: ComplexArray) => ComplexArray,
): ComplexArray {
  const copies = copyCount(system.arrangement);
  if (copies === 1) return act(0, vectors);
  const size = system.unknowns / copies;
  const partners = exchangedNodes(
    system.patches.orders.subarray(0, system.patches.orders.length / copies),
  );
  /** visit(place in the part, place in the whole, sign) for each real number. */
  const forEach = (
    parity: number,
    visit: (own: number, whole: number, sign: number) => void,
  ): void => {
    for (let copy = 0; copy < copies; copy++) {
      const [sign, isFlipped] = [isOdd(parity & copy) ? -1 : 1, isOdd(copy)];
      for (let at = 0; at < 2 * size; at++)
        visit(at, 2 * copy * size + (isFlipped ? 2 * partners[at >> 1] + (at & 1) : at), sign);
    }
  };
  const results = new Float64Array(vectors.length);
  const count = vectors.length / (2 * system.unknowns);
  for (const parity of parities) {
    const parts = joined(
      split(vectors, count).map((vector) => {
        const part = new Float64Array(2 * size);
        forEach(parity, (own, whole, sign) => (part[own] += (sign * vector[whole]) / copies));
        return part;
      }),
    );
    if (norm(parts) <= NEGLIGIBLE * norm(vectors)) continue;
    split(act(parity, parts), count).forEach((part, index) =>
      forEach(
        parity,
        (own, whole, sign) => (results[2 * index * system.unknowns + whole] += sign * part[own]),
      ),
    );
  }
  return results;
}

function exchangedNodes(orders: Uint8Array): Uint32Array {
  const byOrder = (partnersByOrder ??= perOrder((order) => {
    const { u, v } = triangleRule(order);
    return exchanged(u.map((first, node) => [first, v[node]]));
  }));
  const firsts = firstNodes(orders);
  const partners = new Uint32Array(firsts[orders.length]);
  orders.forEach((order, patch) =>
    byOrder[order - 1].forEach(
      (partner, node) => (partners[firsts[patch] + node] = firsts[patch] + partner),
    ),
  );
  return partners;
}
