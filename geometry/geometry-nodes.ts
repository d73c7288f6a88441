export type Place = [u: number, v: number];

/** A share of the way along an edge, in its own triangle. */
export function placeOnEdge(edge: number, along: number): Place {
  if (edge % 3 === 0) return [along, 0];
  return edge % 3 === 1 ? [1 - along, along] : [0, 1 - along];
}

export const EDGE_MIDDLES = [0, 1, 2].map((edge) => placeOnEdge(edge, 0.5));

/** Dimension of the polynomials of total degree at most `degree` on a triangle. */
export function polynomialCount(degree: number): number {
  return ((degree + 1) * (degree + 2)) / 2;
}

/**
 * The (u, v) at which a curved triangle is interpolated: row by row in v, then along u, so the
 * corners (0,0), (1,0), (0,1) have indices 0, `degree` and the last. Each edge carries the
 * Chebyshev–Lobatto points, so neighbours that share them meet without a gap.
 */
export function geometryNodes(degree: number): [u: number, v: number][] {
  const lobatto = (index: number): number => (1 - Math.cos((Math.PI * index) / degree)) / 2;
  const nodes: [number, number][] = [];
  for (let row = 0; row <= degree; row++) {
    for (let column = 0; column + row <= degree; column++) {
      const [a, b, c] = [lobatto(column), lobatto(row), lobatto(degree - row - column)];
      nodes.push([(1 + 2 * a - b - c) / 3, (1 + 2 * b - a - c) / 3]);
    }
  }
  return nodes;
}
