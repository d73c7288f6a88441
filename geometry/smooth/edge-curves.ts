import { add, between, dot, length, scale, subtract, type Vector } from '../vector.js';
import { cornerPoint, cornerPoints, nextEdge, triangleOfEdge } from '../adjacency.js';
import { controlNet, leastStretch, type ControlNet } from './cubic-patch.js';
import type { Features } from './features.js';
import { across, mirror, Tangents } from './tangents.js';

/** The share of its bow that an edge keeps, each time that a patch beside it would fold. */
const RELAXATION = [1, 0.9, 0.7, 0.4, 0];
/** No part of a patch may be squeezed to less than this share of its area. */
const LEAST_STRETCH = 0.05;

/** A cubic for each edge, shared by the triangles on its two sides. */
export class EdgeCurves {
  /** Per leading edge, how far its two inner control points lie from the thirds of its chord. */
  private readonly bows = new Map<number, Vector[]>();
  /** Index into `RELAXATION`, per leading edge. */
  private readonly relaxed: Uint8Array;
  private readonly tangents: Tangents;

  constructor(private readonly features: Features) {
    this.tangents = new Tangents(features);
    this.relaxed = new Uint8Array(features.twins.length);
    features.bends.forEach((bend, edge) => {
      if (bend < Infinity && this.leader(edge) === edge) this.fit(edge);
    });
    this.unfold();
  }

  /** How many edges were straightened, wholly or in part, to keep a patch from folding. */
  get relaxedCount(): number {
    return this.relaxed.filter((step) => step > 0).length;
  }

  /** The lower-numbered of an edge and its twin. */
  leader(edge: number): number {
    const { bends, twins } = this.features;
    return bends[edge] < Infinity ? Math.min(edge, twins[edge]) : edge;
  }

  net(triangle: number): ControlNet {
    const edges = [0, 1, 2].map((side) => 3 * triangle + side);
    const corners = cornerPoints(this.features.mesh, triangle);
    const handles = edges.map((edge, side) => {
      const leader = this.leader(edge);
      const bow = this.bows.get(leader);
      return [0, 1].map((end) => {
        const third = between(corners[side], corners[(side + 1) % 3], (end + 1) / 3);
        const share = RELAXATION[this.relaxed[leader]];
        return bow ? add(third, scale(bow[leader === edge ? end : 1 - end], share)) : third;
      });
    });
    return controlNet(
      corners,
      handles,
      edges.findIndex((corner) => this.tangents.isTip(corner)),
    );
  }

  private fit(edge: number): void {
    const { mesh, twins, flat, normals } = this.features;
    const flatSides = [edge, twins[edge]].map(triangleOfEdge).filter((side) => flat[side]);
    if (flatSides.length === 2) return;
    const chord = subtract(cornerPoint(mesh, nextEdge(edge)), cornerPoint(mesh, edge));
    const back = scale(chord, -1);
    const [atStart, atEnd] = [
      this.tangents.along(edge, edge, chord),
      this.tangents.along(edge, nextEdge(edge), back),
    ];
    const start = atStart ?? (atEnd && mirror(atEnd, chord));
    if (!start) return;
    const bow = [bowAt(start, chord), bowAt(atEnd ?? mirror(start, chord), back)].map((each) =>
      flatSides.length > 0 ? across(each, normals[flatSides[0]]) : each,
    );
    if (bow.flat().every(Number.isFinite)) this.bows.set(edge, bow);
  }

  private unfold(): void {
    const { twins, areas } = this.features;
    let suspects = new Set(areas.keys());
    while (suspects.size > 0) {
      const folded = [...suspects].filter((each) => leastStretch(this.net(each)) < LEAST_STRETCH);
      const edges = folded.flatMap((each) => [0, 1, 2].map((side) => this.leader(3 * each + side)));
      suspects = new Set();
      for (const edge of new Set(edges)) {
        if (!this.bows.has(edge) || RELAXATION[this.relaxed[edge]] === 0) continue;
        this.relaxed[edge]++;
        suspects.add(triangleOfEdge(edge)).add(triangleOfEdge(twins[edge]));
      }
    }
  }
}

/** A handle of chord / (3 cos²(α/2)), at α to the chord, puts the cubic's middle on the circle. */
function bowAt(tangent: Vector, chord: Vector): Vector {
  const cosine = dot(tangent, chord) / length(chord);
  return subtract(scale(tangent, (2 * length(chord)) / (3 * (1 + cosine))), scale(chord, 1 / 3));
}
