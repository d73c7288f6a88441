import {
  interpolate,
  interpolationWeights,
  type InterpolationWeights,
} from '../../geometry/curved-triangle.js';
import { geometryNodes, polynomialCount } from '../../geometry/geometry-nodes.js';
import type { CurvedGeometry } from '../../geometry/mesh.js';
import type { Draft } from './draft.js';
import type { Patches } from './patches.js';

type Place = [u: number, v: number];

const MOST_CUTS_KEPT = 1000;

/** A piece is its triangle's own polynomial, so pieces meet their neighbours without a gap. */
export function patchesOf(
  drafts: Draft[],
  { degree, points }: CurvedGeometry,
  regions: Uint32Array,
): Patches {
  const length = 3 * polynomialCount(degree);
  const cut = new Float64Array(length * drafts.length);
  // Many triangles are cut in the same way.
  const known = new Map<string, InterpolationWeights[]>();
  drafts.forEach(({ triangle, piece }, patch) => {
    const corners = piece.map(({ u, v }): Place => [u, v]);
    const key = corners.join();
    if (key === '0,0,1,0,0,1') {
      cut.set(points.subarray(length * triangle, length * (triangle + 1)), length * patch);
      return;
    }
    const weights =
      known.get(key) ??
      nodesOfPiece(degree, corners).map(([u, v]) => interpolationWeights(degree, u, v));
    if (known.size < MOST_CUTS_KEPT) known.set(key, weights);
    weights.forEach((each, node) =>
      cut.set(interpolate(points, triangle, each).point, length * patch + 3 * node),
    );
  });
  return {
    geometry: { degree, points: cut },
    orders: Uint8Array.from(drafts, ({ order }) => order),
    regions: Uint32Array.from(drafts, ({ triangle }) => regions[triangle]),
  };
}

function nodesOfPiece(degree: number, [a, b, c]: Place[]): Place[] {
  return geometryNodes(degree).map(([s, t]) => [
    a[0] + s * (b[0] - a[0]) + t * (c[0] - a[0]),
    a[1] + s * (b[1] - a[1]) + t * (c[1] - a[1]),
  ]);
}
