// The sharp edges of a part, and how far its facets may lie from the curved surface that they stand for.
import { nearestOnSegment, nearestOnTriangle } from '../nearest-point.js';
import { RayCaster } from '../ray-caster.js';
import { angleBetween, distance, length, subtract, type Vector } from '../vector.js';
import type { Face, SeamedMesh } from './seams.js';

/** Radians. Facets that bend by less stand for a curved face, and edges that turn by less for a curve. */
const [CREASE, CORNER] = [35, 50].map((degrees) => (degrees * Math.PI) / 180);
/** A chord of length L that turns by θ sags by Lθ/8. This allows for twice that. */
const SAG_PER_TURN = 1 / 4;

/** A rim, a crease, a junction or the border of a region. */
export interface Line {
  ends: [number, number];
  /** In metres. */
  sag: number;
}

const keyOf = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

export class Outline {
  readonly lines: Line[] = [];
  readonly faces: Face[];
  private readonly linesAt = new Map<number, Line[]>();
  /** By vertex: the largest bend, short of a crease, of its edges. */
  private readonly bends = new Map<number, number>();
  /** By triangle of the given mesh. */
  private readonly faceSags = new Map<number, number>();
  private readonly sagsOfLines = new Map<string, number>();
  private readonly caster: RayCaster;
  private readonly mostSag: number;

  constructor(
    private readonly mesh: SeamedMesh,
    readonly part: number,
    regions: Uint32Array,
  ) {
    this.faces = [...mesh.faces].filter((face) => face.part === part);
    this.caster = new RayCaster(
      Float64Array.from(this.faces.flatMap((face) => mesh.pointsOf(face).flat())),
    );
    const widths = this.faces.map((face) => this.measure(face, regions));
    this.faces.forEach(({ corners, origin }, at) => {
      // A flat panel beside one gentle crease has a corner that does not bend.
      const bend = Math.min(...corners.map((corner) => this.bends.get(corner) ?? 0));
      const sag = SAG_PER_TURN * bend * widths[at];
      this.faceSags.set(origin, Math.max(sag, this.faceSags.get(origin) ?? 0));
    });
    for (const line of this.lines) {
      const [from, to] = line.ends;
      const turn = Math.max(...line.ends.map((end) => this.turnAt(end, line) ?? 0));
      line.sag = SAG_PER_TURN * turn * distance(mesh.points[from], mesh.points[to]);
      this.sagsOfLines.set(keyOf(from, to), line.sag);
    }
    this.mostSag = [...this.faceSags.values(), ...this.sagsOfLines.values()].reduce(
      (a, b) => Math.max(a, b),
      0,
    );
  }

  sagOfFace({ origin }: Face): number {
    return this.faceSags.get(origin) ?? 0;
  }

  /** Undefined for an edge that is no line. */
  sagOfEdge(from: number, to: number): number | undefined {
    return this.sagsOfLines.get(keyOf(from, to));
  }

  /** Both halves of a line are lines. */
  noteSplit(from: number, to: number, at: number): void {
    const sag = this.sagOfEdge(from, to);
    if (sag === undefined) return;
    for (const end of [from, to]) this.sagsOfLines.set(keyOf(end, at), sag);
  }

  noteMerge(vertex: number, into: number): void {
    for (const other of this.mesh.facesAt(vertex, this.part).flatMap(({ corners }) => corners)) {
      const sag = this.sagOfEdge(vertex, other);
      if (sag !== undefined) this.sagsOfLines.set(keyOf(into, other), sag);
    }
  }

  /** Whether it lies in the middle of a straight or a curved line, along which it may slide. */
  isOnRun(vertex: number): boolean {
    const lines = this.linesAt.get(vertex) ?? [];
    return lines.length === 2 && this.turnAt(vertex, lines[0]) !== undefined;
  }

  /** The present faces whose boxes may reach within `margin` of a point. */
  facesAround(point: Vector, margin: number): Face[] {
    return this.caster
      .around(point, margin + this.mostSag)
      .flatMap((at) => this.mesh.piecesOf(this.faces[at]));
  }

  /** The nearest face, if the point is within `margin` of it or, with `isCurved`, of what it stands for. */
  faceUnder(point: Vector, margin: number, isCurved: boolean): Face | undefined {
    let [nearest, least]: [Face | undefined, number] = [undefined, Infinity];
    for (const face of this.facesAround(point, margin)) {
      const gap = distance(point, nearestOnTriangle(point, ...this.mesh.pointsOf(face)));
      const isOn =
        gap <= margin ||
        (isCurved &&
          (gap <= margin + this.sagOfFace(face) || !!this.lineNear(face, point, margin)));
      if (isOn && gap < least) [nearest, least] = [face, gap];
    }
    return nearest;
  }

  /** A side of the face that is a line, and whose curve may pass through the point. */
  lineNear({ corners }: Face, point: Vector, margin: number): [number, number] | undefined {
    const { points } = this.mesh;
    return corners
      .map((from, at) => {
        const to = corners[(at + 1) % 3];
        const gap = distance(point, nearestOnSegment(point, points[from], points[to]));
        return { ends: [from, to] as [number, number], gap, sag: this.sagOfEdge(from, to) };
      })
      .filter(({ gap, sag }) => sag !== undefined && gap <= margin + sag)
      .sort((a, b) => a.gap - b.gap)
      .at(0)?.ends;
  }

  /** Notes the lines and the bends among its sides, and gives its width across the side that bends most. */
  private measure(face: Face, regions: Uint32Array): number {
    const { mesh } = this;
    const normal = mesh.normalOf(face);
    const sides = face.corners.map((from, at) => {
      const to = face.corners[(at + 1) % 3];
      const others = mesh.facesAlong(from, to, this.part).filter((other) => other !== face);
      const bend = others.length === 1 ? angleBetween(normal, mesh.normalOf(others[0])) : Infinity;
      if (bend < CREASE)
        for (const end of [from, to]) this.bends.set(end, Math.max(this.bends.get(end) ?? 0, bend));
      const isLine = bend >= CREASE || regions[others[0].origin] !== regions[face.origin];
      if (isLine && this.sagOfEdge(from, to) === undefined) {
        const line: Line = { ends: [from, to], sag: 0 };
        this.lines.push(line);
        this.sagsOfLines.set(keyOf(from, to), 0);
        for (const end of line.ends)
          this.linesAt.set(end, [...(this.linesAt.get(end) ?? []), line]);
      }
      const width = length(normal) / distance(mesh.points[from], mesh.points[to]);
      return { bend: bend < CREASE ? bend : 0, width };
    });
    return sides.sort((a, b) => b.bend - a.bend || a.width - b.width)[0].width;
  }

  /** To the line that goes on most nearly straight. Undefined at a corner. */
  private turnAt(vertex: number, line: Line): number | undefined {
    const { points } = this.mesh;
    const armOf = ({ ends: [a, b] }: Line): Vector =>
      subtract(points[a === vertex ? b : a], points[vertex]);
    const turn = Math.min(
      ...(this.linesAt.get(vertex) ?? [])
        .filter((other) => other !== line)
        .map((other) => Math.PI - angleBetween(armOf(line), armOf(other))),
    );
    return turn < CORNER ? turn : undefined;
  }
}
