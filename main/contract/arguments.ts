import * as z from 'zod';
import { InputError, type Remedy } from '../../common/input-error.js';
import { shapeOptionsSchema } from './body.js';
import type { Convention } from './convention.js';
import {
  boundarySchema,
  mediumSchema,
  settingsSchema,
  threadsSchema,
  toleranceSettings,
} from './factorization.js';
import { namedRegionText } from './named-region-text.js';
import { MOST_NAMED_REGIONS, namedRegionSchema } from './named-regions.js';
import type { questionSchema } from './question.js';
import { unitSchema } from './units.js';
import { mediumText } from './material-values.js';
import { MOST_PARTS, partSchema } from './placement.js';

export const bodyOptionsSchema = shapeOptionsSchema.extend({
  unit: unitSchema.optional(),
  others: z.array(z.string()).max(100).optional(),
  regions: z
    .array(
      z.union([namedRegionText, namedRegionSchema], {
        error: 'Write a region as "NAME=face:N" or "NAME=at:X,Y,Z", or as a name with face or at.',
      }),
    )
    .max(MOST_NAMED_REGIONS)
    .optional(),
});

/** As a user writes them. */
export const writtenBodySchema = bodyOptionsSchema
  .omit({ placements: true })
  .extend({ parts: z.array(partSchema).max(MOST_PARTS).optional() });
export type BodyOptions = z.input<typeof writtenBodySchema>;

export const resourcesSchema = z.object({
  threads: threadsSchema.optional(),
  /** Bytes. */
  memoryLimit: z.number().positive().optional(),
  /** For what does not fit in memory. */
  scratchFolder: z.string().optional(),
});
export type Resources = z.input<typeof resourcesSchema>;

/** With the defaults that a caller may rely on. */
export const settingsFields = settingsSchema.omit({ keepsTolerance: true }).extend({
  medium: z
    .union([mediumText, mediumSchema], {
      error:
        'The medium must be a material such as water, air or seawater:10,35,50, or a positive soundSpeed and density.',
    })
    .prefault('water'),
  boundary: boundarySchema
    .optional()
    .describe('Left out, a region has the material that its file states, or else is rigid'),
  tolerance: settingsSchema.shape.tolerance.optional(),
});

export function withTolerance<Given extends { accuracy?: number; tolerance?: number }>(
  settings: Given,
): Given & { tolerance: number } {
  return { ...settings, ...toleranceSettings(settings.tolerance, settings.accuracy) };
}

export type Question = Omit<z.input<typeof questionSchema>, 'convention'> & {
  convention?: Convention;
};

export type KeyPath = PropertyKey[];

export function keyedError(path: KeyPath, message: string, remedy?: Remedy): InputError {
  return new InputError(path.length > 0 ? `${path.join('.')}: ${message}` : message, remedy);
}

export function checkedArgument<Value>(
  schema: z.ZodType<Value>,
  given: unknown,
  refusal = keyedError,
): Value {
  const result = schema.safeParse(given);
  if (!result.success) throw refusal(result.error.issues[0].path, result.error.issues[0].message);
  const unknown = unknownKey(given, result.data);
  if (unknown) throw refusal(unknown, 'There is no such option.');
  return result.data;
}

/** A schema drops a misspelt key, which would leave its default in force without a word. */
function unknownKey(given: unknown, kept: unknown): KeyPath | undefined {
  if (!isRecord(given) || !isRecord(kept) || typeof given[0] === 'number') return undefined;
  for (const [key, value] of Object.entries(given)) {
    const rest = value !== undefined && !(key in kept) ? [] : unknownKey(value, kept[key]);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
