import type { ComplexArray } from '../../native/addon.js';
import { times, type Complex } from '../complex.js';
import { sum } from '../mesh/measure.js';
import { nodesAtOrder, type Patches } from '../surface/patches.js';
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
const COUPLING_PER_SPACING = [1, 0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3];

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

/** The coefficients of every patch, from the condition of each region. `areas` is in m². */
export function formulate(
  wavenumber: number,
  conditions: Condition[],
  { orders, regions }: Patches,
  areas: Float64Array,
): ComplexArray {
  // With η = k alone the equation would degenerate as k → 0.
  const eta = Math.max(wavenumber, 1 / equivalentRadius(sum(areas)));
  if (conditions.every((condition) => condition === 'soft')) {
    return packCoefficients(orders.length, () => combinedField(eta));
  }
  const couplings = couplingLengths(wavenumber, orders, areas);
  return packCoefficients(orders.length, (patch) => {
    const condition = conditions[regions[patch]];
    if (condition === 'rigid') return burtonMiller(couplings[patch], ZERO, ONE);
    if (condition === 'soft') return burtonMiller(1 / eta, { re: 0, im: eta }, ZERO);
    // q = −ikp/ζ, scaled for a diagonal of about ½. Near ζ = 0, H no longer counts and α can grow.
    const size = Math.hypot(condition.re, condition.im);
    const coupling = Math.max(couplings[patch], size < 0.01 ? 1 / eta : 0);
    const scale = 1 / (size + wavenumber * coupling);
    return burtonMiller(
      coupling,
      { re: 0, im: scale * wavenumber },
      times(condition, { re: scale, im: 0 }),
    );
  });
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
 * ½p − Dp + Sq + α(½q − Hp + S′q) = p_incident + α ∂p_incident/∂n, where α = i × `coupling`, and the
 * surface pressure and its normal derivative are p = d σ and q = −c σ.
 */
function burtonMiller(coupling: number, c: Complex, d: Complex): Coefficients {
  const b = { re: 0, im: -coupling };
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
  areas: Float64Array,
): Float64Array {
  const wanted = areas.map((area, patch) => {
    const spacing = Math.sqrt(area / nodesAtOrder(orders[patch]));
    return spacing * COUPLING_PER_SPACING[orders[patch] - 1];
  });
  const median = wanted.toSorted()[wanted.length >> 1];
  return wanted.map((length) =>
    Math.min(median * 4 ** Math.round(Math.log2(length / median) / 2), 1 / wavenumber),
  );
}
