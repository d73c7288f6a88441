import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { shapeOptionsSchema } from '../contract/body.js';
import { conventionSchema } from '../contract/convention.js';
import {
  boundarySchema,
  mediumSchema,
  settingsSchema,
  threadsSchema,
  toleranceFor,
} from '../contract/factorization.js';
import { media } from '../contract/media.js';
import { questionFields, questionSchema } from '../contract/question.js';
import { unitSchema } from '../contract/units.js';

export const bodyOptionsSchema = shapeOptionsSchema.extend({ unit: unitSchema.optional() });
export type BodyOptions = z.input<typeof bodyOptionsSchema>;

export const resourcesSchema = z.object({
  threads: threadsSchema.optional(),
  /** Bytes. */
  memoryLimit: z.number().positive().optional(),
  /** For what does not fit in memory. */
  scratchFolder: z.string().optional(),
});
export type Resources = z.input<typeof resourcesSchema>;

export const settingsInputSchema = settingsSchema
  .extend({
    medium: z
      .union([z.enum(['water', 'air']).transform((name) => media[name]), mediumSchema], {
        error: 'The medium must be water, air, or a positive soundSpeed and density.',
      })
      .default(media.water),
    boundary: boundarySchema.default('rigid'),
    tolerance: settingsSchema.shape.tolerance.optional(),
  })
  .transform((settings) => ({
    ...settings,
    tolerance: settings.tolerance ?? toleranceFor(settings.accuracy),
  }));
export type SettingsInput = z.input<typeof settingsInputSchema>;

export const questionInputSchema = questionFields
  .extend({ convention: conventionSchema.default('physics') })
  .pipe(questionSchema);
export type Question = z.input<typeof questionInputSchema>;

export function checkedArgument<Value>(schema: z.ZodType<Value>, given: unknown): Value {
  const result = schema.safeParse(given);
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    throw new InputError(path.length > 0 ? `${path.join('.')}: ${message}` : message);
  }
  refuseUnknownKeys(given, result.data, '');
  return result.data;
}

/** A schema drops a misspelt key, which would leave its default in force without a word. */
function refuseUnknownKeys(given: unknown, kept: unknown, prefix: string): void {
  if (!isRecord(given) || !isRecord(kept) || typeof given[0] === 'number') return;
  for (const [key, value] of Object.entries(given)) {
    if (value !== undefined && !(key in kept))
      throw new InputError(`${prefix}${key}: There is no such option.`);
    refuseUnknownKeys(value, kept[key], `${prefix}${key}.`);
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
