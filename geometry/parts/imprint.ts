// Cuts the lines of one part into the faces of another that they lie on, so that the two share them.
import { nearestOnSegment } from '../nearest-point.js';
import {
  between,
  cross,
  distance,
  dot,
  length,
  normalize,
  subtract,
  type Vector,
} from '../vector.js';
import type { Line, Outline } from './outlines.js';
import type { Face, SeamedMesh } from './seams.js';

/** Of the shortest edge beside it: how far a vertex may slide along its line to meet another. */
const LONGEST_SLIDE = 0.2;
/** The sine of the least angle at which two lines cross. At less they may be two polygons on one curve. */
const LEAST_CROSSING = 0.55;
/** The sine of the steepest angle at which a line may leave a face that it lies on. */
const STEEPEST = 0.5;
/** A line that is straight to within this share of its length stands for no curve. */
const STRAIGHT = 1e-4;

export class Imprint {
  constructor(
    private readonly mesh: SeamedMesh,
    private readonly guest: Outline,
    private readonly host: Outline,
    /** How far apart a file may have put two copies of a point, in metres. */
    private readonly rounding: number,
  ) {}

  run(): void {
    const lying = this.guest.lines
      .flatMap((line) => this.cutAtCrossings(line))
      .filter((line) => this.liesOnHost(line));
    for (const line of lying)
      for (const end of line.ends) this.insert(this.mesh.current(end), line);
    for (const line of lying) this.trace(line);
  }

  private endsOf({ ends }: Line): Vector[] {
    return ends.map((end) => this.mesh.points[this.mesh.current(end)]);
  }

  private isCurved(line: Line): boolean {
    const [from, to] = this.endsOf(line);
    return line.sag > STRAIGHT * distance(from, to);
  }

  /** A line may lie on the host only as far as one of the host's own lines. */
  private cutAtCrossings(line: Line): Line[] {
    const { mesh, host, rounding } = this;
    const [from, to] = this.endsOf(line);
    const span = subtract(to, from);
    const shares = host
      .facesAround(between(from, to, 0.5), length(span) / 2)
      .flatMap(({ corners }) =>
        corners.flatMap((first, at) => {
          const second = corners[(at + 1) % 3];
          if (host.sagOfEdge(first, second) === undefined) return [];
          const [a, b] = [mesh.points[first], mesh.points[second]];
          const normal = cross(span, subtract(b, a));
          if (length(normal) < LEAST_CROSSING * length(span) * distance(a, b)) return [];
          const share = dot(cross(subtract(a, from), subtract(b, a)), normal) / dot(normal, normal);
          const point = between(from, to, share);
          return distance(point, nearestOnSegment(point, a, b)) <= rounding ? share : [];
        }),
      );
    const least = Math.max((2 * rounding) / length(span), this.isCurved(line) ? LONGEST_SLIDE : 0);
    const pieces: Line[] = [];
    let [start, reached] = [line.ends[0], 0];
    for (const share of shares.sort((a, b) => a - b)) {
      if (share < reached + least || share > 1 - least) continue;
      const vertex = mesh.addVertex(between(from, to, share));
      this.splitEdge(start, line.ends[1], vertex);
      pieces.push({ ...line, ends: [start, vertex] });
      [start, reached] = [vertex, share];
    }
    return [...pieces, { ...line, ends: [start, line.ends[1]] }];
  }

  private liesOnHost(line: Line): boolean {
    const { mesh, host, rounding } = this;
    if (mesh.facesAlong(...line.ends, host.part).length > 0) return false;
    const [from, to] = this.endsOf(line);
    return (
      [from, to].every((end) => host.faceUnder(end, rounding, this.bowsAt(end))) &&
      !!host.faceUnder(between(from, to, 0.5), rounding + line.sag, this.bowsAt(from))
    );
  }

  /** Only a guest that is itself curved there can stand for the same curved surface as the host. */
  private bowsAt(point: Vector): boolean {
    const { guest, rounding } = this;
    return guest
      .facesAround(point, rounding)
      .some(
        (face) =>
          this.mesh.pointsOf(face).some((corner) => distance(corner, point) <= rounding) &&
          face.corners.some(
            (from, at) =>
              Math.max(
                guest.sagOfFace(face),
                guest.sagOfEdge(from, face.corners[(at + 1) % 3]) ?? 0,
              ) > rounding,
          ),
      );
  }

  /** Makes a vertex of the guest one of the host too. */
  private insert(vertex: number, line: Line): void {
    const { mesh, host, rounding } = this;
    if (mesh.facesAt(vertex, host.part).length > 0) return;
    const point = mesh.points[vertex];
    const face = host.faceUnder(point, rounding, true);
    if (!face) return;
    const onLine = host.lineNear(face, point, rounding);
    const gapTo = (other: number): number => distance(mesh.points[other], point);
    const [nearest] = (onLine ?? face.corners).toSorted((a, b) => gapTo(a) - gapTo(b));
    const isShared = mesh.facesAt(nearest, this.guest.part).length > 0;
    if (!isShared && gapTo(nearest) <= rounding) {
      this.merge(vertex, nearest);
      return;
    }
    if (!isShared && onLine && this.maySlide(vertex, nearest, line)) {
      mesh.isCut = true;
      this.merge(vertex, nearest);
      return;
    }
    const side = onLine ?? this.sideNear(face, point);
    if (side) this.splitEdge(...side, vertex);
    else mesh.splitFace(face, vertex);
  }

  private maySlide(vertex: number, onto: number, line: Line): boolean {
    const { mesh, guest, rounding } = this;
    const [point, target] = [mesh.points[vertex], mesh.points[onto]];
    const others = mesh
      .facesAt(vertex)
      .flatMap(({ corners }) => corners.filter((each) => each !== vertex));
    const shortest = Math.min(...others.map((other) => distance(mesh.points[other], point)));
    const isAlong = (other: number): boolean =>
      guest.sagOfEdge(vertex, other) !== undefined &&
      distance(target, nearestOnSegment(target, point, mesh.points[other])) <= rounding + line.sag;
    return (
      guest.isOnRun(vertex) &&
      distance(point, target) < LONGEST_SLIDE * shortest &&
      others.some(isAlong)
    );
  }

  /** A side that the point is so near, or so far beyond, that the face cannot be cut in three. */
  private sideNear(face: Face, point: Vector): [number, number] | undefined {
    const { points } = this.mesh;
    const normal = normalize(this.mesh.normalOf(face));
    const [{ ends, height }] = face.corners
      .map((from, at) => {
        const to = face.corners[(at + 1) % 3];
        const along = normalize(subtract(points[to], points[from]));
        const own = dot(cross(along, subtract(point, points[from])), normal);
        return { ends: [from, to] as [number, number], height: own };
      })
      .sort((a, b) => a.height - b.height);
    return height <= this.rounding + this.host.sagOfFace(face) ? ends : undefined;
  }

  /** Walks over the host from one end of a line to the other, and cuts both where it crosses an edge. */
  private trace(line: Line): void {
    const { mesh, host } = this;
    const [start, goal] = line.ends.map((end) => mesh.current(end));
    for (let from: number | undefined = start; from !== undefined && from !== goal;) {
      if (mesh.facesAlong(from, goal, host.part).length > 0) return;
      const next: number | undefined =
        this.nextOnLine(from, goal, line) ?? this.crossing(from, goal);
      if (next !== undefined) this.splitEdge(from, goal, next);
      from = next;
    }
  }

  /** A neighbour on the host that lies on the way. */
  private nextOnLine(from: number, goal: number, { sag }: Line): number | undefined {
    const { mesh, host, rounding } = this;
    const [start, end] = [mesh.points[from], mesh.points[goal]];
    const span = subtract(end, start);
    return mesh
      .facesAt(from, host.part)
      .flatMap(({ corners }) => corners)
      .filter((vertex) => mesh.facesAt(vertex, this.guest.part).length === 0)
      .map((vertex) => {
        const point = mesh.points[vertex];
        const share = dot(subtract(point, start), span) / dot(span, span);
        // Off the host's own lines, a vertex is met only where it all but lies on the way.
        const allowed = rounding + (host.sagOfEdge(from, vertex) === undefined ? sag / 2 : sag);
        const gap = distance(point, between(start, end, share));
        return { vertex, share, gap, isOn: gap <= allowed && share > 0 && share < 1 };
      })
      .filter(({ isOn }) => isOn)
      .sort((a, b) => a.share - b.share)
      .at(0)?.vertex;
  }

  /** A new vertex of the host, where the way leaves the faces round `from`. */
  private crossing(from: number, goal: number): number | undefined {
    const { mesh, host } = this;
    const start = mesh.points[from];
    const span = subtract(mesh.points[goal], start);
    const way = normalize(span);
    const exits = mesh.facesAt(from, host.part).flatMap((face) => {
      const normal = normalize(mesh.normalOf(face));
      const ends = face.corners.filter((corner) => corner !== from);
      const [a, b] = ends.map((end) => dot(subtract(mesh.points[end], start), cross(normal, way)));
      if (a * b >= 0) return [];
      const point = between(mesh.points[ends[0]], mesh.points[ends[1]], a / (a - b));
      const [share, slope] = [
        dot(subtract(point, start), way) / length(span),
        Math.abs(dot(way, normal)),
      ];
      return share > 0 && share < 1 && slope < STEEPEST ? { ends, point, slope } : [];
    });
    const exit = exits.sort((a, b) => a.slope - b.slope).at(0);
    if (!exit) return undefined;
    const vertex = mesh.addVertex(exit.point);
    this.splitEdge(exit.ends[0], exit.ends[1], vertex);
    return vertex;
  }

  private splitEdge(from: number, to: number, at: number): void {
    for (const outline of [this.guest, this.host]) outline.noteSplit(from, to, at);
    this.mesh.splitEdge(from, to, at);
  }

  private merge(vertex: number, into: number): void {
    this.guest.noteMerge(vertex, into);
    this.mesh.merge(vertex, into);
  }
}
