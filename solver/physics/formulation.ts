import type { ComplexArray, SurfaceNodes } from '../../native/addon.js';
import type { Condition } from '../equation/conditions.js';
import type { Patches } from '../surface/patches.js';

export const FORMULATIONS = ['combined-field', 'burton-miller'] as const;
export type FormulationName = (typeof FORMULATIONS)[number];

/** What a formulation needs to know of the problem. */
export interface Physics {
  wavenumber: number;
  /** By region. */
  conditions: Condition[];
}

/** One boundary integral equation, as the coefficients that it gives each patch. */
export interface Formulation {
  /** Whether the density gives the surface's own pressure and flux: p = d σ and q = −c σ. */
  isDirect: boolean;
  coefficients: (physics: Physics, patches: Patches, nodes: SurfaceNodes) => ComplexArray;
  /** For pieces of the patches of a factored system. A density must mean the same on both. */
  finerCoefficients: (
    factored: { coefficients: ComplexArray; wavenumber: number },
    pieces: { owners: Uint32Array; orders: Uint8Array },
    nodes: SurfaceNodes,
  ) => ComplexArray;
}

/** Of the sphere with this area. */
export function equivalentRadius(area: number): number {
  return Math.sqrt(area / (4 * Math.PI));
}

/** The weight η of the single layer against the double. With k alone it would vanish as k → 0. */
export function layerWeight(wavenumber: number, area: number): number {
  return Math.max(wavenumber, 1 / equivalentRadius(area));
}
