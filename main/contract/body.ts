import * as z from 'zod';
import { AXES } from '../../geometry/planes/half-space.js';
import { namedRegionsSchema } from './named-regions.js';
import { between, positive } from '../../common/schemas.js';
import { MOST_PARTS, partOptionsSchema, placementSchema } from './placement.js';

export type { Reading, Remedy } from '../../common/input-error.js';

export const lengthSchema = positive('length');
export const creaseSchema = between(0, 180, 'The crease angle must be from 0 to 180 degrees.');

/** The changes of shape that are made only on request. */
export const shapeOptionsSchema = placementSchema.extend({
  /** For each file or shape of the body in turn. A study writes them as its parts. */
  placements: z.array(partOptionsSchema).max(MOST_PARTS).optional(),
  regions: namedRegionsSchema.optional(),
  omit: z.array(z.string()).max(1000).optional(),
  fillHoles: z.boolean().optional(),
  unite: z.boolean().optional(),
  simplify: lengthSchema.optional(),
  smooth: creaseSchema.optional(),
  mirror: z.array(z.enum(AXES)).max(3).optional(),
  thicken: z
    .union([z.literal('auto'), lengthSchema], {
      error: 'The thickness must be a positive length, or auto.',
    })
    .optional(),
  outline: z.string().optional(),
});
export type ShapeOptions = z.infer<typeof shapeOptionsSchema>;

export const SURFACE_FORMATS = ['stl', 'msh', 'vtu'] as const;
export type SurfaceFormat = (typeof SURFACE_FORMATS)[number];
