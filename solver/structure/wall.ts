// A wall is one part of a structure, factored, as the fluid's nodes see it. It has ports, at which
// a pressure p pushes it in and its outward displacement w is read. Both are times √weight.
// Dry, it would be singular at each resonance. So it is factored under a layer z that stands in for
// the fluid, and is loaded with g = p − z w.
import type { ComplexArray, Handle } from '../../native/addon.js';
import type { Factors } from '../factor/factors.js';
import type { Part } from './structure.js';

/** A real matrix from the ports to some of the fluid's nodes. Each node sees a run of consecutive ports. */
export interface Contact {
  nodes: Uint32Array;
  firstPorts: Uint32Array;
  /** Where each node's weights start, and then their number. */
  starts: Uint32Array;
  weights: Float64Array;
}

/** Plain data, which any thread may use. */
export interface Wall {
  part: Part;
  contact: Contact;
  /** z at each port. */
  layers: ComplexArray;
  /** What the addon holds for it. */
  handles: Handle[];
  factors?: Factors;
}

export function contactOf(
  rows: { node: number; firstPort: number; weights: ArrayLike<number> }[],
): Contact {
  const starts = new Uint32Array(rows.length + 1);
  rows.forEach(({ weights }, at) => (starts[at + 1] = starts[at] + weights.length));
  const weights = new Float64Array(starts[rows.length]);
  rows.forEach((row, at) => weights.set(row.weights, starts[at]));
  return {
    nodes: Uint32Array.from(rows, ({ node }) => node),
    firstPorts: Uint32Array.from(rows, ({ firstPort }) => firstPort),
    starts,
    weights,
  };
}

/** Adds what the ports' values are at the nodes or, the other way, the load of the nodes' values on the ports. */
export function addAcross(
  { nodes, firstPorts, starts, weights }: Contact,
  atPorts: ComplexArray,
  atNodes: ComplexArray,
  toward: 'nodes' | 'ports',
): void {
  const isOutward = toward === 'nodes';
  for (let row = 0; row < nodes.length; row++) {
    const node = 2 * nodes[row];
    for (let at = starts[row], port = 2 * firstPorts[row]; at < starts[row + 1]; at++, port += 2) {
      if (isOutward) {
        atNodes[node] += weights[at] * atPorts[port];
        atNodes[node + 1] += weights[at] * atPorts[port + 1];
      } else {
        atPorts[port] += weights[at] * atNodes[node];
        atPorts[port + 1] += weights[at] * atNodes[node + 1];
      }
    }
  }
}
