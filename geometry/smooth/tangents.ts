import {
  add,
  angleBetween,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../vector.js';
import { cornerPoint, nextEdge, triangleOfEdge } from '../adjacency.js';
import { fansOf, STRAIGHT_RATIO, type Features } from './features.js';
import { groupBy } from '../../common/group-by.js';

/** An edge whose cosine with a crease is below this leaves it squarely, like a cone's ruling. */
const SQUARE = 0.05;

/** An edge as seen from one of its ends. */
interface Spoke {
  edge: number;
  chord: Vector;
  /** The corner at the other end, in the same triangle. */
  farCorner: number;
}

/** The part of `vector` at right angles to the unit vector `axis`. */
export function across(vector: Vector, axis: Vector): Vector {
  return subtract(vector, scale(axis, dot(vector, axis)));
}

/** The image in the plane that bisects `chord`, which maps one end of an arc to the other. */
export function mirror(vector: Vector, chord: Vector): Vector {
  return subtract(vector, scale(chord, (2 * dot(vector, chord)) / dot(chord, chord)));
}

/** The directions in which the smooth surface leaves each vertex. */
export class Tangents {
  private readonly fanOf: Uint32Array;
  private readonly fans: Map<number, number[]>;
  /** Per fan. A corner or a tip has none. */
  private readonly normals = new Map<number, Vector>();
  /** Per fan beside a crease that runs on through the vertex. */
  private readonly creaseTangents = new Map<number, Vector>();
  /** The fans that come to a point, like a cone's. */
  private readonly tips = new Set<number>();

  constructor(private readonly features: Features) {
    const { mesh, creases } = features;
    this.fanOf = fansOf(features, (edge) => creases[edge] === 1);
    this.fans = groupBy(this.fanOf.keys(), (corner) => this.fanOf[corner]);
    const creaseCounts = new Uint32Array(mesh.vertices.length / 3);
    creases.forEach((crease, edge) => (creaseCounts[mesh.triangles[edge]] += crease));

    for (const [fan, corners] of this.fans) {
      const count = creaseCounts[mesh.triangles[fan]];
      const normal = this.flatNormal(corners) ?? (count < 2 && this.innerNormal(corners));
      if (normal) this.normals.set(fan, normal);
      else if (count === 0) this.tips.add(fan);
      const tangent = count === 2 && this.creaseTangent(corners);
      if (tangent) this.creaseTangents.set(fan, tangent);
    }
    const beside = [...this.creaseTangents]
      .filter(([fan]) => !this.normals.has(fan))
      .map(([fan, tangent]) => [fan, this.normalBesideCrease(fan, tangent)] as const);
    for (const [fan, normal] of beside) this.normals.set(fan, normal);
  }

  /** The unit tangent of `edge` at its end `corner`, along `chord`; none at a corner or a tip. */
  along(edge: number, corner: number, chord: Vector): Vector | undefined {
    const fan = this.fanOf[corner];
    if (this.features.creases[edge]) {
      const tangent = this.creaseTangents.get(fan);
      return tangent && scale(tangent, Math.sign(dot(tangent, chord)));
    }
    const normal = this.normals.get(fan);
    return normal && normalize(across(chord, normal));
  }

  isTip(corner: number): boolean {
    return this.tips.has(this.fanOf[corner]);
  }

  /** The two edges of a triangle at its corner, counter-clockwise. */
  private spokes(corner: number): [Spoke, Spoke] {
    const { mesh } = this.features;
    const spoke = (edge: number, farCorner: number): Spoke => ({
      edge,
      farCorner,
      chord: subtract(cornerPoint(mesh, farCorner), cornerPoint(mesh, corner)),
    });
    const previous = nextEdge(nextEdge(corner));
    return [spoke(corner, nextEdge(corner)), spoke(previous, previous)];
  }

  private flatNormal(corners: number[]): Vector | undefined {
    const { flat, normals } = this.features;
    const triangle = corners.map(triangleOfEdge).find((each) => flat[each]);
    return triangle === undefined ? undefined : normals[triangle];
  }

  /** Max's weights, Σ a × b / (|a|² |b|²), are exact when a whole fan lies on a sphere. */
  private weightedNormal(corners: number[]): Vector {
    let total: Vector = [0, 0, 0];
    for (const corner of corners) {
      const [a, b] = this.spokes(corner).map(({ chord }) => scale(chord, 1 / dot(chord, chord)));
      total = add(total, cross(a, b));
    }
    return normalize(total);
  }

  private innerNormal(corners: number[]): Vector | undefined {
    const { normals, bends, creaseAngle } = this.features;
    let normal = this.weightedNormal(corners);
    // Where a long cylinder meets its rounded end, the end's small facets must not tilt the ruling.
    const spokes = corners.map((corner) => this.spokes(corner)[0]);
    const weight = ({ edge, chord }: Spoke): number => bends[edge] * length(chord);
    const { chord } = spokes.reduce((best, each) => (weight(each) > weight(best) ? each : best));
    const reachBehind = Math.max(...spokes.map((each) => -dot(each.chord, chord)));
    if (STRAIGHT_RATIO * reachBehind < dot(chord, chord))
      normal = normalize(across(normal, normalize(chord)));
    const gentle = (corner: number): boolean =>
      angleBetween(normal, normals[triangleOfEdge(corner)]) <= creaseAngle;
    return corners.every(gentle) ? normal : undefined;
  }

  /** The tangent of the circle through the vertex and its two neighbours on the crease. */
  private creaseTangent(corners: number[]): Vector | undefined {
    const { creases, twins, flat, creaseAngle } = this.features;
    if (!corners.some((corner) => creases[corner])) return undefined;
    const [first, second] = corners
      .flatMap((corner) => this.spokes(corner))
      .filter(({ edge }) => creases[edge]);
    const [a, b] = [first.chord, scale(second.chord, -1)];
    if (angleBetween(a, b) > creaseAngle) return undefined;
    let tangent = add(scale(a, 1 / dot(a, a)), scale(b, 1 / dot(b, b)));
    if (length(a) > STRAIGHT_RATIO * length(b)) tangent = a;
    if (length(b) > STRAIGHT_RATIO * length(a)) tangent = b;
    // Between two flat faces an edge is straight, and the crease must run into it smoothly.
    for (const { edge, chord } of [first, second]) {
      if (flat[triangleOfEdge(edge)] && flat[triangleOfEdge(twins[edge])]) tangent = chord;
    }
    return normalize(tangent);
  }

  /** Half a fan is biased, so the edge that leaves the crease most squarely sets the slope. */
  private normalBesideCrease(fan: number, tangent: Vector): Vector {
    const corners = this.fans.get(fan) ?? [];
    const slant = ({ chord }: Spoke): number => Math.abs(dot(normalize(chord), tangent));
    const spoke = corners
      .map((corner) => this.spokes(corner)[0])
      .filter(({ edge }) => !this.features.creases[edge])
      .sort((a, b) => slant(a) - slant(b))
      .at(0);
    let normal = this.weightedNormal(corners);
    const farNormal = spoke && this.normals.get(this.fanOf[spoke.farCorner]);
    if (farNormal) normal = mirror(farNormal, spoke.chord);
    else if (spoke && slant(spoke) < SQUARE)
      normal = across(normal, normalize(across(spoke.chord, tangent)));
    return normalize(across(normal, tangent));
  }
}
