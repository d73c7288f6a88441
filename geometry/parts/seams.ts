// A flat mesh that can be cut along new edges, and whose parts can come to share vertices.
import type { Mesh } from '../mesh.js';
import { pointAt, triangleNormal, type Vector } from '../vector.js';

export interface Face {
  corners: number[];
  /** The triangle of the given mesh that it is a piece of. */
  origin: number;
  part: number;
  /** The faces that took its place. */
  heirs?: Face[];
}

export class SeamedMesh {
  readonly points: Vector[];
  readonly faces = new Set<Face>();
  /** Whether any triangle has been split, or any vertex moved by more than rounding. */
  isCut = false;
  private readonly around: Set<Face>[];
  private readonly mergedInto = new Map<number, number>();

  constructor({ vertices, triangles }: Mesh, partOf: Uint32Array) {
    this.points = Array.from({ length: vertices.length / 3 }, (_, at) => pointAt(vertices, at));
    this.around = this.points.map(() => new Set());
    partOf.forEach((part, origin) =>
      this.add({ corners: pointAt(triangles, origin), origin, part }),
    );
  }

  /** The vertex that stands for this one now. */
  current(vertex: number): number {
    const next = this.mergedInto.get(vertex);
    return next === undefined ? vertex : this.current(next);
  }

  facesAt(vertex: number, part?: number): Face[] {
    return [...this.around[vertex]].filter((face) => face.part === (part ?? face.part));
  }

  facesAlong(from: number, to: number, part?: number): Face[] {
    return this.facesAt(from, part).filter(({ corners }) => corners.includes(to));
  }

  /** The pieces that a face has been cut into, or else itself. */
  piecesOf(face: Face): Face[] {
    return face.heirs?.flatMap((heir) => this.piecesOf(heir)) ?? [face];
  }

  pointsOf({ corners: [a, b, c] }: Face): [Vector, Vector, Vector] {
    return [this.points[a], this.points[b], this.points[c]];
  }

  /** Its length is twice the area. */
  normalOf(face: Face): Vector {
    return triangleNormal(...this.pointsOf(face));
  }

  addVertex(point: Vector): number {
    this.around.push(new Set());
    return this.points.push(point) - 1;
  }

  /** In every face that has the edge, of whichever part. */
  splitEdge(from: number, to: number, at: number): void {
    for (const face of this.facesAlong(from, to))
      if (!face.corners.includes(at)) this.split(face, [from, to], at);
  }

  splitFace(face: Face, at: number): void {
    this.split(face, face.corners, at);
  }

  merge(vertex: number, into: number): void {
    for (const face of this.facesAt(vertex)) {
      face.corners = face.corners.map((corner) => (corner === vertex ? into : corner));
      this.around[into].add(face);
    }
    this.around[vertex].clear();
    this.mergedInto.set(vertex, into);
  }

  remove(face: Face): void {
    face.heirs = [];
    this.faces.delete(face);
    for (const corner of face.corners) this.around[corner].delete(face);
  }

  private add(face: Face): void {
    this.faces.add(face);
    for (const corner of face.corners) this.around[corner].add(face);
  }

  /** Into one face for each of the corners `replaced`. */
  private split(face: Face, replaced: number[], at: number): void {
    this.isCut = true;
    this.remove(face);
    face.heirs = replaced.map((old) => ({
      ...face,
      heirs: undefined,
      corners: face.corners.map((corner) => (corner === old ? at : corner)),
    }));
    for (const heir of face.heirs) this.add(heir);
  }
}
