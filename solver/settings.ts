import type { Complex } from './complex.js';
import type { Vector } from './vector.js';

/** ζ = Z/ρc for the time dependence e^(−iωt), at a frequency in Hz. */
export interface ImpedanceRow extends Complex {
  frequency: number;
}

/** The rows of a table rise in frequency. */
export type Boundary = 'soft' | 'rigid' | { impedance: Complex } | { table: ImpedanceRow[] };

export interface Medium {
  /** m/s. */
  soundSpeed: number;
  /** kg/m³. */
  density: number;
}

/** Patches in a region, or within a ball in metres, are cut in four this many times. */
export type LocalRefinement = { times: number } & (
  { region: string } | { centre: Vector; radius: number }
);

/** Everything, beside the body, that a factorization depends on. */
export interface Settings {
  /** Hz. */
  frequency: number;
  medium: Medium;
  /** Of every region that `regionBoundaries` does not name. */
  boundary: Boundary;
  regionBoundaries?: { region: string; boundary: Boundary }[];
  /** The relative residual that a solve must meet. */
  tolerance: number;
  /** 1 to 8; chosen per patch when absent. */
  order?: number;
  /** Wavelength over node spacing; chosen for a 1 % far field when absent. */
  pointsPerWavelength?: number;
  /** Times that every patch is then cut in four. */
  refinement?: number;
  localRefinements?: LocalRefinement[];
}

/** rad/m. */
export function wavenumberOf(settings: Settings): number {
  return (2 * Math.PI * settings.frequency) / settings.medium.soundSpeed;
}
