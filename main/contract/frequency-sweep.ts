import * as z from 'zod';
import { checkSchema } from './check.js';
import { directionSchema } from './directions.js';
import { settingsSchema } from './factorization.js';

export const FREQUENCY_SWEEP_TASK = 'Sweeping frequencies';
export const MOST_FREQUENCIES = 10_000;
const frequency = settingsSchema.shape.frequency;

/** The echo toward one direction, at each frequency in hertz. */
export const frequencySweepSchema = z.object({
  source: directionSchema,
  frequencies: z
    .array(frequency)
    .min(1)
    .max(MOST_FREQUENCIES, {
      error: `A sweep may have at most ${MOST_FREQUENCIES.toLocaleString('en-US')} frequencies.`,
    }),
});

export const keptFrequencySweepSchema = frequencySweepSchema.extend({
  /** Of the body, the settings and the direction. A sweep with the same one resumes. */
  digest: z.string(),
  description: z.string(),
  /** Those that have finished, rising. The amplitude re + i·im and its error are in metres, for e^(−iωt). */
  echoes: z.array(
    z.object({
      frequency,
      re: z.number(),
      im: z.number(),
      error: z.number().nonnegative().optional(),
      check: checkSchema.optional(),
      warnings: z.array(z.string()),
    }),
  ),
});
export type FrequencySweep = z.infer<typeof keptFrequencySweepSchema>;
