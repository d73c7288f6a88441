import type { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { triangleOfEdge } from '../adjacency.js';
import type { Body, Mesh } from '../mesh.js';
import { fansOf, foldsOf } from '../smooth/features.js';
import { flipEdges } from './flip-edges.js';

/** An edge that bends by more than this, in radians, is only shortened along its own line. */
const CREASE_ANGLE = Math.PI / 4;

/**
 * The library keeps seams, along which vertices are given twice. So each fan between creases and
 * region borders becomes a point of its own, which also tells the region of a new triangle.
 */
export class Coarsener {
  private readonly mesh: Mesh;
  /** A corner of the mesh, per point. */
  private readonly corners: Uint32Array;
  private readonly indices: Uint32Array;
  /** Near the origin and in units of `size`, as single precision needs. */
  private readonly points: Float32Array;
  private readonly size: number;

  constructor(
    private readonly library: typeof MeshoptSimplifier,
    { mesh, report: { bounds } }: Body,
  ) {
    this.mesh = mesh;
    const folds = foldsOf(mesh);
    const fans = fansOf(
      folds,
      (edge) =>
        folds.bends[edge] > CREASE_ANGLE ||
        this.regionAt(edge) !== this.regionAt(folds.twins[edge]),
    );
    this.corners = fans.filter((fan, corner) => fan === corner);
    const numbers = new Uint32Array(fans.length);
    this.corners.forEach((corner, point) => (numbers[corner] = point));
    this.indices = fans.map((fan) => numbers[fan]);
    this.size = Math.max(...bounds.max.map((value, axis) => value - bounds.min[axis]));
    this.points = new Float32Array(3 * this.corners.length).map((_, index) => {
      const [vertex, axis] = [mesh.triangles[this.corners[Math.floor(index / 3)]], index % 3];
      return (mesh.vertices[3 * vertex + axis] - bounds.min[axis]) / this.size;
    });
  }

  /**
   * `error` is the library's own measure, and `reach` how far turning an edge may move the surface,
   * both in metres. The result has the vertices of the original, and uses the `pinned` ones.
   */
  coarsen(error: number, reach: number, pinned: Set<number>): Mesh {
    const { mesh, corners, points, size } = this;
    const locks = Uint8Array.from(corners, (corner) => Number(pinned.has(mesh.triangles[corner])));
    const [kept] = this.library.simplifyWithAttributes(
      this.indices,
      points,
      3,
      new Float32Array(),
      0,
      [],
      locks,
      0,
      error / size,
      ['ErrorAbsolute', 'LockBorder', 'Regularize'],
    );
    flipEdges(kept, points, reach / size);
    return {
      ...mesh,
      triangles: kept.map((point) => mesh.triangles[corners[point]]),
      regions: new Uint32Array(kept.length / 3).map((_, each) =>
        this.regionAt(corners[kept[3 * each]]),
      ),
    };
  }

  private regionAt(corner: number): number {
    return this.mesh.regions[triangleOfEdge(corner)];
  }
}
