// Burton and Miller's equation, for rigid, soft and impedance regions in any mixture.
import { polar, times, type Complex } from '../../common/complex.js';
import { sum } from '../../geometry/measure.js';
import { dot, pointAt, subtract } from '../../geometry/vector.js';
import type { ComplexArray, SurfaceNodes } from '../../native/addon.js';
import {
  coefficientsAt,
  ONE,
  packCoefficients,
  ZERO,
  type Coefficients,
} from '../equation/coefficients.js';
import { nodesAtOrder, sumByPatch, type Patches } from '../surface/patches.js';
import { layerWeight, type Formulation, type Physics } from './formulation.js';

/** |α| over the node spacing, by order: less lets resonances in, and more the error of H. */
const COUPLING_PER_SPACING = [1, 0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3];
/** α turns from real to imaginary as k times the radius of the ball of equal volume goes over these. */
const TURNING_SIZES = [1.2, 2];
/** A real α only has to keep the two faces of a thin plate apart. */
const REAL_COUPLING_PER_SPACING = 0.1;
const NEARLY_ZERO_IMPEDANCE = 0.01;

export const burtonMiller: Formulation = { isDirect: true, coefficients, finerCoefficients };

/** The coefficients of every patch, from the condition of each region. */
function coefficients(
  { wavenumber, conditions }: Physics,
  { orders, regions }: Patches,
  nodes: SurfaceNodes,
): ComplexArray {
  const eta = layerWeight(wavenumber, sum(nodes.weights));
  const couplings = couplingLengths(wavenumber, orders, nodes);
  const phase = couplingPhase(wavenumber, nodes);
  return packCoefficients(orders.length, (patch) => {
    const condition = conditions[regions[patch]];
    if (condition === 'rigid') return row(polar(couplings[patch], phase), ZERO, ONE);
    if (condition === 'soft') return row(polar(1 / eta, phase), polar(eta, Math.PI - phase), ZERO);
    // q = −ikp/ζ, scaled for a diagonal of about ½. Near ζ = 0, H no longer counts and α can grow.
    const size = Math.hypot(condition.re, condition.im);
    const coupling = Math.max(couplings[patch], size < NEARLY_ZERO_IMPEDANCE ? 1 / eta : 0);
    const scale = 1 / (size + wavenumber * coupling);
    return row(
      polar(coupling, phase),
      { re: 0, im: scale * wavenumber },
      times(condition, { re: scale, im: 0 }),
    );
  });
}

/**
 * For pieces of the patches that have `coefficients`. They keep c and d, so a density means the
 * same on both, and get the α that suits their own spacing.
 */
function finerCoefficients(
  { coefficients, wavenumber }: { coefficients: ComplexArray; wavenumber: number },
  { owners, orders }: { owners: Uint32Array; orders: Uint8Array },
  nodes: SurfaceNodes,
): ComplexArray {
  const couplings = couplingLengths(wavenumber, orders, nodes);
  const phase = couplingPhase(wavenumber, nodes);
  return packCoefficients(orders.length, (piece) => {
    const own = coefficientsAt(coefficients, owners[piece]);
    const [b, c, d] = [own.b, own.c, own.d].map(({ re, im }) => Math.hypot(re, im));
    if (wavenumber * d < NEARLY_ZERO_IMPEDANCE * c) return own;
    return row(polar(Math.min(couplings[piece], b), phase), own.c, own.d);
  });
}

/**
 * ½p − Dp + Sq + α(½q − Hp + S′q) = p_incident + α ∂p_incident/∂n, where the
 * surface pressure and its normal derivative are p = d σ and q = −c σ.
 */
function row(alpha: Complex, c: Complex, d: Complex): Coefficients {
  const b = { re: -alpha.re, im: -alpha.im };
  const bc = times(b, c);
  return {
    a: { re: -1, im: 0 },
    b,
    c,
    d,
    jump: { re: (d.re + bc.re) / 2, im: (d.im + bc.im) / 2 },
  };
}

/**
 * α multiplies the discretization error of H, so it follows the node spacing instead of 1/k. It
 * moves in steps of 4, because rows whose α differ are independent and raise the ranks.
 */
function couplingLengths(
  wavenumber: number,
  orders: Uint8Array,
  nodes: SurfaceNodes,
): Float64Array {
  const share = couplingPhase(wavenumber, nodes) / (Math.PI / 2);
  const wanted = sumByPatch(orders, nodes.weights).map((area, patch) => {
    const spacing = Math.sqrt(area / nodesAtOrder(orders[patch]));
    const full = COUPLING_PER_SPACING[orders[patch] - 1];
    return spacing * (share * full + (1 - share) * REAL_COUPLING_PER_SPACING);
  });
  const median = wanted.toSorted()[wanted.length >> 1];
  return wanted.map((length) =>
    Math.min(median * 4 ** Math.round(Math.log2(length / median) / 2), 1 / wavenumber),
  );
}

/**
 * An imaginary α turns any static error of H into a false resistance, which at low frequency dwarfs
 * the true one. It is needed only at interior resonances, and by Faber and Krahn's inequality no
 * body has one below the first of the ball of its volume, at kR = π.
 */
function couplingPhase(wavenumber: number, { points, normals, weights }: SurfaceNodes): number {
  const origin = pointAt(points, 0);
  const volume = weights.reduce(
    (sum, weight, node) =>
      sum + (weight * dot(subtract(pointAt(points, node), origin), pointAt(normals, node))) / 3,
    0,
  );
  const size = wavenumber * Math.cbrt((3 * Math.abs(volume)) / (4 * Math.PI));
  const [real, imaginary] = TURNING_SIZES;
  return (Math.PI / 2) * Math.min(Math.max((size - real) / (imaginary - real), 0), 1);
}
