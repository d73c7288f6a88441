// Interpolates values at scattered points of a surface, by moving least squares in its tangent
// plane (Lancaster and Salkauskas, 1981). It needs no elements, so a scan serves as well as a mesh.
import { invert } from '../../common/small-matrix.js';
import { cross, dot, normalize, pointAt, subtract, type Vector } from '../vector.js';
import { PointTree, type Neighbour } from './point-tree.js';

const NEIGHBOURS = 14;
/** A sample covers the surface out to this many of its spacings. */
const COVERING_RADIUS = 0.8;
/** The terms of a quadratic, of a plane and of a constant. */
const TERM_COUNTS = [6, 3, 1];
/** Weights whose moduli add up to more than this would amplify noise, so fewer terms are used. */
const LARGEST_GAIN = 6;

export interface Stencil {
  indices: number[];
  weights: number[];
}

export class SurfaceSamples {
  private readonly tree: PointTree;
  private readonly spacings: Float64Array;

  /** Given `normals`, a sample holds only for the side of a wall that it faces. */
  constructor(
    private readonly points: Float64Array,
    private readonly normals?: Float64Array,
  ) {
    this.tree = new PointTree(points);
    this.spacings = new Float64Array(points.length / 3);
  }

  /** The distance to its fourth nearest neighbour. */
  spacingAt(index: number): number {
    return (this.spacings[index] ||=
      this.tree.nearest(pointAt(this.points, index), 5).at(-1)?.distance ?? 0);
  }

  /** Whether a sample lies beside this place, and no more than `depth` off its tangent plane. */
  covers(place: Vector, normal: Vector, depth: number): boolean {
    return this.facing(place, normal, 4).some(({ index, distance }) => {
      const height = Math.abs(dot(subtract(pointAt(this.points, index), place), normal));
      return (
        height <= depth &&
        distance ** 2 - height ** 2 <= (COVERING_RADIUS * this.spacingAt(index)) ** 2
      );
    });
  }

  /** The value at a place is Σ weight × sample. `without` leaves one sample out. */
  stencilAt(place: Vector, normal: Vector, without?: number): Stencil {
    const u = normalize(cross(normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
    const v = cross(normal, u);
    const all = this.facing(place, normal, 2 * NEIGHBOURS)
      .filter(({ index }) => index !== without)
      .map(({ index }) => {
        const offset = subtract(pointAt(this.points, index), place);
        return { index, x: dot(offset, u), y: dot(offset, v), height: dot(offset, normal) };
      });
    if (all.length === 0) return { indices: [], weights: [] };
    // Samples round a corner lie off the tangent plane.
    const near = all
      .filter(
        ({ x, y, height }) =>
          Math.abs(height - all[0].height) <= 0.5 * Math.hypot(x - all[0].x, y - all[0].y),
      )
      .slice(0, NEIGHBOURS);
    const size = Math.max(...near.map(({ x, y }) => Math.hypot(x, y))) || 1;
    const rows = near.map(({ x: across, y: along }) => {
      const [x, y] = [across / size, along / size];
      const squared = x * x + y * y;
      return {
        terms: [1, x, y, x * x, x * y, y * y],
        weight: (1.05 - squared) ** 2 / (squared + 1e-3),
      };
    });
    const weightsFor = (count: number): number[] => {
      const gram = Array.from({ length: count }, (_, i) =>
        Array.from({ length: count }, (_, j) =>
          rows.reduce(
            (sum, { terms, weight }) => sum + weight * terms[i] * terms[j],
            i > 0 && i === j ? 1e-9 : 0,
          ),
        ),
      );
      const [first] = invert(gram);
      return rows.map(
        ({ terms, weight }) =>
          weight * first.reduce((sum, entry, term) => sum + entry * terms[term], 0),
      );
    };
    let weights: number[] = [];
    for (const count of TERM_COUNTS.filter((terms) => terms <= near.length)) {
      weights = weightsFor(count);
      if (weights.reduce((sum, weight) => sum + Math.abs(weight), 0) <= LARGEST_GAIN) break;
    }
    return { indices: near.map(({ index }) => index), weights };
  }

  private facing(place: Vector, normal: Vector, count: number): Neighbour[] {
    const { normals } = this;
    const near = this.tree.nearest(place, normals ? count + NEIGHBOURS : count);
    return normals ? near.filter(({ index }) => dot(pointAt(normals, index), normal) > 0.3) : near;
  }
}
