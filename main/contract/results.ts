import * as z from 'zod';
import { checkSchema } from './check.js';
import { conventionSchema } from './convention.js';
import { directionGridSchema } from './directions.js';
import { madeBySchema } from './made-by.js';
import { directionList, excitationSchema } from './question.js';

export const resultNameSchema = z
  .string()
  .trim()
  .min(1, { error: 'A result needs a name.' })
  .max(200);

/** What sounds, as in a question. */
const soundingFields = z.object({
  excitation: excitationSchema,
  /** The time convention of the strengths or velocities. */
  convention: conventionSchema.default('physics'),
  /** The far field includes the sound that point sources send directly. */
  withDirect: z.boolean().optional(),
});
export type Sounding = z.infer<typeof soundingFields>;

/** The first release gave a plane wave's `source`, or a `drive`, or neither for a monostatic scan. */
function fromFirstRelease(given: unknown): unknown {
  if (typeof given !== 'object' || !given || 'excitation' in given) return given;
  const { source, drive, ...rest } = given as { source?: unknown; drive?: object };
  const excitation = source ? { kind: 'planeWaves', directions: [source] } : { kind: 'monostatic' };
  return { ...rest, excitation, ...drive };
}

export const soundingSchema = z.preprocess(fromFirstRelease, soundingFields);

const scanFields = soundingFields
  .extend({ receivers: directionGridSchema })
  .refine(
    ({ excitation }) =>
      excitation.kind !== 'planeWaves' || directionList(excitation.directions).length === 1,
    { error: 'A kept far field is that of one plane wave.' },
  );

/** A far field over a grid of directions. */
export const scanSchema = z.preprocess(
  fromFirstRelease,
  scanFields.safeExtend({ name: resultNameSchema }),
);

/** A kept result. It outlives the factorization that gave it. */
export const resultHeadingSchema = z.object({
  id: z.int().nonnegative(),
  name: resultNameSchema,
  kind: z.enum(['monostatic', 'bistatic', 'driven']),
  /** Hz. */
  frequency: z.number().positive(),
  /** The body and its boundary condition, in words. */
  description: z.string(),
  /** All that it depends on, in words. The first release has none. */
  facts: z.record(z.string(), z.string()).optional(),
  warnings: z.array(z.string()),
  madeBy: madeBySchema,
});
export type ResultHeading = z.infer<typeof resultHeadingSchema>;

export const keptScanSchema = z.preprocess(
  fromFirstRelease,
  scanFields.safeExtend({
    /** For point sources and vibration: the pressure of 0 dB, in Pa. */
    reference: z.number().positive().optional(),
    /** Absent from a result that was not checked, as are its errors. */
    check: checkSchema.optional(),
  }),
);

export interface FarFieldData extends z.infer<typeof keptScanSchema> {
  /** m, or Pa·m with a reference, for e^(−iωt); real and imaginary parts in turn, in the order of `directionAt`. */
  amplitudes: Float64Array;
  /** The absolute error of each amplitude. */
  errors?: Float64Array;
}
