import { between, distance, pointAt, type Vector } from '../vector.js';
import { facetPoint } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { nearestOnTriangle } from '../nearest-point.js';
import { RayCaster } from '../ray-caster.js';
import { gather } from '../edit-mesh.js';

export interface Deviation {
  metres: number;
  location?: Vector;
  /** Vertices of the fine mesh: the worst one for each coarse triangle that is beyond the limit. */
  strays: number[];
}

/** Samples along a coarse edge, per edge of the fine mesh beneath it. */
const EDGE_SAMPLES = 3;
const MOST_DIVISIONS = 256;

/** The triangles of one region. */
class Sheet {
  readonly corners: Float64Array;
  private readonly caster: RayCaster;
  private lastFacet = 0;

  constructor(
    vertices: Float64Array,
    readonly triangles: number[],
  ) {
    this.corners = gather(vertices, triangles, 3);
    this.caster = new RayCaster(this.corners);
  }

  /** The nearest facet, or any that is within `enough`, which spares most searches. */
  near(from: Vector, enough: number): { facet: number; distance: number } {
    const [a, b, c] = this.cornersOf(this.lastFacet);
    const gap = distance(from, nearestOnTriangle(from, a, b, c));
    if (gap <= enough) return { facet: this.lastFacet, distance: gap };
    const nearest = this.caster.nearest(from);
    this.lastFacet = nearest.facet;
    return nearest;
  }

  cornersOf(facet: number): Vector[] {
    return [0, 1, 2].map((corner) => pointAt(this.corners, 3 * facet + corner));
  }

  perimeter(facet: number): number {
    const [a, b, c] = this.cornersOf(facet);
    return distance(a, b) + distance(b, c) + distance(c, a);
  }

  /** Faceted surfaces differ most at a vertex or where edges cross, so edges get more samples. */
  *samples(facet: number, divisions: number): Generator<Vector> {
    const corners = this.cornersOf(facet);
    const steps = EDGE_SAMPLES * divisions;
    for (let side = 0; side < 3; side++) {
      const end = (side + 1) % 3;
      for (let step = 1; step < steps; step++)
        yield between(corners[side], corners[end], step / steps);
    }
    for (let row = 1; row < divisions; row++) {
      for (let column = 1; column + row < divisions; column++)
        yield facetPoint(this.corners, facet, column / divisions, row / divisions);
    }
  }
}

/**
 * Measures how far coarser copies of a flat mesh lie from it, both ways. Each region is compared
 * with itself, so a border that slides along the surface counts too.
 */
export class DeviationGauge {
  private readonly sheets: Sheet[];

  constructor(private readonly fine: Mesh) {
    this.sheets = sheetsOf(fine);
  }

  /** `coarse` has the vertices and region numbers of the fine mesh. */
  measure(coarse: Mesh, limit: number): Deviation {
    const { vertices } = this.fine;
    const result: Deviation = { metres: 0, strays: [] };
    const used = new Set(coarse.triangles);
    sheetsOf(coarse).forEach((sheet, region) => {
      const fine = this.sheets[region];
      if (sheet.triangles.length === 0) {
        result.metres = Infinity;
        result.strays.push(...fine.triangles.slice(0, 3));
        return;
      }
      const worst = new Map<number, { gap: number; vertex: number }>();
      const note = (gap: number, location: Vector, facet: number, suspects: number[]): void => {
        if (gap > result.metres) [result.metres, result.location] = [gap, location];
        if (gap <= (worst.get(facet)?.gap ?? limit)) return;
        worst.set(facet, { gap, vertex: suspects.find((each) => !used.has(each)) ?? suspects[0] });
      };
      for (const vertex of new Set(fine.triangles)) {
        const point = pointAt(vertices, vertex);
        const { distance: gap, facet } = sheet.near(point, Math.min(result.metres, limit));
        note(gap, point, facet, [vertex]);
      }
      for (let facet = 0; facet < sheet.triangles.length / 3; facet++) {
        if (worst.has(facet)) continue;
        const beneath = fine.near(facetPoint(sheet.corners, facet, 1 / 3, 1 / 3), 0).facet;
        const ratio = sheet.perimeter(facet) / fine.perimeter(beneath);
        for (const point of sheet.samples(facet, Math.min(Math.ceil(ratio) + 1, MOST_DIVISIONS))) {
          const { distance: gap, facet: near } = fine.near(point, Math.min(result.metres, limit));
          note(gap, point, facet, fine.triangles.slice(3 * near, 3 * near + 3));
          if (gap > limit) break;
        }
      }
      for (const { vertex } of worst.values()) result.strays.push(vertex);
    });
    return result;
  }
}

function sheetsOf({ vertices, triangles, regions, regionNames }: Mesh): Sheet[] {
  const members = regionNames.map((): number[] => []);
  triangles.forEach((vertex, corner) => members[regions[Math.floor(corner / 3)]].push(vertex));
  return members.map((each) => new Sheet(vertices, each));
}
