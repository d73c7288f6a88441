import * as z from 'zod';
import { directionGridSchema, directionSchema } from './directions.js';

export const resultNameSchema = z
  .string()
  .trim()
  .min(1, { error: 'A result needs a name.' })
  .max(200);

/** A far-field sweep. Without a source it is monostatic. */
export const sweepSchema = z.object({
  name: resultNameSchema,
  source: directionSchema.optional(),
  receivers: directionGridSchema,
});
export type Sweep = z.infer<typeof sweepSchema>;

/** A kept result. It outlives the factorization that gave it. */
export const resultHeadingSchema = z.object({
  id: z.int().nonnegative(),
  name: resultNameSchema,
  kind: z.enum(['monostatic', 'bistatic']),
  /** Hz. */
  frequency: z.number().positive(),
  /** The body and its boundary condition, in words. */
  description: z.string(),
  /** Those of its factorization. */
  warnings: z.array(z.string()),
});
export type ResultHeading = z.infer<typeof resultHeadingSchema>;

export interface FarFieldData extends Omit<Sweep, 'name'> {
  /** m; real and imaginary parts in turn, in the order of `directionAt`. */
  amplitudes: Float64Array;
}
