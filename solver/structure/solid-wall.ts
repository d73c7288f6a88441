// A solid, by Navier's boundary equation: see native/src/structure/navier_operator.hpp. Its ports are its own nodes.
import {
  addMultiple,
  complexArray,
  polar,
  quotient,
  scaled,
  asComplex,
  type Complex,
  type ComplexVector,
} from '../../common/complex.js';
import { sum } from '../../geometry/measure.js';
import {
  addon,
  borrowing,
  type ComplexArray,
  type OperatorHandle,
  type Surface,
} from '../../native/addon.js';
import { checkingPlans } from '../equation/quadrature-plan.js';
import { plainSurface } from '../equation/system.js';
import { eliminateWithin } from '../factor/eliminate-within.js';
import { solveFactors } from '../factor/factors.js';
import { thresholdsFor } from '../factor/thresholds.js';
import { equivalentRadius } from '../physics/formulation.js';
import { lagrangeWeights } from '../surface/node-interpolation.js';
import { firstNodes } from '../surface/patches.js';
import { footFinder, type Foot } from './feet.js';
import type { SolidPart } from './structure.js';
import { contactOf, type Wall } from './wall.js';
import { angularFrequency, pulsatingLayer, type Wetting } from './wetting.js';
import type { Team } from '../../native/addon.js';

const [UNKNOWNS_PER_NODE, PRESSURE] = [4, 3];
/** The smooth rule's errors mostly cancel, so it may have this many times the tolerance. */
const SMOOTH_RULE_SHARE = 3;

export interface SolidWall extends Wall {
  part: SolidPart;
  handles: [Surface, OperatorHandle];
  /** μ, and ℓ. */
  modulus: Complex;
  length: number;
}

export function solidWall(part: SolidPart, wetting: Wetting): SolidWall {
  const { patches, material } = part;
  const { density, longitudinalSpeed, shearSpeed, loss = 0 } = material;
  const surface = plainSurface(patches);
  const { weights } = addon().surfaceNodes(surface);
  const modulus = scaled({ re: 1, im: -loss }, density * shearSpeed ** 2);
  const wavenumber = angularFrequency(wetting.sound) / shearSpeed / Math.sqrt(Math.hypot(1, loss));
  const shear = polar(wavenumber, Math.atan(loss) / 2);
  const area = sum(weights);
  const length = Math.min(equivalentRadius(area), 1 / wavenumber);
  const layer = pulsatingLayer(wetting);
  const scaledLayer = quotient(scaled(layer, length), modulus);
  // A rigid motion leaves only (k ℓ)² of the terms of the equation.
  const tolerance = Math.max(wetting.tolerance * (wavenumber * length) ** 2, 1e-11);
  const handle = addon().createNavierOperator(
    surface,
    checkingPlans(SMOOTH_RULE_SHARE * tolerance, tolerance, true, false),
    Float64Array.of(
      shear.re,
      shear.im,
      shearSpeed / longitudinalSpeed,
      length,
      scaledLayer.re,
      scaledLayer.im,
    ),
  );
  try {
    const [footOf, firsts, regions] = [
      footFinder(patches),
      firstNodes(patches.orders),
      new Set(patches.regions),
    ];
    const rows = wetting.nodes
      .filter(({ region }) => regions.has(region))
      .map(({ node, point, root }) => {
        const { patch, u, v } = footOf(point);
        const [shares] = lagrangeWeights(patches.orders[patch], [[u, v]]);
        const own = shares.map(
          (share, at) => (root * share) / Math.sqrt(weights[firsts[patch] + at]),
        );
        return { node, firstPort: firsts[patch], weights: own };
      });
    const unknowns = UNKNOWNS_PER_NODE * weights.length;
    const thresholds = thresholdsFor(tolerance, { unknowns: weights.length, wavenumber, area });
    return {
      part,
      contact: contactOf(rows),
      layers: complexArray(weights.length, () => layer),
      handles: [surface, handle],
      factors: eliminateWithin({ handle, unknowns, wavenumber }, thresholds, wetting.team),
      modulus,
      length,
    };
  } catch (error) {
    for (const each of [surface, handle]) addon().release(each);
    throw error;
  }
}

/** `pushes` has a list of forces for each load. */
export function moveSolid(
  { part, handles: [surface, operator], factors, modulus, length }: SolidWall,
  team: Team,
  loads: ComplexArray,
  pushes: { foot: Foot; force: ComplexVector }[][],
): ComplexArray {
  const { normals, weights } = addon().surfaceNodes(surface);
  const [ports, size] = [weights.length, 2 * UNKNOWNS_PER_NODE * weights.length];
  const sides = new Float64Array(UNKNOWNS_PER_NODE * loads.length);
  const { re, im } = quotient({ re: length / 2, im: 0 }, modulus);
  for (let port = 0; port < loads.length / 2; port++) {
    const at = 2 * (UNKNOWNS_PER_NODE * port + PRESSURE);
    sides[at] = re * loads[2 * port] - im * loads[2 * port + 1];
    sides[at + 1] = re * loads[2 * port + 1] + im * loads[2 * port];
  }
  const firsts = firstNodes(part.patches.orders);
  pushes.forEach((own, load) =>
    own.forEach(({ foot: { patch, u, v }, force }) => {
      // The traction on one patch that does the same work on every polynomial.
      const [shares] = lagrangeWeights(part.patches.orders[patch], [[u, v]]);
      const traction = complexArray(3 * shares.length, (at) => {
        const node = Math.floor(at / 3);
        return scaled(asComplex(force[at % 3]), shares[node] / weights[firsts[patch] + node]);
      });
      const share = quotient({ re: 1, im: 0 }, modulus);
      addMultiple(
        sides.subarray(size * load, size * (load + 1)),
        share,
        addon().tractionLoad(operator, patch, traction),
      );
    }),
  );
  const solved = borrowing(addon().createVectors(sides, sides.length / size), (vectors) => {
    if (factors) solveFactors(factors, team, vectors);
    return addon().readVectors(vectors);
  });
  return loads.map((_, at) => {
    const [first, normal] = [2 * UNKNOWNS_PER_NODE * (at >> 1) + (at & 1), 3 * ((at >> 1) % ports)];
    return (
      solved[first] * normals[normal] +
      solved[first + 2] * normals[normal + 1] +
      solved[first + 4] * normals[normal + 2]
    );
  });
}
