// Burton and Miller's α: how much of its normal derivative is added to each row.
import { polar, type Complex } from '../../common/complex.js';
import { sum, sumByGroup } from '../../geometry/measure.js';
import { dot, pointAt, subtract } from '../../geometry/vector.js';
import { wallsIn } from '../layout/arrangement.js';
import { copyCount } from '../layout/copies.js';
import { nodesAtOrder, patchOfNodes } from '../surface/patches.js';
import type { Physics } from './formulation.js';

/** |α| over the node spacing, by order: less lets resonances in, and more the error of H. */
const COUPLING_PER_SPACING = [1, 0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3];
/** α turns from real to imaginary as k times the radius of the ball of equal volume goes over these. */
const TURNING_SIZES = [1.2, 2];
/** A real α only has to keep the two faces of a thin plate apart. */
const REAL_COUPLING_PER_SPACING = 0.1;
/** On the check's patches the error of H at the kinks outweighs what a resonance lets in. */
const FINER_COUPLING_PER_SPACING = 0.1;

export class Couplings {
  /** The median distance between nodes, in metres. */
  readonly spacing: number;
  readonly area: number;
  private readonly phases: number[];
  private readonly lengths: Float64Array;
  private readonly spacings: Float64Array;

  /**
   * α multiplies the discretization error of H, so it follows the node spacing instead of 1/k. It
   * moves in steps of 4, because rows whose α differ are independent and raise the ranks.
   */
  constructor(private readonly physics: Physics) {
    const { patches, nodes, fillings, arrangement } = physics;
    const { orders } = patches;
    this.area = sum(nodes.weights);
    this.phases = fillings.map((_, domain) => phaseIn(physics, domain));
    const areas = sumByGroup(nodes.weights, patchOfNodes(orders), orders.length).subarray(
      0,
      orders.length / copyCount(arrangement),
    );
    const spacings = areas.map((area, patch) => Math.sqrt(area / nodesAtOrder(orders[patch])));
    this.spacings = spacings;
    const wanted = spacings.map((spacing, patch) => {
      const share = this.phaseAt(patch) / (Math.PI / 2);
      return (
        spacing *
        (share * COUPLING_PER_SPACING[orders[patch] - 1] + (1 - share) * REAL_COUPLING_PER_SPACING)
      );
    });
    const median = wanted.toSorted()[wanted.length >> 1];
    this.spacing = spacings.toSorted()[wanted.length >> 1];
    this.lengths = wanted.map((length, patch) =>
      Math.min(
        median * 4 ** Math.round(Math.log2(length / median) / 2),
        1 / fillings[this.domainAt(patch)].wavenumber.re,
      ),
    );
  }

  lengthAt(patch: number): number {
    return this.lengths[patch % this.lengths.length];
  }

  /** For a piece of a patch whose |α| is `factored`. It does not depend on how other patches were refined. */
  finerLengthAt(piece: number, factored: number): number {
    const wanted = FINER_COUPLING_PER_SPACING * this.spacings[piece % this.spacings.length];
    return factored * 4 ** Math.min(Math.round(Math.log2(wanted / factored) / 2), 0);
  }

  /** Behind an outer wall there is nothing to resonate, and an imaginary α would only add a false damping. */
  phaseAt(patch: number): number {
    return this.physics.arrangement.zones[this.physics.patches.regions[patch]].encloses
      ? 0
      : this.phases[this.domainAt(patch)];
  }

  /** b = −α along the normal that points into the fluid, which is on this `side`. */
  rowSlope(patch: number, side: number, length = this.lengthAt(patch)): Complex {
    return polar(-side * length, side > 0 ? this.phaseAt(patch) : 0);
  }

  private domainAt(patch: number): number {
    const { arrangement, patches } = this.physics;
    return arrangement.spaces[arrangement.zones[patches.regions[patch]].front];
  }
}

/**
 * An imaginary α turns any static error of H into a false resistance, which at low frequency dwarfs
 * the true one. It is needed only at interior resonances, and by Faber and Krahn's inequality no
 * body has one below the first of the ball of its volume, at kR = π. A body on a plane resonates
 * together with its images.
 */
function phaseIn(
  { patches, nodes: { points, normals, weights }, fillings, arrangement }: Physics,
  domain: number,
): number {
  const walls = wallsIn(arrangement, domain);
  const origin = pointAt(points, 0);
  for (const { axis, offset } of walls) origin[axis] = offset;
  let volume = 0;
  patchOfNodes(patches.orders).forEach((patch, node) => {
    const { front, encloses, isSecond, isFree } = arrangement.zones[patches.regions[patch]];
    if (arrangement.spaces[front] === domain && !encloses && !isSecond && !isFree)
      volume +=
        (weights[node] * dot(subtract(pointAt(points, node), origin), pointAt(normals, node))) / 3;
  });
  const size =
    fillings[domain].wavenumber.re *
    Math.cbrt((3 * Math.abs(volume) * 2 ** walls.length) / (4 * Math.PI));
  const [real, imaginary] = TURNING_SIZES;
  return (Math.PI / 2) * Math.min(Math.max((size - real) / (imaginary - real), 0), 1);
}
