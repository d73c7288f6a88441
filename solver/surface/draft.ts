import { geometryOf, interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import type { CurvedGeometry, Mesh } from '../../geometry/mesh.js';
import { between, cross, normalize, type Vector } from '../../geometry/vector.js';
import type { Corner, Piece } from './subdivide.js';

/** A patch to be: a piece of one triangle of the base mesh. */
export interface Draft {
  triangle: number;
  piece: Piece;
  order: number;
}

export function cornerBetween(a: Corner, b: Corner, fraction: number): Corner {
  return {
    u: a.u + fraction * (b.u - a.u),
    v: a.v + fraction * (b.v - a.v),
    point: between(a.point, b.point, fraction),
  };
}

export function quarters({ piece: [a, b, c], ...rest }: Draft): Draft[] {
  const [ab, bc, ca] = [
    cornerBetween(a, b, 0.5),
    cornerBetween(b, c, 0.5),
    cornerBetween(c, a, 0.5),
  ];
  const pieces: Piece[] = [
    [a, ab, ca],
    [ab, b, bc],
    [ca, bc, c],
    [bc, ca, ab],
  ];
  return pieces.map((piece) => ({ ...rest, piece }));
}

/** The edge of the base mesh that a side of the piece lies on, if any. */
export function edgeUnder({ triangle, piece }: Draft, side: number): number | undefined {
  const [from, to] = [piece[side], piece[(side + 1) % 3]];
  const heights = ({ u, v }: Corner): number[] => [v, 1 - u - v, u];
  const edge = heights(from).findIndex((height, index) => height + heights(to)[index] < 1e-12);
  return edge < 0 ? undefined : 3 * triangle + edge;
}

/** Points and normals of the true surface under drafts. */
export class DraftSampler {
  private readonly geometry: CurvedGeometry;

  constructor(mesh: Mesh) {
    this.geometry = geometryOf(mesh);
  }

  /** At these shares of the piece's three corners. */
  at({ triangle, piece }: Draft, shares: Vector): { point: Vector; normal: Vector } {
    const { degree, points } = this.geometry;
    const mixed = (key: 'u' | 'v'): number =>
      piece.reduce((sum, corner, index) => sum + shares[index] * corner[key], 0);
    const { point, tangentU, tangentV } = interpolate(
      points,
      triangle,
      interpolationWeights(degree, mixed('u'), mixed('v')),
    );
    return { point, normal: normalize(cross(tangentU, tangentV)) };
  }
}
