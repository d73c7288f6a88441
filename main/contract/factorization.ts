import * as z from 'zod';
import { between, complexSchema, positive } from '../../common/schemas.js';
import { boundarySchema } from '../../solver/boundaries/boundary.js';
import { mediumSchema } from '../../solver/boundaries/fluid.js';
import type { FactorSummary, LevelRecord } from '../../solver/report.js';
import { toleranceFor, type Settings } from '../../solver/settings.js';
import { AXES } from '../../geometry/planes/half-space.js';

export const defaultTolerance = toleranceFor();

export { boundarySchema, complexSchema, mediumSchema };
export {
  accuracyOf,
  DEFAULT_ACCURACY,
  toleranceFor,
  toleranceSettings,
} from '../../solver/settings.js';

function wholeBetween(min: number, max: number, quantity: string): z.ZodNumber {
  const error = `The ${quantity} must be a whole number from ${min} to ${max}.`;
  return between(min, max, error).int({ error });
}

export const wavenumberSchema = positive('wavenumber');
export const threadsSchema = wholeBetween(1, 1024, 'number of threads');

export const accuracySchema = between(
  1e-6,
  0.3,
  'The accuracy must be from 1e-6 to 0.3, which is 0.0001% to 30%.',
);

const times = wholeBetween(1, 4, 'number of times to refine');

export const localRefinementSchema = z.union([
  z.object({ times, region: z.string() }),
  z.object({
    times,
    centre: z.tuple([z.number(), z.number(), z.number()]),
    radius: positive('radius'),
  }),
]);

const componentSchema = z.union([z.number(), complexSchema]);
export const complexVectorSchema = z.tuple([componentSchema, componentSchema, componentSchema]);

export const baffleSchema = z.object({
  axis: z.enum(AXES),
  offset: between(-1e9, 1e9, 'The place of a plane must be a finite number.'),
});
export const planeSchema = baffleSchema.extend({
  side: z.enum(['above', 'below']),
  condition: z.enum(['rigid', 'soft']),
});
const planesSchema = z
  .array(planeSchema)
  .refine((planes) => new Set(planes.map(({ axis }) => axis)).size === planes.length, {
    error:
      'Planes must be at right angles to each other, so there is at most one across each axis.',
  });

export const settingsSchema = z.object({
  frequency: positive('frequency'),
  medium: mediumSchema,
  boundary: boundarySchema,
  regionBoundaries: z
    .array(z.object({ region: z.string(), boundary: boundarySchema }))
    .max(10_000)
    .optional(),
  planes: planesSchema.optional(),
  baffle: baffleSchema.optional(),
  interior: z.boolean().optional(),
  everyParity: z.boolean().optional(),
  accuracy: accuracySchema.optional(),
  tolerance: between(1e-12, 1e-1, 'The tolerance must be from 1e-12 to 0.1.'),
  keepsTolerance: z.boolean().optional(),
  order: wholeBetween(1, 8, 'order').optional(),
  pointsPerWavelength: between(
    1,
    100_000,
    'The points per wavelength must be from 1 to 100,000.',
  ).optional(),
  refinement: wholeBetween(0, 4, 'refinement').optional(),
  localRefinements: z.array(localRefinementSchema).max(100).optional(),
}) satisfies z.ZodType<Settings>;

const count = z.int().nonnegative();
const amount = z.number().nonnegative();

export const levelRecordSchema = z.object({
  level: count,
  boxes: count,
  boxesDone: count,
  unknownsIn: count,
  unknownsOut: count,
  ranks: z.object({ min: amount, mean: amount, max: amount }),
  seconds: amount,
  work: amount,
  span: amount,
  bytes: amount,
}) satisfies z.ZodType<LevelRecord>;

export const factorSummarySchema = z.object({
  unknowns: count,
  patches: count,
  wavenumber: wavenumberSchema,
  rootSize: count,
  factorBytes: amount,
  peakBytes: amount,
  seconds: z.object({ quadrature: amount, factor: amount, total: amount }),
  residual: amount,
  tolerance: amount.optional(),
  errorEstimate: amount,
  warnings: z.array(z.string()),
  levels: z.array(levelRecordSchema),
  notes: z.array(z.string()),
  memory: z.array(z.object({ seconds: amount, factorBytes: amount, workspaceBytes: amount })),
  probes: z
    .array(
      z.object({
        direction: z.tuple([z.number(), z.number(), z.number()]),
        echo: amount,
        echoError: amount,
        pattern: amount,
        patternError: amount,
        forward: amount,
        forwardError: amount,
      }),
    )
    .min(1)
    .max(1000)
    .optional(),
  roughness: amount.optional(),
  forecast: z.object({ peakBytes: amount, factorBytes: amount, seconds: amount }),
}) satisfies z.ZodType<FactorSummary>;
