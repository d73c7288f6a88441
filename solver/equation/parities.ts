// On a mirrored body the matrix falls into a block for each choice of even or odd across each mirror.
import { norm, split } from '../../common/complex.js';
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
  const results = new Float64Array(vectors.length);
  const count = vectors.length / (2 * system.unknowns);
  const transfer = (
    parity: number,
    parts: ComplexArray,
    whole: ComplexArray,
    isFolding: boolean,
  ): void => {
    split(whole, count * copies).forEach((image, at) => {
      const [part, copy] = [parts.subarray(2 * size * Math.floor(at / copies)), at % copies];
      const sign = isOdd(parity & copy) ? -1 : 1;
      const places = isOdd(copy) ? partners : undefined;
      if (isFolding) addExchanged(part, sign / copies, image, size, places);
      else addExchanged(image, sign, part, size, places);
    });
  };
  for (const parity of parities) {
    const parts = new Float64Array(2 * size * count);
    transfer(parity, parts, vectors, true);
    if (norm(parts) > NEGLIGIBLE * norm(vectors))
      transfer(parity, act(parity, parts), results, false);
  }
  return results;
}

/** to += share × from, over `size` nodes. Exchanging two nodes is its own inverse. */
function addExchanged(
  to: ComplexArray,
  share: number,
  from: ComplexArray,
  size: number,
  partners?: Uint32Array,
): void {
  for (let node = 0; node < size; node++) {
    const other = partners ? partners[node] : node;
    to[2 * node] += share * from[2 * other];
    to[2 * node + 1] += share * from[2 * other + 1];
  }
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
