// Cuts flat or curved triangles along a plane.
import {
  geometryOf,
  interpolate,
  interpolationWeights,
  meshOfPieces,
  type Piece,
} from '../curved-triangle.js';
import { partOf } from '../edit-mesh.js';
import { geometryNodes, type Place } from '../geometry-nodes.js';
import type { Mesh } from '../mesh.js';
import { weld } from '../repair/weld.js';
import { distance, pointAt, type Vector } from '../vector.js';
import { heightIn, planeTolerance, type HalfSpace } from './half-space.js';

/** A curved triangle is quartered up to this many times, until the plane meets it in a plain arc. */
const MOST_QUARTERINGS = 3;
/** A share of the least height of its corners: how far its heights may stray from those of a flat one. */
const MOST_BULGE = 0.5;
/** A share of its length: a side with both ends on the plane lies in it, unless it bows further than this. */
const MOST_BOW = 2e-3;

type Side = 'front' | 'back' | 'flush';

/** The parts in the half space, beyond it, and in its plane. Regions keep their numbers. */
export function splitMesh(mesh: Mesh, half: HalfSpace): Record<Side, Mesh> {
  const tolerance = planeTolerance(mesh);
  return (!mesh.curved && sortedWhole(mesh, half, tolerance)) || cutUp(mesh, half, tolerance);
}

/** For flat triangles of which none crosses the plane, as where a mesh is mirrored in it. */
function sortedWhole(
  mesh: Mesh,
  half: HalfSpace,
  tolerance: number,
): Record<Side, Mesh> | undefined {
  const { triangles, regions } = mesh;
  const vertices = mesh.vertices.slice();
  // A bit for each side that a vertex or a triangle reaches.
  const [FRONT, BACK] = [1, 2];
  const ofVertices = new Uint8Array(vertices.length / 3).map((_, vertex) => {
    const height = heightIn(half, pointAt(vertices, vertex));
    if (Math.abs(height) > tolerance) return height > 0 ? FRONT : BACK;
    vertices[3 * vertex + half.axis] = half.offset;
    return 0;
  });
  const sides = new Uint8Array(regions.length);
  triangles.forEach((vertex, corner) => (sides[Math.floor(corner / 3)] |= ofVertices[vertex]));
  if (sides.includes(FRONT | BACK)) return undefined;
  const on = (side: number): Mesh => partOf({ ...mesh, vertices }, (face) => sides[face] === side);
  const isClear = triangles.every((vertex) => ofVertices[vertex] === FRONT);
  return { front: isClear ? mesh : on(FRONT), back: on(BACK), flush: on(0) };
}

function cutUp(mesh: Mesh, half: HalfSpace, tolerance: number): Record<Side, Mesh> {
  const { degree, points } = geometryOf(mesh);
  const nodes = geometryNodes(degree);
  const corners = [0, degree, nodes.length - 1];
  const kept: Record<Side, Piece[]> = { front: [], back: [], flush: [] };
  const land = (point: Vector): Vector => point.with(half.axis, half.offset) as Vector;

  function sort(region: number, given: Vector[], depth: number): void {
    const isOn = corners.map((node) => Math.abs(heightIn(half, given[node])) <= tolerance);
    const shape = given.map((point, node) => {
      const [u, v] = nodes[node];
      const side = [v, 1 - u - v, u].findIndex(
        (height, at) => height < 1e-12 && isOn[at] && isOn[(at + 1) % 3],
      );
      const allowed =
        side < 0 ? 0 : MOST_BOW * distance(given[corners[side]], given[corners[(side + 1) % 3]]);
      return Math.abs(heightIn(half, point)) <= Math.max(tolerance, allowed) ? land(point) : point;
    });
    const heights = shape.map((point) => heightIn(half, point));
    const [isAbove, isBelow] = [
      heights.some((height) => height > 0),
      heights.some((height) => height < 0),
    ];
    if (!isAbove || !isBelow)
      return void kept[isAbove ? 'front' : isBelow ? 'back' : 'flush'].push({ region, shape });

    const own = corners.map((node) => heights[node]);
    const isCrossed = Math.max(...own) > 0 && Math.min(...own) < 0;
    const bulge = Math.max(
      ...nodes.map(([u, v], node) =>
        Math.abs(heights[node] - (1 - u - v) * own[0] - u * own[1] - v * own[2]),
      ),
    );
    // A corner that is alone on its side leaves a small, plain piece however low it is.
    const lone = own.findIndex(
      (height, at) =>
        height !== 0 && own.every((other, index) => index === at || other * height <= 0),
    );
    const least = Math.max(...own.map((height, at) => (at === lone ? 0 : Math.abs(height))));
    const triangle = new CurvedPiece(degree, shape, half);
    if (depth < MOST_QUARTERINGS && !(isCrossed && bulge <= MOST_BULGE * least)) {
      for (const quarter of triangle.quarters()) sort(region, quarter, depth + 1);
    } else if (isCrossed) {
      for (const piece of triangle.cut(own, lone))
        kept[piece.isFront ? 'front' : 'back'].push({ region, shape: piece.shape });
    } else {
      kept[own[0] + own[1] + own[2] > 0 ? 'front' : 'back'].push({ region, shape });
    }
  }

  const meshOf = (pieces: Piece[]): Mesh => weld(meshOfPieces(degree, pieces, mesh.regionNames));
  const isClear = points.every(
    (value, at) => at % 3 !== half.axis || half.sign * (value - half.offset) > tolerance,
  );
  if (!isClear)
    mesh.regions.forEach((region, triangle) =>
      sort(
        region,
        nodes.map((_, node) => pointAt(points, triangle * nodes.length + node)),
        0,
      ),
    );
  return {
    front: isClear ? mesh : meshOf(kept.front),
    back: meshOf(kept.back),
    flush: meshOf(kept.flush),
  };
}

const CORNERS: Place[] = [
  [0, 0],
  [1, 0],
  [0, 1],
];

function mixed(a: Place, b: Place, share: number): Place {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

class CurvedPiece {
  private readonly points: Float64Array;

  constructor(
    private readonly degree: number,
    shape: Vector[],
    private readonly half: HalfSpace,
  ) {
    this.points = Float64Array.from(shape.flat());
  }

  quarters(): Vector[][] {
    const [a, b, c] = CORNERS;
    const [ab, bc, ca] = [mixed(a, b, 0.5), mixed(b, c, 0.5), mixed(c, a, 0.5)];
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [bc, ca, ab],
    ].map((corners) => this.shapeOn(corners, false));
  }

  /** `heights` are those of the corners, and the one at `lone` has no other on its side. */
  cut(heights: number[], lone: number): { shape: Vector[]; isFront: boolean }[] {
    const [a, b, c] = [0, 1, 2].map((turn) => CORNERS[(lone + turn) % 3]);
    const [p, q] = [b, c].map((end, turn) =>
      heights[(lone + turn + 1) % 3] === 0 ? end : this.crossing(a, end),
    );
    const span = (from: Place, to: Place): number =>
      distance(this.at(from).point, this.at(to).point);
    // The first two corners of a piece that ends on the plane are those on it.
    const byC = q !== c && (p === b || span(p, c) < span(q, b));
    const plain = p === b || q === c ? [] : [this.shapeOn(byC ? [p, b, c] : [q, b, c], false)];
    const isFront = heights[lone] > 0;
    return [
      { shape: this.shapeOn([p, q, a], true), isFront },
      ...[this.shapeOn([q, p, byC ? c : b], true), ...plain].map((shape) => ({
        shape,
        isFront: !isFront,
      })),
    ];
  }

  private at([u, v]: Place): ReturnType<typeof interpolate> {
    return interpolate(this.points, 0, interpolationWeights(this.degree, u, v));
  }

  private crossing(from: Place, to: Place): Place {
    const heightAt = (share: number): number =>
      heightIn(this.half, this.at(mixed(from, to, share)).point);
    const start = heightAt(0);
    if (this.degree === 1) return mixed(from, to, start / (start - heightAt(1)));
    let [low, high] = [0, 1];
    for (let step = 0; step < 48; step++) {
      if (heightAt((low + high) / 2) * start > 0) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    return mixed(from, to, low);
  }

  /** With `endsOnPlane`, its first side bends to follow the plane. */
  private shapeOn([a, b, c]: Place[], endsOnPlane: boolean): Vector[] {
    const { axis, offset } = this.half;
    return geometryNodes(this.degree).map(([s, t]) => {
      const place: Place = [
        a[0] + s * (b[0] - a[0]) + t * (c[0] - a[0]),
        a[1] + s * (b[1] - a[1]) + t * (c[1] - a[1]),
      ];
      if (!endsOnPlane || t > 1 - 1e-12) return this.at(place).point;
      const chord = mixed(a, b, s / (1 - t));
      let [u, v] = chord;
      for (let step = 0; step < 6 && this.degree > 1; step++) {
        const { point, tangentU, tangentV } = this.at([u, v]);
        const move = (offset - point[axis]) / (tangentU[axis] ** 2 + tangentV[axis] ** 2);
        [u, v] = [u + move * tangentU[axis], v + move * tangentV[axis]];
      }
      const { point } = this.at([
        place[0] + (1 - t) ** 2 * (u - chord[0]),
        place[1] + (1 - t) ** 2 * (v - chord[1]),
      ]);
      return t < 1e-12 ? (point.with(axis, offset) as Vector) : point;
    });
  }
}
