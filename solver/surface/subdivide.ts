import type { Mesh } from '../mesh/mesh.js';
import { EQUILATERAL_AREA } from '../mesh/shapes/shape.js';
import { triangleGrid } from '../mesh/triangle-grid.js';
import { add, cross, distance, length, pointAt, scale, subtract, type Vector } from '../vector.js';

export type Corners = [Vector, Vector, Vector];

/** The longest edge of a well-shaped triangle, over that of the equilateral one of its area. */
const WELL_SHAPED = 1.35;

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
    : Math.ceil(Math.max(2 * along, 1.9 * (equivalentEdge(corners) / largest) ** 2));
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

  // Halving the longest edge does not multiply a sliver across its width.
  const pieces: Piece[] = [];
  const pending: Piece[] = [[at(0, 0), at(1, 0), at(0, 1)]];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    if (triangleSize(cornersOf(piece)) <= largest) {
      pieces.push(piece);
      continue;
    }
    const edges = oppositeEdges(cornersOf(piece));
    const longest = edges.indexOf(Math.max(...edges));
    const [apex, left, right] = [
      piece[longest],
      piece[(longest + 1) % 3],
      piece[(longest + 2) % 3],
    ];
    const middle = at((left.u + right.u) / 2, (left.v + right.v) / 2);
    pending.push([middle, apex, left], [middle, right, apex]);
  }
  return pieces;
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
