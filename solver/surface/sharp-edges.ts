// The field is singular at a convex edge, like r^ν with ν = π / (the fluid's angle there).
import { nextEdge, triangleOfEdge, twinEdges } from '../../geometry/adjacency.js';
import { measureTriangles, sum, sumByGroup } from '../../geometry/measure.js';
import type { Mesh } from '../../geometry/mesh.js';
import { angleBetween, cross, distance, length, pointAt, subtract } from '../../geometry/vector.js';
import type { Clearance } from './clearance.js';
import { cornerBetween, edgeUnder, type Draft } from './draft.js';
import { convexTurns } from './shape-demands.js';
import type { Piece } from './subdivide.js';
import { edgeNormals } from '../../geometry/curved-triangle.js';
import type { Arrangement, Zone } from '../layout/arrangement.js';
import { turnAtSheets } from './sheet-edges.js';

/** Gentler edges are those between the facets of a smooth surface. */
export const SHARP_TURN = (30 * Math.PI) / 180;
/** The strip along an edge gets this share of its patch's height. */
const STRIP_SHARE = 0.2;
const MOST_GRADINGS = 3;
/** Fitted to cubes, cylinders and plates, soft and rigid. */
const ERROR_SCALE = 0.9;

export class SharpEdges {
  private readonly turns: Float64Array;
  /** Per edge, the length in metres that its patches are judged against. */
  private readonly sizes: Float64Array;

  constructor(
    mesh: Mesh,
    isSoft: boolean[],
    isSheetEdge: boolean[],
    arrangement: Arrangement,
    area: number,
    private readonly clearance: () => Clearance,
  ) {
    const { zones, walls } = arrangement;
    this.turns = convexTurns(mesh);
    turnAtSheets(this.turns, mesh, arrangement);
    this.sizes = this.turns.map(() => Math.sqrt(area));
    const twins = twinEdges(mesh.triangles);
    const zoneAt = (edge: number): Zone => zones[mesh.regions[triangleOfEdge(edge)]];
    const isMouth = (edge: number): boolean => zoneAt(edge).region < 0;
    const mouthArea = zones.some(({ region }) => region < 0)
      ? sum(measureTriangles(mesh).areas.filter((_, face) => isMouth(3 * face)))
      : 0;
    const normals = walls.length > 0 ? edgeNormals(mesh) : new Float64Array();
    twins.forEach((twin, edge) => {
      const [from, to] = [edge, nextEdge(edge)].map((corner) => mesh.triangles[corner]);
      const isOnWall = walls.some(
        ({ axis, offset }) =>
          mesh.vertices[3 * from + axis] === offset && mesh.vertices[3 * to + axis] === offset,
      );
      if (twin < 0 || !isOnWall || isMouth(edge) === isMouth(twin)) return;
      // The wall of a recess turns into the baffle, whose normal is opposite to the mouth's.
      this.turns[edge] = Math.PI - angleBetween(pointAt(normals, edge), pointAt(normals, twin));
      this.sizes[edge] = Math.sqrt(mouthArea);
    });
    const regionAt = (edge: number): number => mesh.regions[triangleOfEdge(edge)];
    const isBorder = (twin: number, edge: number): boolean =>
      twin >= 0 && !isMouth(edge) && !isMouth(twin) && zoneAt(edge).region !== zoneAt(twin).region;
    if (!twins.some(isBorder)) return;
    const areas = sumByGroup(measureTriangles(mesh).areas, mesh.regions, isSoft.length);
    twins.forEach((twin, edge) => {
      if (!isBorder(twin, edge)) return;
      const [own, other] = [regionAt(edge), regionAt(twin)];
      // However small a region is, it may be the driver, or scatter more than all the rest.
      // The edge of a thin sheet is no such region.
      if (!isSheetEdge[own] && !isSheetEdge[other])
        this.sizes[edge] = Math.sqrt(Math.min(areas[own], areas[other]));
      if (isSoft[own] === isSoft[other]) return;
      // Where soft meets hard, the field is as singular as at a knife edge.
      this.turns[edge] = Math.PI;
      this.sizes[edge] = Math.sqrt(areas[isSoft[own] ? own : other]);
    });
  }

  /** Lays thin strips along the edges that cause most of the error, until it is under `target`. */
  grade(drafts: Draft[], target: number): Draft[] {
    for (let grading = 0; grading < MOST_GRADINGS; grading++) {
      const errors = drafts.map((draft) => this.sideErrors(draft));
      const ranked = errors
        .flat()
        .filter((error) => error > 0)
        .sort((a, b) => b - a);
      let left = ranked.reduce((a, b) => a + b, 0);
      if (left <= target) break;
      const least = ranked.find((error) => (left -= 0.8 * error) <= target) ?? 0;
      // Sides that are alike by symmetry are treated alike.
      drafts = drafts.flatMap((draft, index) =>
        withStrips(
          draft,
          errors[index].map((error) => error > 0.99 * least),
        ),
      );
    }
    return drafts;
  }

  private sideErrors(draft: Draft): number[] {
    return [0, 1, 2].map((side) => {
      const edge = edgeUnder(draft, side);
      if (edge === undefined || this.turns[edge] < SHARP_TURN) return 0;
      const [from, to, apex] = rotated(draft.piece, side).map(({ point }) => point);
      const size = this.sizes[edge];
      const span = distance(from, to);
      // The nodes of order p crowd toward a side like 1/p².
      const gap =
        length(cross(subtract(to, from), subtract(apex, from))) / span / draft.order ** 1.5;
      // The rim of a plate thinner than that is a knife edge.
      const isThin = this.clearance().at(draft, [1 / 3, 1 / 3, 1 / 3], 'body', gap) < gap;
      const exponent = isThin ? 0.5 : Math.PI / (Math.PI + this.turns[edge]);
      return ERROR_SCALE * (span / size) * (1 - exponent) ** 2 * (gap / size) ** (2 * exponent);
    });
  }
}

function rotated(piece: Piece, side: number): Piece {
  return [piece[side], piece[(side + 1) % 3], piece[(side + 2) % 3]];
}

/** Cuts a strip of two patches along each chosen side, and leaves a similar triangle. */
export function withStrips(draft: Draft, isChosen: boolean[]): Draft[] {
  const pieces: Piece[] = [];
  let rest = draft.piece;
  for (const side of [0, 1, 2].filter((each) => isChosen[each])) {
    const [from, to, apex] = rotated(rest, side);
    const [nearFrom, nearTo] = [
      cornerBetween(from, apex, STRIP_SHARE),
      cornerBetween(to, apex, STRIP_SHARE),
    ];
    pieces.push([from, to, nearTo], [from, nearTo, nearFrom]);
    rest = rotated([nearFrom, nearTo, apex], (3 - side) % 3);
  }
  return [...pieces, rest].map((piece) => ({ ...draft, piece }));
}
