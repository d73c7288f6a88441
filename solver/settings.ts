import type { Vector } from '../geometry/vector.js';
import type { AxisName } from '../geometry/planes/half-space.js';
import type { Boundary } from './boundaries/boundary.js';
import type { Medium } from './boundaries/fluid.js';

export type { Boundary, Medium };
export type { ComplexRow as ImpedanceRow } from './boundaries/table-rows.js';

/** An infinite plane, with the fluid on one side of it. */
export interface Plane {
  axis: AxisName;
  offset: number;
  side: 'above' | 'below';
  condition: 'rigid' | 'soft';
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
  /** The condition of every region that `regionBoundaries` does not name. */
  boundary: Boundary;
  regionBoundaries?: { region: string; boundary: Boundary }[];
  planes?: Plane[];
  /** An infinite rigid wall that faces along its axis. The body's open surface ends on it. */
  baffle?: Pick<Plane, 'axis' | 'offset'>;
  /** The fluid is inside the surface. */
  interior?: boolean;
  /** Factors a mirrored body for unsymmetric sources at once, and not when the first one comes. */
  everyParity?: boolean;
  /** The relative error that answers aim at; 1 % when absent. */
  accuracy?: number;
  /** The relative residual that a solve must meet. */
  tolerance: number;
  /** The user gave the tolerance, though it is the usual one. Otherwise a large body gets a looser one. */
  keepsTolerance?: boolean;
  /** 1 to 8; chosen per patch when absent. */
  order?: number;
  /** Wavelength over node spacing; chosen for the accuracy when absent. */
  pointsPerWavelength?: number;
  /** Times that every patch is then cut in four. */
  refinement?: number;
  localRefinements?: LocalRefinement[];
}

export const DEFAULT_ACCURACY = 0.01;

export function accuracyOf({ accuracy = DEFAULT_ACCURACY }: Pick<Settings, 'accuracy'>): number {
  return accuracy;
}

/** A hundredth of the accuracy, which leaves room for what a cavity or a thin wall amplifies. */
export function toleranceFor(accuracy = DEFAULT_ACCURACY): number {
  return Math.min(Number((accuracy / 100).toPrecision(12)), 1e-3);
}

/** The settings' part of a tolerance that was given, or left out. */
export function toleranceSettings(
  given?: number,
  accuracy?: number,
): Pick<Settings, 'tolerance' | 'keepsTolerance'> {
  const usual = toleranceFor(accuracy);
  return { tolerance: given ?? usual, ...(given === usual && { keepsTolerance: true }) };
}

/** Whether the user chose the patches, which are then factored as they are. */
export function hasOwnResolution({ order, pointsPerWavelength, refinement }: Settings): boolean {
  return Boolean(order ?? pointsPerWavelength ?? refinement);
}

/** With a resolution and no accuracy, convergence is being studied: answers are checked, not changed. */
export function isCorrected(settings: Settings): boolean {
  return settings.accuracy !== undefined || !hasOwnResolution(settings);
}

/** Whether the residual matters for its own sake, and not only as a means to the accuracy. */
export function hasOwnTolerance(settings: Settings): boolean {
  return (
    !isCorrected(settings) ||
    !!settings.keepsTolerance ||
    settings.tolerance !== toleranceFor(settings.accuracy)
  );
}

/** rad/m. */
export function wavenumberOf(settings: Settings): number {
  return (2 * Math.PI * settings.frequency) / settings.medium.soundSpeed;
}
