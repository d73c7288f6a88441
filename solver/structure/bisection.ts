// Finite elements must share whole sides, so they are cut by Rivara's bisection of the longest edge.
import type { Mesh } from '../../geometry/mesh.js';
import { distance, pointAt } from '../../geometry/vector.js';
import { cornerBetween } from '../surface/draft.js';
import { cornersOf, triangleSize, type Corner, type Piece } from '../surface/subdivide.js';

/** A piece of a triangle of the mesh, with the numbers of its corners. */
export interface Element {
  triangle: number;
  piece: Piece;
  vertices: number[];
}

export function sideKey(a: number, b: number): number {
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

/** Until none is larger than `largestOn` its triangle. Any number of faces may share an edge. */
export function bisected(mesh: Mesh, largestOn: (triangle: number) => number): Element[] {
  let elements = Array.from(mesh.regions, (_, triangle): Element => {
    const vertices = [...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3)];
    const piece = vertices.map((vertex, at): Corner => ({
      u: Number(at === 1),
      v: Number(at === 2),
      point: pointAt(mesh.vertices, vertex),
    }));
    return { triangle, piece: piece as Piece, vertices };
  });
  const middles = new Map<number, number>();
  let count = mesh.vertices.length / 3;
  for (let before = 0; before < elements.length;) {
    before = elements.length;
    elements = elements.flatMap((element) => {
      const { triangle, piece, vertices } = element;
      const keys = vertices.map((vertex, at) => sideKey(vertex, vertices[(at + 1) % 3]));
      if (
        triangleSize(cornersOf(piece)) <= largestOn(triangle) &&
        !keys.some((key) => middles.has(key))
      )
        return element;
      const lengths = piece.map(({ point }, at) => distance(point, piece[(at + 1) % 3].point));
      const side = lengths.indexOf(Math.max(...lengths));
      const [a, b, c] = [0, 1, 2].map((step) => (side + step) % 3);
      const number = middles.get(keys[side]) ?? count++;
      middles.set(keys[side], number);
      const middle = cornerBetween(piece[a], piece[b], 0.5);
      return [
        {
          triangle,
          piece: [piece[a], middle, piece[c]],
          vertices: [vertices[a], number, vertices[c]],
        },
        {
          triangle,
          piece: [middle, piece[b], piece[c]],
          vertices: [number, vertices[b], vertices[c]],
        },
      ] satisfies Element[];
    });
  }
  return elements;
}
