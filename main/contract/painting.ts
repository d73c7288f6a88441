import * as z from 'zod';
import { creaseSchema } from './body.js';

export type { FaceClick } from '../../geometry/assign-region.js';

export const selectionSchema = z.object({
  /** The id of the body that was clicked. */
  bodyId: z.int(),
  clicks: z
    .array(z.object({ triangle: z.int().nonnegative(), crease: creaseSchema.optional() }))
    .max(10_000),
});

export const regionNameSchema = z
  .string()
  .trim()
  .normalize()
  .min(1, { error: 'Name the region.' })
  .max(100, { error: 'A name may have at most 100 characters.' })
  .regex(/^[^"\p{Cc}]*$/u, { error: 'A name cannot hold quotation marks or control characters.' });
