import * as z from 'zod';
import { conventionSchema } from './convention.js';
import { unitSchema } from './units.js';

/** JSON has no typed arrays. */
const numbers = z
  .union([
    z.custom<Float64Array>((value) => value instanceof Float64Array),
    z.array(z.number()).transform((list) => Float64Array.from(list)),
  ])
  .refine((values) => values.every(Number.isFinite), { error: 'Every number must be finite.' });

/** How to read a file of velocities. What is left out is the format's own. */
export const velocityFileSchema = z.object({
  file: z.string(),
  /** The bulk data of a Nastran punch file. */
  mesh: z.string().optional(),
  /** Of length, for the places and values that the file does not label. */
  unit: unitSchema.optional(),
  convention: conventionSchema.optional(),
  /** The only region that moves. */
  region: z.string().optional(),
});
export type VelocityFile = z.infer<typeof velocityFileSchema>;

/** Velocities at the points of another mesh or of a scan, in SI units and for e^(−iωt). */
export const velocityFieldSchema = velocityFileSchema
  .extend({
    points: numbers,
    /** Rising. Empty where the values hold at any frequency. */
    frequencies: numbers,
    /** x, y and z, or the outward velocity alone. */
    components: z.union([z.literal(1), z.literal(3)]),
    /** Complex, by frequency, then by point, then by component. */
    values: numbers,
    /** What was read, and how it was converted. */
    note: z.string(),
    /** Each is a sentence that lacks its subject, the file's name. */
    warnings: z.array(z.string()).optional(),
  })
  .refine(
    ({ points, frequencies, components, values }) =>
      points.length > 0 &&
      points.length % 3 === 0 &&
      3 * values.length === 2 * components * points.length * (frequencies.length || 1),
    { error: 'The velocities do not fit their points and frequencies.' },
  );
export type VelocityField = z.infer<typeof velocityFieldSchema>;

const lossError = 'The loss factor of the modes must be from 0 to 2.';

/** How to read a file of dry modes. */
export const modeFileSchema = velocityFileSchema.omit({ convention: true }).extend({
  /** The loss factor of every mode, which is twice its share of critical damping. */
  loss: z.number().min(0, { error: lossError }).max(2, { error: lossError }).optional(),
});
export type ModeFile = z.infer<typeof modeFileSchema>;

/** A field whose frequencies are those of modes, and may repeat. Its values are their real displacements at unit mass, in 1/√kg. */
export const modeSetSchema = velocityFieldSchema.safeExtend({ loss: modeFileSchema.shape.loss });
export type ModeSet = z.infer<typeof modeSetSchema>;
