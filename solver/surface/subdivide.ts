import type { Mesh } from '../../geometry/mesh.js';
import { EQUILATERAL_AREA } from '../../geometry/shapes/shape.js';
import { triangleGrid } from '../../geometry/triangle-grid.js';
import {
  add,
  cross,
  distance,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.js';

export type Corners = [Vector, Vector, Vector];

/** The longest edge of a well-shaped triangle, over that of the equilateral one of its area. */
const WELL_SHAPED = 1.35;

/** In sizes of a piece. It leaves room for the diagonal of a slice. */
const SLICE_LENGTH = 1.1;

/** A corner of a piece: where it is in its triangle, and in space. */
export interface Corner {
  u: number;
  v: number;
  point: Vector;
}
export type Piece = [Corner, Corner, Corner];

export function triangleCorners({ vertices, triangles }: Mesh, triangle: number): Corners {
  const corner = (index: number): Vector => pointAt(vertices, triangles[3 * triangle + index]);
  return [corner(0), corner(1), corner(2)];
}

/** Over about four times as long as it is high. */
export function isSliver(corners: Corners): boolean {
  return triangleSize(corners) > 1.4 * equivalentEdge(corners);
}

/** The edge of the equilateral triangle that is as hard to resolve. */
export function triangleSize(corners: Corners): number {
  return Math.max(equivalentEdge(corners), Math.max(...oppositeEdges(corners)) / WELL_SHAPED);
}

/** About the number of pieces that `subdivide` gives, without making them. */
export function pieceCount(corners: Corners, largest: number): number {
  if (isWellShaped(corners)) return Math.ceil(triangleSize(corners) / largest) ** 2;
  const along = triangleSize(corners) / largest;
  return along <= 1
    ? 1
    : Math.ceil(Math.max(2.5 * along, 1.9 * (equivalentEdge(corners) / largest) ** 2));
}

/** Cuts a triangle into pieces of at most this size, which keep its orientation. */
export function subdivide(corners: Corners, largest: number): Piece[] {
  const at = (u: number, v: number): Corner => ({
    u,
    v,
    point: add(scale(corners[0], 1 - u - v), add(scale(corners[1], u), scale(corners[2], v))),
  });
  if (triangleSize(corners) <= largest) return [[at(0, 0), at(1, 0), at(0, 1)]];
  if (isWellShaped(corners)) return similarPieces(Math.ceil(triangleSize(corners) / largest), at);

  const cutDown = (piece: Piece): Piece[] =>
    triangleSize(cornersOf(piece)) <= largest
      ? [piece]
      : slices(piece, SLICE_LENGTH * largest, at).flatMap(cutDown);
  return cutDown([at(0, 0), at(1, 0), at(0, 1)]);
}

/** Cuts across the longest edge. Halving or quartering a sliver would multiply it across its width. */
function slices(piece: Piece, step: number, at: (u: number, v: number) => Corner): Piece[] {
  const edges = oppositeEdges(cornersOf(piece));
  const longest = edges.indexOf(Math.max(...edges));
  const [apex, left, right] = [0, 1, 2].map((turn) => piece[(longest + turn) % 3]);
  const mix = (a: Corner, b: Corner, share: number): Corner =>
    at(a.u + share * (b.u - a.u), a.v + share * (b.v - a.v));
  const base = edges[longest];
  const along =
    dot(subtract(apex.point, left.point), subtract(right.point, left.point)) / base ** 2;
  // A foot close to an end moves onto it, to leave no crumb.
  const margin = Math.min((0.3 * step) / base, 0.2);
  const share = along < margin ? 0 : along > 1 - margin ? 1 : along;
  const foot = mix(left, right, share);
  return [left, right].flatMap((tip, side) => {
    const reach = side === 0 ? share : 1 - share;
    const count = Math.max(Math.ceil((reach * base) / step), reach === 1 ? 2 : 0);
    const wedge: Piece[] = [];
    for (let slice = 0; slice < count; slice++) {
      const [low, nextLow, high, nextHigh] = [foot, apex].flatMap((end) =>
        [slice, slice + 1].map((cut) => mix(tip, end, cut / count)),
      );
      wedge.push([low, nextLow, nextHigh]);
      if (slice > 0) wedge.push([low, nextHigh, high]);
    }
    return side === 0 ? wedge : wedge.map(([a, b, c]): Piece => [a, c, b]);
  });
}

export function cornersOf([a, b, c]: Piece): Corners {
  return [a.point, b.point, c.point];
}

function similarPieces(divisions: number, at: (u: number, v: number) => Corner): Piece[] {
  const { points, triangles } = triangleGrid(divisions);
  const corner = (index: number): Corner => at(...points[triangles[index]]);
  return Array.from({ length: divisions ** 2 }, (_, piece) => [
    corner(3 * piece),
    corner(3 * piece + 1),
    corner(3 * piece + 2),
  ]);
}

function isWellShaped(corners: Corners): boolean {
  return triangleSize(corners) <= 1.2 * equivalentEdge(corners);
}

function equivalentEdge([a, b, c]: Corners): number {
  return Math.sqrt(length(cross(subtract(b, a), subtract(c, a))) / 2 / EQUILATERAL_AREA);
}

function oppositeEdges([a, b, c]: Corners): number[] {
  return [distance(b, c), distance(c, a), distance(a, b)];
}
