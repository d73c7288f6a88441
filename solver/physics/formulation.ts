import type { ComplexArray, SurfaceNodes } from '../../native/addon.js';
import type { Condition, Filling } from '../equation/conditions.js';
import type { Patches } from '../surface/patches.js';
import type { Arrangement } from '../layout/arrangement.js';

export const FORMULATIONS = ['combined-field', 'burton-miller'] as const;
export type FormulationName = (typeof FORMULATIONS)[number];

/** What a formulation needs to know of the problem, and of the patches that it is solved on. */
export interface Physics {
  /** By domain. */
  fillings: Filling[];
  arrangement: Arrangement;
  patches: Patches;
  nodes: SurfaceNodes;
}

/** One boundary integral equation, as the coefficients that it gives each patch in each domain. */
export interface Formulation {
  /** Whether the density gives the surface's own pressure and flux: p = d σ and q = −c σ. */
  isDirect: boolean;
  /** `conditions` are by region. */
  coefficients: (physics: Physics, conditions: Condition[]) => ComplexArray[];
  /** For pieces of the patches that have `factored`. A density must mean the same on both. */
  finerCoefficients: (
    physics: Physics,
    factored: ComplexArray[],
    owners: Uint32Array,
  ) => ComplexArray[];
}

/** The radius of the sphere with this area. */
export function equivalentRadius(area: number): number {
  return Math.sqrt(area / (4 * Math.PI));
}

/** The weight η of the single layer against the double. With k alone it would vanish as k → 0. */
export function layerWeight(wavenumber: number, area: number): number {
  return Math.max(wavenumber, 1 / equivalentRadius(area));
}
