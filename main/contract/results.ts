import * as z from 'zod';
import { checkSchema } from './check.js';
import { conventionSchema } from './convention.js';
import { directionGridSchema, directionSchema } from './directions.js';
import { excitationSchema } from './question.js';

export const resultNameSchema = z
  .string()
  .trim()
  .min(1, { error: 'A result needs a name.' })
  .max(200);

const [, , pointSources, vibration] = excitationSchema.options;

/** What sounds in place of a plane wave. */
export const driveSchema = z.object({
  excitation: z.discriminatedUnion('kind', [pointSources, vibration]),
  /** That of the strengths or velocities. */
  convention: conventionSchema,
  /** The far field includes the sound that point sources send directly. */
  withDirect: z.boolean().optional(),
});
export type Drive = z.infer<typeof driveSchema>;

/** A far-field sweep. Without a source or a drive it is monostatic. */
export const sweepSchema = z.object({
  name: resultNameSchema,
  source: directionSchema.optional(),
  drive: driveSchema.optional(),
  receivers: directionGridSchema,
});
export type Sweep = z.infer<typeof sweepSchema>;

/** A kept result. It outlives the factorization that gave it. */
export const resultHeadingSchema = z.object({
  id: z.int().nonnegative(),
  name: resultNameSchema,
  kind: z.enum(['monostatic', 'bistatic', 'driven']),
  /** Hz. */
  frequency: z.number().positive(),
  /** The body and its boundary condition, in words. */
  description: z.string(),
  warnings: z.array(z.string()),
});
export type ResultHeading = z.infer<typeof resultHeadingSchema>;

/** The reference is the pressure of 0 dB, in Pa. */
export const keptSweepSchema = sweepSchema.omit({ name: true }).extend({
  drive: driveSchema.extend({ reference: z.number().positive() }).optional(),
  /** Absent from a result that was not checked, as are its errors. */
  check: checkSchema.optional(),
});

export interface FarFieldData extends z.infer<typeof keptSweepSchema> {
  /** m, or Pa·m with a drive, for e^(−iωt); real and imaginary parts in turn, in the order of `directionAt`. */
  amplitudes: Float64Array;
  /** The absolute error of each amplitude. */
  errors?: Float64Array;
}
