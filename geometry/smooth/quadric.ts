import { invert, rowTimes } from '../../common/small-matrix.js';
import {
  add,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../vector.js';

/** Keeps the fit finite where the points leave a term free. */
const RIDGE = 1e-13;
/** A fit is fixed by its points if their noise grows by no more than the root of this between them. */
const MOST_LEVERAGE = 100;

/** z = c · (1, x, y, x², xy, y², xz, yz, z²) in a local frame: a plane, cylinder, cone, sphere or the like. */
export class Quadric {
  private constructor(
    private readonly origin: Vector,
    /** Over the frame's unit of length. */
    private readonly axes: Vector[],
    private readonly coefficients: ArrayLike<number>,
  ) {}

  static planeThrough([a, b, c]: Vector[]): Quadric {
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    const along = normalize(subtract(b, a));
    const axes = [along, cross(normal, along), normal].map((axis) =>
      scale(axis, 1 / distance(a, b)),
    );
    return new Quadric(a, axes, new Float64Array(9));
  }

  /** By least squares, near the triangle `corners`. Undefined unless the points fix it at `probes`. */
  static fitted(corners: Vector[], points: Vector[], probes: Vector[]): Quadric | undefined {
    const plane = Quadric.planeThrough(corners);
    const locals = points.map((point) => plane.local(point));
    const norms = termsAt([0, 0, 0]).map(
      (_, term) => Math.hypot(...locals.map((local) => termsAt(local)[term])) || 1,
    );
    const rowAt = (local: Vector): number[] =>
      termsAt(local).map((value, term) => value / norms[term]);
    const rows = locals.map(rowAt);
    const column = (values: (row: number) => number): number[] =>
      norms.map((_, term) => rows.reduce((sum, row, index) => sum + row[term] * values(index), 0));
    const inverse = invert(
      norms.map((_, term) =>
        column((row) => rows[row][term]).map(
          (entry, other) => entry + (other === term ? RIDGE : 0),
        ),
      ),
    );
    const isFixed = probes.every((probe) => {
      const row = rowAt(plane.local(probe));
      return (
        rowTimes(row, inverse).reduce((sum, entry, term) => sum + entry * row[term], 0) <
        MOST_LEVERAGE
      );
    });
    const solution = rowTimes(
      column((row) => locals[row][2]),
      inverse,
    );
    return isFixed
      ? new Quadric(
          plane.origin,
          plane.axes,
          solution.map((value, term) => value / norms[term]),
        )
      : undefined;
  }

  /** To first order: the point lies `height` along `normal` from the surface. */
  offsetOf(point: Vector): { height: number; normal: Vector } {
    const local = this.local(point);
    const [x, y, z] = local;
    const c = this.coefficients;
    const value = termsAt(local).reduce((left, term, index) => left - c[index] * term, z);
    const gradient = [
      -(c[1] + 2 * c[3] * x + c[4] * y + c[6] * z),
      -(c[2] + c[4] * x + 2 * c[5] * y + c[7] * z),
      1 - (c[6] * x + c[7] * y + 2 * c[8] * z),
    ].reduce<Vector>((sum, slope, axis) => add(sum, scale(this.axes[axis], slope)), [0, 0, 0]);
    return { height: value / length(gradient), normal: normalize(gradient) };
  }

  private local(point: Vector): Vector {
    const offset = subtract(point, this.origin);
    return [dot(offset, this.axes[0]), dot(offset, this.axes[1]), dot(offset, this.axes[2])];
  }
}

/** The nearby point of one quadric, or of the curve where the first crosses another. Two that touch count as the first. */
export function projectOn(quadrics: Quadric[], point: Vector): Vector {
  if (quadrics.length === 0) return point;
  const [first, ...others] = quadrics;
  const likeness = (other: Quadric): number =>
    Math.abs(dot(first.offsetOf(point).normal, other.offsetOf(point).normal));
  const second = others.toSorted((a, b) => likeness(a) - likeness(b)).at(0);
  for (let step = 0; step < 4; step++) {
    const [a, b] = [first.offsetOf(point), second?.offsetOf(point)];
    const cosine = b ? dot(a.normal, b.normal) : 1;
    const ofSecond =
      b && Math.abs(cosine) < 0.995 ? (b.height - cosine * a.height) / (1 - cosine ** 2) : 0;
    point = subtract(
      point,
      add(scale(a.normal, a.height - cosine * ofSecond), scale(b?.normal ?? a.normal, ofSecond)),
    );
  }
  return point;
}

function termsAt([x, y, z]: Vector): number[] {
  return [1, x, y, x * x, x * y, y * y, x * z, y * z, z * z];
}
