// The rows that tie the viscous flux of a wall to the Laplacian of its pressure along the surface.
// Patches are discontinuous, so that is the symmetric interior-penalty form, which only ever dissipates:
//     K(f, p) = ∫ ∇f·∇p − Σ_sides ∫ ({∂f}[p] + {∂p}[f] − η [f][p])
import { joined, modulus } from '../../common/complex.js';
import {
  interpolate,
  interpolationWeights,
  type InterpolationWeights,
} from '../../geometry/curved-triangle.js';
import { placeOnEdge, type Place } from '../../geometry/geometry-nodes.js';
import { gaussLegendre, sum } from '../../geometry/measure.js';
import { cross, dot, length, normalize, type Vector } from '../../geometry/vector.js';
import type { LocalBlocks } from '../../native/addon.js';
import { chosenPatches, copyCount } from '../layout/copies.js';
import { sharedCopy } from '../shared-arrays.js';
import { lagrangeSlopes, lagrangeWeights } from '../surface/node-interpolation.js';
import { alongSide, PatchSides } from '../surface/patch-sides.js';
import { firstNodes, nodesAtOrder, type Patches } from '../surface/patches.js';
import { coefficientsAt } from './coefficients.js';
import { frontOf, type SystemDefinition } from './system-definition.js';
import type { UnknownMap } from './unknowns.js';

/** Over the least η that keeps the form positive for one side. A triangle has three. */
const PENALTY = 4;
/** Of a side. A shorter overlap is two sides that meet at their ends. */
const SHORTEST_OVERLAP = 1e-4;

/** On one part of a mirrored body. */
export interface ViscousRows {
  even: LocalBlocks;
  /** By mirror: what a field that is odd in it adds, since it is 0 there. */
  odd: LocalBlocks[];
}

/** `weights` are those of the nodes. Undefined where no wall has losses. */
export function viscousRows(
  definition: SystemDefinition,
  { faces }: UnknownMap,
  weights: Float64Array,
): ViscousRows | undefined {
  const { patches, arrangement } = definition;
  const { zones, mirrors } = arrangement;
  const count = patches.orders.length / copyCount(arrangement);
  const seconds = [...patches.regions.subarray(0, count).keys()].filter((patch) => {
    const { isSecond, back } = zones[patches.regions[patch]];
    return isSecond && back === undefined;
  });
  if (seconds.length === 0) return undefined;
  const firsts = firstNodes(patches.orders);
  const weightsOf = (wall: number): Float64Array =>
    weights.subarray(firsts[seconds[wall]], firsts[seconds[wall] + 1]);
  const walls = chosenPatches(patches, seconds);
  const form = new Stiffness(
    walls,
    seconds.map((_, wall) => sum(weightsOf(wall))),
  );
  const sides = new PatchSides(walls);
  const frontAt = (side: number): number => zones[walls.regions[Math.floor(side / 3)]].front;

  /** The rows say that σ − ℓ|β| Δ_T p = 0, with Δ_T = −K over the weights, and all is scaled by √weight. */
  const packed = (blocks: Map<number, Float64Array>): LocalBlocks => {
    const [rows, columns]: number[][] = [[], []];
    for (const [key, values] of blocks) {
      const [row, column] = [Math.floor(key / seconds.length), key % seconds.length];
      const { coefficients, layers } = frontOf(definition, seconds[row]);
      const scale =
        (layers?.viscous ?? 0) / Math.SQRT2 / modulus(coefficientsAt(coefficients, seconds[row]).c);
      const [own, other] = [weightsOf(row), weightsOf(column)];
      for (let j = 0, at = 0; j < other.length; j++)
        for (let i = 0; i < own.length; i++) values[at++] *= scale / Math.sqrt(own[i] * other[j]);
      rows.push(seconds[row]);
      columns.push(faces[seconds[column]]);
    }
    return {
      rows: sharedCopy(Uint32Array, rows),
      columns: sharedCopy(Uint32Array, columns),
      values: sharedCopy(Float64Array, joined([...blocks.values()])),
    };
  };

  seconds.forEach((_, wall) => form.addInside(wall));
  for (let side = 0; side < 3 * seconds.length; side++)
    for (const overlap of overlapsOf(sides, side, (other) => frontAt(other) === frontAt(side)))
      form.addBetween([{ side, from: overlap.own[0], to: overlap.own[1] }, overlap.other]);
  const even = packed(form.take());
  const odd = mirrors.map((axis) => {
    for (let side = 0; side < 3 * seconds.length; side++)
      if (sides.planeOf(side, [{ axis, offset: 0 }])) form.addBetween([{ side, from: 0, to: 1 }]);
    return packed(form.take());
  });
  return { even, odd };
}

/** A piece of a side, by the shares of the way along it. */
interface Stretch {
  side: number;
  from: number;
  to: number;
}

/** Where the sides with higher numbers run along this one. */
function overlapsOf(
  sides: PatchSides,
  side: number,
  mayMeet: (other: number) => boolean,
): { own: [number, number]; other: Stretch }[] {
  const own = sides.middles[side];
  const isOpposed = (other: number, most: number): boolean =>
    mayMeet(other) && dot(sides.middles[other].tangent, own.tangent) < most;
  const twin = sides
    .near(side)
    .find(
      (other) =>
        isOpposed(other, -0.99) &&
        sides.coincide(side, sides.starts[side].point, other, sides.ends[other]) &&
        sides.coincide(side, sides.ends[side], other, sides.starts[other].point),
    );
  if (twin !== undefined)
    return twin > side ? [{ own: [0, 1], other: { side: twin, from: 1, to: 0 } }] : [];
  return sides.near(side, 0.5).flatMap((other) => {
    if (other < side || !isOpposed(other, -0.7)) return [];
    const [first, last] = [sides.ends[other], sides.starts[other].point].map((end) =>
      sides.nearestOn(side, end),
    );
    if (
      (last.along - first.along) * sides.lengthOf(side) <
      SHORTEST_OVERLAP * Math.min(sides.lengthOf(side), sides.lengthOf(other))
    )
      return [];
    const [from, to] = [first, last].map(({ point }) => sides.nearestOn(other, point));
    if (
      !sides.coincide(side, first.point, other, from.point) ||
      !sides.coincide(side, last.point, other, to.point)
    )
      return [];
    return {
      own: [first.along, last.along] as [number, number],
      other: { side: other, from: from.along, to: to.along },
    };
  });
}

/** The polynomials of one order, and the geometry, at one place. */
interface Basis {
  values: Float64Array;
  slopes: [Float64Array, Float64Array];
  geometry: InterpolationWeights;
}

/** K in blocks between two patches, each with a column for each node of the second. */
class Stiffness {
  private blocks = new Map<number, Float64Array>();
  private readonly bases = new Map<string, Basis>();
  private readonly rules = new Map<number, [number, number][]>();

  constructor(
    private readonly patches: Patches,
    private readonly areas: number[],
  ) {}

  /** By the row's patch times the number of patches, plus the column's. */
  take(): Map<number, Float64Array> {
    const { blocks } = this;
    this.blocks = new Map();
    return blocks;
  }

  addInside(patch: number): void {
    const { orders, geometry } = this.patches;
    const rule = this.ruleOf(orders[patch] - Number(geometry.degree === 1 && orders[patch] > 1));
    const block = this.blockAt(patch, patch);
    for (const [u, weightU] of rule)
      for (const [share, weightV] of rule) {
        const { basis, tangentU, tangentV } = this.sample(patch, [u, share * (1 - u)]);
        const normal = cross(tangentU, tangentV);
        const first = normalize(tangentU);
        for (const direction of [first, cross(normalize(normal), first)]) {
          const slopes = slopesAlong(basis, tangentU, tangentV, direction);
          addProduct(block, slopes, slopes, weightU * weightV * (1 - u) * length(normal));
        }
      }
  }

  /** One stretch alone has the pressure 0 beyond it. Each of two counts in the means by its width, so that a thin strip costs no large penalty. */
  addBetween(stretches: Stretch[]): void {
    const patches = stretches.map(({ side }) => Math.floor(side / 3));
    const orders = patches.map((patch) => this.patches.orders[patch]);
    const blocks = patches.map((row) => patches.map((column) => this.blockAt(row, column)));
    for (const [share, weight] of this.ruleOf(Math.max(...orders))) {
      const traces = stretches.map(({ side, from, to }, at) => {
        const { basis, tangentU, tangentV } = this.sample(
          patches[at],
          placeOnEdge(side, from + share * (to - from)),
        );
        const way = alongSide(side, tangentU, tangentV);
        const outward = normalize(cross(way, cross(tangentU, tangentV)));
        // A slope on a side is at most this times its square over the patch.
        const bound =
          (Math.max(nodesAtOrder(orders[at] - 1), 1) * length(way)) / this.areas[patches[at]];
        return {
          values: basis.values,
          slopes: slopesAlong(basis, tangentU, tangentV, outward),
          bound,
          span: length(way) * Math.abs(to - from),
        };
      });
      const harmonic = 1 / sum(traces.map(({ bound }) => 1 / bound));
      const size = weight * traces[0].span;
      traces.forEach((row, i) =>
        traces.forEach((column, j) => {
          const signed = i === j ? size : -size;
          addProduct(blocks[i][j], row.slopes, column.values, (-signed * harmonic) / row.bound);
          addProduct(blocks[i][j], row.values, column.slopes, (-signed * harmonic) / column.bound);
          addProduct(blocks[i][j], row.values, column.values, signed * PENALTY * harmonic);
        }),
      );
    }
  }

  private sample(
    patch: number,
    place: Place,
  ): { basis: Basis; tangentU: Vector; tangentV: Vector } {
    const { orders, geometry } = this.patches;
    const key = `${orders[patch]} ${Math.round(1e9 * place[0])} ${Math.round(1e9 * place[1])}`;
    const basis = this.bases.get(key) ?? {
      values: lagrangeWeights(orders[patch], [place])[0],
      slopes: lagrangeSlopes(orders[patch], place),
      geometry: interpolationWeights(geometry.degree, ...place),
    };
    this.bases.set(key, basis);
    return { basis, ...interpolate(geometry.points, patch, basis.geometry) };
  }

  private ruleOf(count: number): [number, number][] {
    const rule = this.rules.get(count) ?? gaussLegendre(count);
    this.rules.set(count, rule);
    return rule;
  }

  private blockAt(row: number, column: number): Float64Array {
    const { orders } = this.patches;
    const key = row * orders.length + column;
    const block =
      this.blocks.get(key) ??
      new Float64Array(nodesAtOrder(orders[row]) * nodesAtOrder(orders[column]));
    this.blocks.set(key, block);
    return block;
  }
}

/** The derivative of each polynomial along a unit vector in the surface. */
function slopesAlong(
  { slopes }: Basis,
  tangentU: Vector,
  tangentV: Vector,
  direction: Vector,
): Float64Array {
  const normal = cross(tangentU, tangentV);
  const u = dot(cross(direction, tangentV), normal) / dot(normal, normal);
  const v = dot(cross(tangentU, direction), normal) / dot(normal, normal);
  const along = new Float64Array(slopes[0].length);
  for (let node = 0; node < along.length; node++)
    along[node] = u * slopes[0][node] + v * slopes[1][node];
  return along;
}

/** block += factor × rows columnsᵀ */
function addProduct(
  block: Float64Array,
  rows: Float64Array,
  columns: Float64Array,
  factor: number,
): void {
  for (let column = 0, at = 0; column < columns.length; column++) {
    const share = factor * columns[column];
    for (let row = 0; row < rows.length; row++) block[at++] += share * rows[row];
  }
}
