// Removes most vertices of a dense mesh, such as a scan. It works on plain arrays, since the
// working mesh would take minutes over half a million triangles.
import { nextEdge } from '../adjacency.js';
import type { Mesh } from '../mesh.js';
import { angleBetween, boundsOf, distance, pointAt, subtract } from '../vector.js';
import type { FeatureCurves } from './curves.js';

/** The cosine of the largest angle between a face and the smoothed normal at its corners. */
const LEAST_COSINE = Math.cos((20 * Math.PI) / 180);
/** Each pass collapses edges this many times as long as the last pass did. */
const GROWTH = 1.4;
const LAST_PASSES = 3;
const NONE = -1;

export interface ThinningLimits {
  /** No edge gets longer than this. Details lower than `roughness` are smoothed over. */
  longest: number;
  roughness: number;
  /** A curve may turn by this many radians at a vertex that is removed. */
  largestTurn: number;
  /** No face is made worse than this, where 1 is equilateral. */
  leastQuality: number;
}

/** The triangles that are left, as corners into the given vertices, and the given triangle that each grew from. */
export function thinned(
  mesh: Mesh,
  features: FeatureCurves,
  limits: ThinningLimits,
): { triangles: number[]; origins: number[] } {
  const thinning = new Thinning(mesh, features, limits);
  const { min, max } = boundsOf(mesh.vertices);
  const longest = Math.min(limits.longest, distance(min, max));
  for (let reach = thinning.shortEdge(), last = 0; last < LAST_PASSES; reach *= GROWTH) {
    thinning.pass(reach);
    if (reach >= longest) last++;
  }
  const origins = [...mesh.regions.keys()].filter((face) => thinning.vertexOf[3 * face] !== NONE);
  return {
    origins,
    triangles: origins.flatMap((face) => [...thinning.vertexOf.subarray(3 * face, 3 * face + 3)]),
  };
}

class Thinning {
  /** Per corner of a triangle, and NONE once the triangle is gone. */
  readonly vertexOf: Int32Array;
  /** The corners at each vertex, as linked lists. */
  private readonly firstCorner: Int32Array;
  private readonly nextCorner: Int32Array;
  private readonly points: Float64Array;
  /** The area-weighted normals of the surface that each vertex stands for. */
  private readonly normals: Float64Array;
  /** The neighbours of each vertex along its curve, two apiece. A corner is its own neighbour. */
  private readonly along: Int32Array;
  private readonly curveEdges = new Set<number>();
  private alive: number[];
  /** The normal of the face that was last measured, twice its area long. */
  private readonly normal = new Float64Array(3);

  constructor(
    { vertices, triangles }: Mesh,
    { curves, corners }: FeatureCurves,
    private readonly limits: ThinningLimits,
  ) {
    const count = vertices.length / 3;
    this.points = vertices;
    this.vertexOf = new Int32Array(triangles.length);
    this.nextCorner = new Int32Array(triangles.length);
    this.firstCorner = new Int32Array(count).fill(NONE);
    this.normals = new Float64Array(3 * count);
    this.along = new Int32Array(2 * count).fill(NONE);
    triangles.forEach((vertex, corner) => {
      this.link(corner, vertex);
      if (corner % 3 === 0) this.quality(vertex, triangles[corner + 1], triangles[corner + 2]);
      for (let axis = 0; axis < 3; axis++) this.normals[3 * vertex + axis] += this.normal[axis];
    });
    for (const { vertices: chain } of curves) {
      chain.forEach((vertex, at) => {
        this.along.set(
          corners.has(vertex) ? [vertex, vertex] : [chain[at - 1], chain[at + 1]],
          2 * vertex,
        );
        if (at > 0) this.curveEdges.add(this.edgeKey(chain[at - 1], vertex));
      });
    }
    this.alive = [...this.firstCorner.keys()].filter((vertex) => this.firstCorner[vertex] !== NONE);
  }

  /** A length that a tenth of the edges stay under. */
  shortEdge(): number {
    const { vertexOf } = this;
    const lengths = new Float64Array(1000).map((_, at) => {
      const edge = Math.floor((at * vertexOf.length) / 1000);
      return Math.sqrt(this.squaredLength(vertexOf[edge], vertexOf[nextEdge(edge)]));
    });
    return lengths.sort()[100];
  }

  pass(reach: number): void {
    const changed = new Set<number>();
    this.alive = this.alive.filter((vertex) => {
      if (this.along[2 * vertex] === vertex || !this.hasEdgeUnder(vertex, reach)) return true;
      const ring = this.ringOf(vertex);
      const choices = this.isOnCurve(vertex) ? this.alongCurve(vertex) : ring;
      const kept = choices
        .filter((other) => this.squaredLength(vertex, other) < reach * reach)
        .sort((a, b) => this.squaredLength(vertex, a) - this.squaredLength(vertex, b))
        .find((other) => this.mayCollapse(vertex, other, ring));
      if (kept === undefined) return true;
      this.collapse(vertex, kept, ring);
      changed.add(kept);
      return false;
    });
    for (const vertex of changed)
      for (const corner of this.cornersAt(vertex))
        if (!this.flip(corner)) this.flip(nextEdge(corner));
  }

  private hasEdgeUnder(vertex: number, reach: number): boolean {
    const { along, nextCorner, vertexOf } = this;
    const squared = reach * reach;
    if (this.isOnCurve(vertex))
      return (
        Math.min(
          this.squaredLength(vertex, along[2 * vertex]),
          this.squaredLength(vertex, along[2 * vertex + 1]),
        ) < squared
      );
    for (let corner = this.firstCorner[vertex]; corner !== NONE; corner = nextCorner[corner])
      if (this.squaredLength(vertex, vertexOf[nextEdge(corner)]) < squared) return true;
    return false;
  }

  private alongCurve(vertex: number): number[] {
    const [before, after] = [this.along[2 * vertex], this.along[2 * vertex + 1]];
    if (this.ringOf(before).includes(after)) return [];
    const [from, here, to] = [before, vertex, after].map((each) => pointAt(this.points, each));
    return angleBetween(subtract(here, from), subtract(to, here)) < this.limits.largestTurn
      ? [before, after]
      : [];
  }

  /** `ring` runs once over the neighbours of `gone`. */
  private mayCollapse(gone: number, kept: number, ring: number[]): boolean {
    const { vertexOf, nextCorner } = this;
    let worstBefore = this.limits.leastQuality;
    let shared = 0;
    let worstAfter = 1;
    for (let corner = this.firstCorner[gone]; corner !== NONE; corner = nextCorner[corner]) {
      const next = vertexOf[nextEdge(corner)];
      const previous = vertexOf[nextEdge(nextEdge(corner))];
      worstBefore = Math.min(worstBefore, this.quality(gone, next, previous));
      if (next === kept || previous === kept) {
        shared++;
        continue;
      }
      const { 0: x, 1: y, 2: z } = this.normal;
      worstAfter = Math.min(worstAfter, this.quality(kept, next, previous));
      if (
        this.squaredLength(kept, next) > this.limits.longest ** 2 ||
        !this.follows(kept, next, previous, x, y, z)
      )
        return false;
    }
    if (worstAfter < worstBefore) return false;
    // A third common neighbour would pinch the surface, and a tetrahedron would go flat.
    const common = this.ringOf(kept).filter((other) => ring.includes(other));
    return common.length === shared && common.every((other) => this.cornersAt(other).length > 3);
  }

  private collapse(gone: number, kept: number, ring: number[]): void {
    const { along, normals, vertexOf } = this;
    if (this.isOnCurve(gone)) {
      const other = along[2 * gone] + along[2 * gone + 1] - kept;
      for (const [end, opposite] of [
        [kept, other],
        [other, kept],
      ])
        for (const at of [2 * end, 2 * end + 1]) if (along[at] === gone) along[at] = opposite;
      this.curveEdges.add(this.edgeKey(kept, other));
    } else {
      for (const other of ring)
        for (let axis = 0; axis < 3; axis++)
          normals[3 * other + axis] += normals[3 * gone + axis] / ring.length;
    }
    for (const corner of this.cornersAt(gone)) {
      const others = [nextEdge(corner), nextEdge(nextEdge(corner))];
      if (others.every((other) => vertexOf[other] !== kept)) this.link(corner, kept);
      else {
        for (const other of others) this.unlink(other);
        vertexOf[corner] = NONE;
      }
    }
    this.firstCorner[gone] = NONE;
  }

  /** Turns the edge between the triangles abc and bad, if cad and dbc are better. */
  private flip(edge: number): boolean {
    const { vertexOf } = this;
    const a = vertexOf[edge];
    const b = vertexOf[nextEdge(edge)];
    const c = vertexOf[nextEdge(nextEdge(edge))];
    if (this.curveEdges.has(this.edgeKey(a, b))) return false;
    let twin = this.firstCorner[b];
    while (vertexOf[nextEdge(twin)] !== a) twin = this.nextCorner[twin];
    const d = vertexOf[nextEdge(nextEdge(twin))];
    const worst = Math.min(this.quality(b, a, d), this.quality(a, b, c));
    const { 0: x, 1: y, 2: z } = this.normal;
    const isBetter = (first: number, second: number, third: number): boolean =>
      this.quality(first, second, third) > 1.01 * worst &&
      this.follows(first, second, third, x, y, z);
    if (!isBetter(c, a, d) || !isBetter(d, b, c) || this.ringOf(c).includes(d)) return false;
    for (const [corner, vertex] of [
      [nextEdge(edge), d],
      [nextEdge(twin), c],
    ]) {
      this.unlink(corner);
      this.link(corner, vertex);
    }
    return true;
  }

  /** Whether the face that was last measured follows the surface. (x, y, z) is the normal of the one that it replaces. */
  private follows(a: number, b: number, c: number, x: number, y: number, z: number): boolean {
    const { normals } = this;
    const isInside = !(this.isOnCurve(a) && this.isOnCurve(b) && this.isOnCurve(c));
    if (!(this.cosineWith(x, y, z) > (isInside ? 0.5 : LEAST_COSINE))) return false;
    for (const vertex of [a, b, c]) {
      if (this.isOnCurve(vertex)) continue;
      const cosine = this.cosineWith(
        normals[3 * vertex],
        normals[3 * vertex + 1],
        normals[3 * vertex + 2],
      );
      if (cosine >= LEAST_COSINE) continue;
      const squaredRise =
        (1 - cosine ** 2) * Math.max(this.squaredLength(a, b), this.squaredLength(a, c));
      if (!(cosine > 0.5 && squaredRise < this.limits.roughness ** 2)) return false;
    }
    return true;
  }

  private cosineWith(x: number, y: number, z: number): number {
    const { normal } = this;
    return (
      (x * normal[0] + y * normal[1] + z * normal[2]) /
      Math.sqrt((x * x + y * y + z * z) * (normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2))
    );
  }

  /** 1 for an equilateral face and 0 for a sliver. It also sets `normal`. */
  private quality(a: number, b: number, c: number): number {
    const { points, normal } = this;
    const ux = points[3 * b] - points[3 * a];
    const uy = points[3 * b + 1] - points[3 * a + 1];
    const uz = points[3 * b + 2] - points[3 * a + 2];
    const vx = points[3 * c] - points[3 * a];
    const vy = points[3 * c + 1] - points[3 * a + 1];
    const vz = points[3 * c + 2] - points[3 * a + 2];
    normal[0] = uy * vz - uz * vy;
    normal[1] = uz * vx - ux * vz;
    normal[2] = ux * vy - uy * vx;
    return (
      Math.sqrt(12 * (normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2)) /
      (this.squaredLength(a, b) + this.squaredLength(b, c) + this.squaredLength(c, a))
    );
  }

  private squaredLength(a: number, b: number): number {
    const { points } = this;
    return (
      (points[3 * a] - points[3 * b]) ** 2 +
      (points[3 * a + 1] - points[3 * b + 1]) ** 2 +
      (points[3 * a + 2] - points[3 * b + 2]) ** 2
    );
  }

  private isOnCurve(vertex: number): boolean {
    return this.along[2 * vertex] !== NONE;
  }

  private edgeKey(a: number, b: number): number {
    return Math.min(a, b) * this.firstCorner.length + Math.max(a, b);
  }

  private cornersAt(vertex: number): number[] {
    const corners = [];
    for (let corner = this.firstCorner[vertex]; corner !== NONE; corner = this.nextCorner[corner])
      corners.push(corner);
    return corners;
  }

  private ringOf(vertex: number): number[] {
    const corners = this.cornersAt(vertex);
    const ring = corners.map((corner) => this.vertexOf[nextEdge(corner)]);
    // On a rim, the last neighbour follows in no triangle.
    for (const corner of this.isOnCurve(vertex) ? corners : []) {
      const previous = this.vertexOf[nextEdge(nextEdge(corner))];
      if (!ring.includes(previous)) ring.push(previous);
    }
    return ring;
  }

  private link(corner: number, vertex: number): void {
    this.vertexOf[corner] = vertex;
    this.nextCorner[corner] = this.firstCorner[vertex];
    this.firstCorner[vertex] = corner;
  }

  private unlink(corner: number): void {
    const { firstCorner, nextCorner, vertexOf } = this;
    let before = firstCorner[vertexOf[corner]];
    if (before === corner) firstCorner[vertexOf[corner]] = nextCorner[corner];
    else {
      while (nextCorner[before] !== corner) before = nextCorner[before];
      nextCorner[before] = nextCorner[corner];
    }
    vertexOf[corner] = NONE;
  }
}
