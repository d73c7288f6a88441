import type { ComplexArray, SurfaceNodes } from '../../native/addon.js';
import { polar, times, type Complex } from '../../common/complex.js';
import { sum } from '../../geometry/measure.js';
import { nodesAtOrder, sumByPatch, type Patches } from '../surface/patches.js';
import { dot, pointAt, subtract } from '../../geometry/vector.js';
import type { Condition } from './conditions.js';

/**
 * A patch's share of the kernel (a + b ∂/∂n_x)(c + d ∂/∂n_y) G. The scattered pressure is
 * (c S + d D) σ, and the right-hand side is −(a + b ∂/∂n) of the incident pressure.
 */
export interface Coefficients {
  a: Complex;
  b: Complex;
  c: Complex;
  d: Complex;
  /** The limit terms on the diagonal. */
  jump: Complex;
}

const FIELDS = ['a', 'b', 'c', 'd', 'jump'] as const;
export const NUMBERS_PER_PATCH = 2 * FIELDS.length;

/** |α| over the node spacing, by order: less lets resonances in, and more the error of H. */
const COUPLING_PER_SPACING = [1, 0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3];
/** α turns from real to imaginary as k times the radius of the ball of equal volume goes over these. */
const TURNING_SIZES = [1.2, 2];
/** A real α only has to keep the two faces of a thin plate apart. */
const REAL_COUPLING_PER_SPACING = 0.1;
const NEARLY_ZERO_IMPEDANCE = 0.01;

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

/** The coefficients of every patch, from the condition of each region. */
export function formulate(
  wavenumber: number,
  conditions: Condition[],
  { orders, regions }: Patches,
  nodes: SurfaceNodes,
): ComplexArray {
  // With η = k alone the equation would degenerate as k → 0.
  const eta = Math.max(wavenumber, 1 / equivalentRadius(sum(nodes.weights)));
  if (conditions.every((condition) => condition === 'soft')) {
    return packCoefficients(orders.length, () => combinedField(eta));
  }
  const couplings = couplingLengths(wavenumber, orders, nodes);
  const phase = couplingPhase(wavenumber, nodes);
  return packCoefficients(orders.length, (patch) => {
    const condition = conditions[regions[patch]];
    if (condition === 'rigid') return burtonMiller(polar(couplings[patch], phase), ZERO, ONE);
    if (condition === 'soft')
      return burtonMiller(polar(1 / eta, phase), polar(eta, Math.PI - phase), ZERO);
    // q = −ikp/ζ, scaled for a diagonal of about ½. Near ζ = 0, H no longer counts and α can grow.
    const size = Math.hypot(condition.re, condition.im);
    const coupling = Math.max(couplings[patch], size < NEARLY_ZERO_IMPEDANCE ? 1 / eta : 0);
    const scale = 1 / (size + wavenumber * coupling);
    return burtonMiller(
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
export function finerCoefficients(
  { coefficients, wavenumber }: { coefficients: ComplexArray; wavenumber: number },
  { owners, orders }: { owners: Uint32Array; orders: Uint8Array },
  nodes: SurfaceNodes,
): ComplexArray {
  const couplings = couplingLengths(wavenumber, orders, nodes);
  const phase = couplingPhase(wavenumber, nodes);
  return packCoefficients(orders.length, (piece) => {
    const own = coefficientsAt(coefficients, owners[piece]);
    const [b, c, d] = [own.b, own.c, own.d].map(({ re, im }) => Math.hypot(re, im));
    const isBurtonMiller = own.a.re < 0;
    if (!isBurtonMiller || wavenumber * d < NEARLY_ZERO_IMPEDANCE * c) return own;
    return burtonMiller(polar(Math.min(couplings[piece], b), phase), own.c, own.d);
  });
}

/** Whether c/d, and so the impedance, is the same on two patches. */
export function haveSameCondition(packed: ComplexArray, patch: number, other: number): boolean {
  const [first, second] = [coefficientsAt(packed, patch), coefficientsAt(packed, other)];
  const [left, right] = [times(first.c, second.d), times(second.c, first.d)];
  return Math.hypot(left.re - right.re, left.im - right.im) <= 1e-9 * Math.hypot(left.re, left.im);
}

/** Whether any entry has H in it, which takes a quadrature of its own. */
export function isHypersingular(packed: ComplexArray): boolean {
  const isUsed = (field: 'b' | 'd'): boolean =>
    packed.some(
      (value, at) => value !== 0 && (at % NUMBERS_PER_PATCH) >> 1 === FIELDS.indexOf(field),
    );
  return isUsed('b') && isUsed('d');
}

/** Whether these are the coefficients of a body that is soft all over. */
export function isCombinedField(packed: ComplexArray): boolean {
  return coefficientsAt(packed, 0).a.re > 0;
}

/** Of the sphere with this area. */
export function equivalentRadius(area: number): number {
  return Math.sqrt(area / (4 * Math.PI));
}

export function packCoefficients(count: number, of: (patch: number) => Coefficients): ComplexArray {
  const packed = new Float64Array(NUMBERS_PER_PATCH * count);
  for (let patch = 0, at = 0; patch < count; patch++) {
    const coefficients = of(patch);
    for (const field of FIELDS) {
      packed[at++] = coefficients[field].re;
      packed[at++] = coefficients[field].im;
    }
  }
  return packed;
}

/** The coefficients of the transposed kernel, with target and source exchanged. */
export function transposedCoefficients(packed: ComplexArray): ComplexArray {
  return packCoefficients(packed.length / NUMBERS_PER_PATCH, (patch) => {
    const { a, b, c, d, jump } = coefficientsAt(packed, patch);
    return { a: c, b: d, c: a, d: b, jump };
  });
}

export function coefficientsAt(packed: ComplexArray, patch: number): Coefficients {
  const field = (index: number): Complex => {
    const at = NUMBERS_PER_PATCH * patch + 2 * index;
    return { re: packed[at], im: packed[at + 1] };
  };
  return { a: field(0), b: field(1), c: field(2), d: field(3), jump: field(4) };
}

/** (½ + D − iηS) σ = −p_incident */
function combinedField(eta: number): Coefficients {
  return { a: ONE, b: ZERO, c: { re: 0, im: -eta }, d: ONE, jump: { re: 0.5, im: 0 } };
}

/**
 * ½p − Dp + Sq + α(½q − Hp + S′q) = p_incident + α ∂p_incident/∂n, where the
 * surface pressure and its normal derivative are p = d σ and q = −c σ.
 */
function burtonMiller(alpha: Complex, c: Complex, d: Complex): Coefficients {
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
