import * as z from 'zod';
import { AXES } from '../geometry/planes/half-space.js';
import { boundarySchema, partsOf, type Boundary } from './boundaries/boundary.js';
import { mediumSchema, type Medium } from './boundaries/fluid.js';
import { between, positive } from '../common/schemas.js';

export type { Boundary, Medium };
export type { ComplexRow as ImpedanceRow } from './boundaries/table-rows.js';

export function wholeBetween(min: number, max: number, quantity: string): z.ZodNumber {
  const error = `The ${quantity} must be a whole number from ${min} to ${max}.`;
  return between(min, max, error).int({ error });
}

export const accuracySchema = between(
  1e-6,
  0.3,
  'The accuracy must be from 1e-6 to 0.3, which is 0.0001% to 30%.',
);

const times = wholeBetween(1, 4, 'number of times to refine');

/** Patches in a region, or within a ball in metres, are cut in four this many times. */
export const localRefinementSchema = z.union([
  z.object({ times, region: z.string() }),
  z.object({
    times,
    centre: z.tuple([z.number(), z.number(), z.number()]),
    radius: positive('radius'),
  }),
]);
export type LocalRefinement = z.infer<typeof localRefinementSchema>;

export const baffleSchema = z.object({
  axis: z.enum(AXES),
  offset: between(-1e9, 1e9, 'The place of a plane must be a finite number.'),
});
/** An infinite plane, with the fluid on one side of it. */
export const planeSchema = baffleSchema.extend({
  side: z.enum(['above', 'below']),
  condition: z.enum(['rigid', 'soft']),
});
export type Plane = z.infer<typeof planeSchema>;

const planesSchema = z
  .array(planeSchema)
  .refine((planes) => new Set(planes.map(({ axis }) => axis)).size === planes.length, {
    error:
      'Planes must be at right angles to each other, so there is at most one across each axis.',
  });

/** The space around a point, in metres, holds this fluid. */
export const fillSchema = z.object({
  at: z.tuple([z.number(), z.number(), z.number()]),
  fluid: boundarySchema.refine((boundary) => partsOf(boundary).kind.holdsFluid, {
    error: 'A space is filled with a fluid, such as water, fluid:4,250 or porous:5000.',
  }),
});
export type Fill = z.infer<typeof fillSchema>;

/** Everything, beside the body, that a factorization depends on. */
export const settingsSchema = z.object({
  /** Hz. */
  frequency: positive('frequency'),
  medium: mediumSchema,
  /** The condition of every region that `regionBoundaries` does not name. */
  boundary: boundarySchema,
  regionBoundaries: z
    .array(z.object({ region: z.string(), boundary: boundarySchema }))
    .max(10_000)
    .optional(),
  fills: z.array(fillSchema).max(1000).optional(),
  /** Rigid walls have viscous and thermal boundary layers. */
  wallLosses: z.boolean().optional(),
  planes: planesSchema.optional(),
  /** An infinite rigid wall that faces along its axis. The body's open surface ends on it. */
  baffle: baffleSchema.optional(),
  /** The fluid is inside the surface. */
  interior: z.boolean().optional(),
  /** Factors a mirrored body for unsymmetric sources at once, and not when the first one comes. */
  everyParity: z.boolean().optional(),
  /** The relative error that answers aim at; 1 % when absent. */
  accuracy: accuracySchema.optional(),
  /** The relative residual that a solve must meet. */
  tolerance: between(1e-12, 1e-1, 'The tolerance must be from 1e-12 to 0.1.'),
  /** The user gave the tolerance, though it is the usual one. Otherwise a large body gets a looser one. */
  keepsTolerance: z.boolean().optional(),
  /** Chosen per patch when absent. */
  order: wholeBetween(1, 8, 'order').optional(),
  /** Wavelength over node spacing; chosen for the accuracy when absent. */
  pointsPerWavelength: between(
    1,
    100_000,
    'The points per wavelength must be from 1 to 100,000.',
  ).optional(),
  /** Times that every patch is then cut in four. */
  refinement: wholeBetween(0, 4, 'refinement').optional(),
  localRefinements: z.array(localRefinementSchema).max(100).optional(),
});
export type Settings = z.infer<typeof settingsSchema>;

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
