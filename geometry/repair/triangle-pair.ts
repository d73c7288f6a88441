import {
  add,
  between,
  cross,
  distance,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../vector.js';
import { nextEdge } from '../adjacency.js';
import { nearestOnTriangle } from '../nearest-point.js';

/** Radians below which two neighbours are folded flat onto each other. */
const FOLD_ANGLE = 1e-6;

/** Tests on two triangles, corners 0 to 2 and 3 to 5. Reused, since there are millions of pairs. */
export class TrianglePair {
  private readonly points = new Float64Array(18);

  /** Triangles within `margin` of each other touch. */
  constructor(private readonly margin: number) {}

  /** `side` is 0 or 1. The triangle starts at `corner`, an index into `triangles`. */
  load(side: number, vertices: Float64Array, triangles: Uint32Array, corner: number): void {
    for (let at = 9 * side; at < 9 * side + 9; at += 3, corner = nextEdge(corner)) {
      const from = 3 * triangles[corner];
      this.points[at] = vertices[from];
      this.points[at + 1] = vertices[from + 1];
      this.points[at + 2] = vertices[from + 2];
    }
  }

  /** By separating axes. Any axis that separates is proof, so a badly rounded one does no harm. */
  touches(): boolean {
    const p = this.points;
    for (let side = 0; side < 18; side += 9) {
      const ux = p[side + 3] - p[side],
        uy = p[side + 4] - p[side + 1],
        uz = p[side + 5] - p[side + 2];
      const vx = p[side + 6] - p[side],
        vy = p[side + 7] - p[side + 1],
        vz = p[side + 8] - p[side + 2];
      const x = uy * vz - uz * vy,
        y = uz * vx - ux * vz,
        z = ux * vy - uy * vx;
      if (this.separatedAlong(x, y, z)) return false;
      for (let edge = side / 3; edge < side / 3 + 3; edge++)
        if (this.separatedAcross(edge, x, y, z)) return false;
    }
    for (let edge = 0; edge < 3; edge++) {
      const from = 3 * edge,
        to = 3 * nextEdge(edge);
      for (let other = 3; other < 6; other++)
        if (
          this.separatedAcross(
            other,
            p[to] - p[from],
            p[to + 1] - p[from + 1],
            p[to + 2] - p[from + 2],
          )
        )
          return false;
    }
    return true;
  }

  /** A quick proof, for triangles with the same first corner, that their insides do not meet. */
  pointApart(): boolean {
    const p = this.points;
    const ax = p[3] - p[0],
      ay = p[4] - p[1],
      az = p[5] - p[2];
    const bx = p[6] - p[0],
      by = p[7] - p[1],
      bz = p[8] - p[2];
    const cx = p[12] - p[0],
      cy = p[13] - p[1],
      cz = p[14] - p[2];
    const dx = p[15] - p[0],
      dy = p[16] - p[1],
      dz = p[17] - p[2];
    const nx = ay * bz - az * by,
      ny = az * bx - ax * bz,
      nz = ax * by - ay * bx;
    // The planes that stand on the first triangle's two edges, with their normals pointing out.
    let x = ay * nz - az * ny,
      y = az * nx - ax * nz,
      z = ax * ny - ay * nx;
    if (x * cx + y * cy + z * cz >= 0 && x * dx + y * dy + z * dz >= 0) return true;
    x = ny * bz - nz * by;
    y = nz * bx - nx * bz;
    z = nx * by - ny * bx;
    return x * cx + y * cy + z * cz >= 0 && x * dx + y * dy + z * dz >= 0;
  }

  /** For triangles that share the first one's first edge; `tip` is the other's free corner. */
  isFolded(tip: number): boolean {
    const p = this.points;
    const ex = p[3] - p[0],
      ey = p[4] - p[1],
      ez = p[5] - p[2];
    const ax = p[6] - p[0],
      ay = p[7] - p[1],
      az = p[8] - p[2];
    const bx = p[3 * tip] - p[0],
      by = p[3 * tip + 1] - p[1],
      bz = p[3 * tip + 2] - p[2];
    const mx = ey * az - ez * ay,
      my = ez * ax - ex * az,
      mz = ex * ay - ey * ax;
    const nx = ey * bz - ez * by,
      ny = ez * bx - ex * bz,
      nz = ex * by - ey * bx;
    const cosine = mx * nx + my * ny + mz * nz;
    const sine = Math.sqrt(ex * ex + ey * ey + ez * ez) * Math.abs(mx * bx + my * by + mz * bz);
    return sine < FOLD_ANGLE * cosine;
  }

  /** Moves every edge inward by `width`. False if that leaves nothing of a triangle. */
  inset(width: number): boolean {
    for (const first of [0, 3]) {
      const [a, b, c] = this.corners(first);
      const [facingA, facingB, facingC] = [distance(b, c), distance(c, a), distance(a, b)];
      const perimeter = facingA + facingB + facingC;
      const shrink = (width * perimeter) / length(cross(subtract(b, a), subtract(c, a)));
      if (!(shrink < 1)) return false;
      const centre = add(
        a,
        add(scale(subtract(b, a), facingB / perimeter), scale(subtract(c, a), facingC / perimeter)),
      );
      [a, b, c].forEach((corner, index) => {
        this.points.set(between(corner, centre, shrink), 3 * (first + index));
      });
    }
    return true;
  }

  /** A point where the two meet: the best of the corners and of where edges pierce planes. */
  meetingPoint(): Vector {
    let best = { point: pointAt(this.points, 0), gap: Infinity };
    for (const first of [0, 3]) {
      const own = this.corners(first);
      const [a, b, c] = this.corners(3 - first);
      const normal = cross(subtract(b, a), subtract(c, a));
      const planes = [
        [a, normal],
        ...[
          [a, b],
          [b, c],
          [c, a],
        ].map(([from, to]) => [from, cross(normal, subtract(to, from))]),
      ];
      own.forEach((from, corner) => {
        const to = own[nextEdge(corner)];
        const cuts = planes.map(
          ([origin, facing]) =>
            dot(subtract(origin, from), facing) / dot(subtract(to, from), facing),
        );
        for (const cut of [0, ...cuts.filter((each) => each > 0 && each < 1)]) {
          const point = between(from, to, cut);
          const gap = distance(point, nearestOnTriangle(point, a, b, c));
          if (gap < best.gap) best = { point, gap };
        }
      });
    }
    return best.point;
  }

  private corners(first: number): Vector[] {
    return [
      pointAt(this.points, first),
      pointAt(this.points, first + 1),
      pointAt(this.points, first + 2),
    ];
  }

  /** Along the cross product of an edge and a direction. */
  private separatedAcross(edge: number, x: number, y: number, z: number): boolean {
    const p = this.points;
    const from = 3 * edge,
      to = 3 * nextEdge(edge);
    const ex = p[to] - p[from],
      ey = p[to + 1] - p[from + 1],
      ez = p[to + 2] - p[from + 2];
    return this.separatedAlong(ey * z - ez * y, ez * x - ex * z, ex * y - ey * x);
  }

  private separatedAlong(x: number, y: number, z: number): boolean {
    const p = this.points;
    const a = x * p[0] + y * p[1] + z * p[2],
      b = x * p[3] + y * p[4] + z * p[5],
      c = x * p[6] + y * p[7] + z * p[8];
    const d = x * p[9] + y * p[10] + z * p[11],
      e = x * p[12] + y * p[13] + z * p[14],
      f = x * p[15] + y * p[16] + z * p[17];
    const gap = Math.max(
      Math.min(a, b, c) - Math.max(d, e, f),
      Math.min(d, e, f) - Math.max(a, b, c),
    );
    return gap > 0 && gap > this.margin * Math.sqrt(x * x + y * y + z * z);
  }
}
