// What may be asked of a factorization: an excitation, and the result wanted of it.
import * as z from 'zod';
import { cross, length } from '../../geometry/vector.js';
import { conventionSchema } from './convention.js';
import {
  directionAt,
  directionCount,
  directionGridSchema,
  directionSchema,
  maximumDirections,
  type Direction,
  type DirectionGrid,
} from './directions.js';
import { accuracySchema, complexSchema } from './factorization.js';
import { formatCount } from './format.js';

/** Plane waves, point sources or vibrating regions in one question. */
export const maximumSources = 100_000;
export const maximumPoints = 4_000_000;
/** Points along one edge of a slice. */
export const maximumSliceCount = 2000;

const metres = z.number().min(-1e9).max(1e9);
const vectorSchema = z.tuple([metres, metres, metres]);

const tooManySources = `There may be at most ${formatCount(maximumSources)} sources.`;

function sourceList<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z
    .array(item)
    .min(1, { error: 'There must be at least one source.' })
    .max(maximumSources, { error: tooManySources });
}

export const excitationSchema = z.discriminatedUnion('kind', [
  /** A plane wave from each receiver of a far field. */
  z.object({ kind: z.literal('monostatic') }),
  /** Each wave on its own. */
  z.object({
    kind: z.literal('planeWaves'),
    directions: z.union([
      sourceList(directionSchema),
      directionGridSchema.refine((grid) => directionCount(grid) <= maximumSources, {
        error: tooManySources,
      }),
    ]),
  }),
  /** All together. A strength is in Pa at 1 m. */
  z.object({
    kind: z.literal('pointSources'),
    sources: sourceList(z.object({ position: vectorSchema, strength: complexSchema })).refine(
      (sources) => sources.some(({ strength }) => strength.re !== 0 || strength.im !== 0),
      { error: 'Every source has a strength of zero.' },
    ),
  }),
  /** Outward, in m/s; a later entry wins. Without a region: wherever the body is not soft. */
  z.object({
    kind: z.literal('vibration'),
    velocities: sourceList(
      z.object({ region: z.string().optional(), velocity: complexSchema }),
    ).refine((entries) => entries.some(({ velocity }) => velocity.re !== 0 || velocity.im !== 0), {
      error: 'Every velocity is zero.',
    }),
  }),
]);
export type QuestionExcitation = z.infer<typeof excitationSchema>;

const countError = `A slice has a whole number of points along each edge, from 2 to ${formatCount(maximumSliceCount)}.`;
const sliceCount = z
  .int({ error: countError })
  .min(2, { error: countError })
  .max(maximumSliceCount, { error: countError });

/** A parallelogram. Its points reach from −½ to +½ of each edge about the centre. */
export const sliceSchema = z
  .object({
    centre: vectorSchema,
    edges: z.tuple([vectorSchema, vectorSchema]),
    counts: z.tuple([sliceCount, sliceCount]),
  })
  .refine(({ edges: [u, v] }) => length(cross(u, v)) > 1e-9 * length(u) * length(v), {
    error: 'The edges of a slice can be neither zero nor parallel.',
  });
export type Slice = z.infer<typeof sliceSchema>;

/** A square about the body, where the coordinate `plane` equals `offset`. */
export const planeSliceSchema = z.object({
  plane: z.enum(['x', 'y', 'z']),
  offset: metres,
  width: metres.positive({ error: 'The width of a slice must be positive.' }).optional(),
  count: sliceCount.optional(),
});
export type PlaneSlice = z.infer<typeof planeSliceSchema>;

export const wantedSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('farField'),
    receivers: directionGridSchema,
    /** Adds the sound that point sources send directly. */
    withDirect: z.boolean().optional(),
  }),
  z.object({
    kind: z.literal('points'),
    /** x, y, z in turn. */
    points: z
      .array(metres)
      .min(3, { error: 'There must be at least one point.' })
      .max(3 * maximumPoints, {
        error: `There may be at most ${formatCount(maximumPoints)} points.`,
      })
      .refine(({ length }) => length % 3 === 0, { error: 'Each point needs x, y and z.' }),
  }),
  z.object({ kind: z.literal('slice'), slice: z.union([sliceSchema, planeSliceSchema]) }),
  z.object({ kind: z.literal('surface') }),
  /** The directivity index is toward `axis`, or else toward the loudest direction. */
  z.object({ kind: z.literal('totals'), axis: directionSchema.optional() }),
]);
export type Wanted = z.infer<typeof wantedSchema>;

export const questionFields = z.object({
  excitation: excitationSchema,
  result: wantedSchema,
  convention: conventionSchema,
  /** In place of the factorization's own. */
  accuracy: accuracySchema.optional(),
  /** Adds the error of each value to the answer's CSV or VTU. */
  errors: z.boolean().optional(),
  /** Gives the factors' own values at once. */
  unchecked: z.boolean().optional(),
});

/** Its complex numbers, and those of its answer, are in its `convention`. */
export const questionSchema = questionFields.superRefine(
  ({ excitation, result, errors, unchecked }, context) => {
    const message =
      errors && unchecked
        ? 'An unchecked answer has no errors to give.'
        : mismatch(excitation, result);
    if (message) context.addIssue(message);
  },
);
export type Question = z.infer<typeof questionSchema>;

export function directionList(directions: Direction[] | DirectionGrid): Direction[] {
  if (Array.isArray(directions)) return directions;
  return Array.from({ length: directionCount(directions) }, (_, at) => directionAt(directions, at));
}

function mismatch(excitation: QuestionExcitation, result: Wanted): string | undefined {
  if (result.kind === 'farField' && result.withDirect && excitation.kind !== 'pointSources')
    return 'Only point sources have direct sound in the far field.';
  if (excitation.kind === 'monostatic' && result.kind !== 'farField')
    return 'A monostatic sweep gives only a far field. Give the direction of the source.';
  if (excitation.kind !== 'planeWaves') return undefined;
  const { directions } = excitation;
  const waves = Array.isArray(directions) ? directions.length : directionCount(directions);
  if (result.kind === 'totals')
    return result.axis && 'A plane wave has cross sections, and no directivity index on an axis.';
  if (result.kind !== 'farField')
    return waves > 1 ? `A field is for one plane wave, not ${formatCount(waves)}.` : undefined;
  return waves * directionCount(result.receivers) > maximumDirections
    ? `There may be at most ${formatCount(maximumDirections)} pairs of source and receiver.`
    : undefined;
}
