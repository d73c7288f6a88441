// What may be asked of a factorization: an excitation, and the result wanted of it.
import * as z from 'zod';
import { asComplex, modulus, type Complex } from '../../common/complex.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { cross, length } from '../../geometry/vector.js';
import { conventionSchema, converted, convertedVector } from './convention.js';
import {
  directionAt,
  directionCount,
  directionGridSchema,
  directionSchema,
  maximumDirections,
  type Direction,
  type DirectionGrid,
} from './directions.js';
import { accuracySchema, complexSchema, complexVectorSchema } from './factorization.js';
import { formatCount } from './format.js';
import { velocityFieldSchema } from './velocity-field.js';

/** Plane waves, point sources or vibrating regions in one question. */
export const maximumSources = 100_000;
export const maximumPoints = 4_000_000;
/** Points along one edge of a slice. */
export const maximumSliceCount = 2000;

const metres = z.number().min(-1e9).max(1e9);
const vectorSchema = z.tuple([metres, metres, metres]);

const tooManySources = `There may be at most ${formatCount(maximumSources)} sources.`;
const tooManyPairs = `There may be at most ${formatCount(maximumDirections)} pairs of source and receiver.`;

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
  /** In m/s. A later entry wins, and a piston wins over a velocity, as that does over the field. */
  z
    .object({
      kind: z.literal('vibration'),
      /** Outward. Without a region: wherever the body is not soft. */
      velocities: z
        .array(z.object({ region: z.string().optional(), velocity: complexSchema }))
        .max(maximumSources, { error: tooManySources })
        .default([]),
      /** Each region moves as a rigid piece. */
      pistons: z
        .array(z.object({ region: z.string().optional(), velocity: complexVectorSchema }))
        .max(maximumSources, { error: tooManySources })
        .optional(),
      field: velocityFieldSchema.optional(),
    })
    .superRefine(({ velocities, pistons = [], field }, context) => {
      const parts = [
        ...velocities.flatMap(({ velocity }) => [velocity.re, velocity.im]),
        ...pistons.flatMap(({ velocity }) => velocity.map(asComplex).map(modulus)),
      ];
      if (!field && parts.every((part) => part === 0))
        context.addIssue(
          parts.length > 0 ? 'Every velocity is zero.' : 'There must be at least one source.',
        );
    }),
]);
export type Excitation = z.infer<typeof excitationSchema>;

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

/** x, y, z in turn. */
const pointsSchema = z
  .array(metres)
  .min(3, { error: 'There must be at least one point.' })
  .max(3 * maximumPoints, { error: `There may be at most ${formatCount(maximumPoints)} points.` })
  .refine(({ length }) => length % 3 === 0, { error: 'Each point needs x, y and z.' });

const tiltError = 'The mean tilt must be within ±90°, and its deviation above 0° and at most 45°.';
const hertz = z.number().positive({ error: 'A frequency must be positive.' });
const seconds = z.number().positive({ error: 'A duration must be positive.' });

/** A tone at `start`, or a linear chirp to `stop`. `window` is the time that its echo gets. */
export const signalSchema = z
  .object({ start: hertz, stop: hertz.optional(), duration: seconds, window: seconds.optional() })
  .refine(({ start, stop = start, duration }) => ((start + stop) / 2) * duration >= 2, {
    error: 'A pulse must last for two cycles at least.',
  })
  .refine(({ duration, window = Infinity }) => window > duration, {
    error: 'The window must be longer than the pulse.',
  });
export type Signal = z.infer<typeof signalSchema>;

const orientedSchema = z.object({
  axis: directionSchema.optional().describe('By default the way that the driven regions face'),
  up: z.enum(AXES).optional().describe('Which way is up; by default z'),
});
export type Oriented = z.infer<typeof orientedSchema>;

export const wantedSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('farField'),
    receivers: directionGridSchema,
    /** Adds the sound that point sources send directly. */
    withDirect: z.boolean().optional(),
  }),
  z.object({ kind: z.literal('points'), points: pointsSchema }),
  z.object({ kind: z.literal('slice'), slice: z.union([sliceSchema, planeSliceSchema]) }),
  z.object({ kind: z.literal('surface') }),
  /** The directivity index is toward `axis`, or else toward the loudest direction. */
  z.object({
    kind: z.literal('totals'),
    axis: directionSchema.optional(),
    /** False leaves out the sound that point sources send directly. */
    withDirect: z.boolean().optional(),
  }),
  /** The far field as a level and a phase at 1 m. */
  z.object({
    kind: z.literal('levels'),
    receivers: directionGridSchema,
    ...orientedSchema.shape,
    isMap: z
      .boolean()
      .optional()
      .describe('The angles count from the axis, as they do with an axis or an up'),
  }),
  /** As the totals, with the power level, the efficiency and each driven region's impedance. */
  z.object({ kind: z.literal('power'), axis: directionSchema.optional() }),
  z.object({ kind: z.literal('beamwidth'), ...orientedSchema.shape }),
  z.object({ kind: z.literal('cta2034'), ...orientedSchema.shape }),
  z.object({ kind: z.literal('contributions'), points: pointsSchema }),
  /** Between two regions of an interior. Its excitation is always a plane wave in the inlet's duct. */
  z.object({ kind: z.literal('transmissionLoss'), inlet: z.string(), outlet: z.string() }),
  /** The mean echo over a normal distribution of tilt, in degrees. */
  z.object({
    kind: z.literal('tiltMean'),
    mean: z.number().min(-90, { error: tiltError }).max(90, { error: tiltError }),
    deviation: z.number().positive({ error: tiltError }).max(45, { error: tiltError }),
  }),
  /** The echo of a pulse in time: far away toward `receivers`, or at `points`. */
  z.object({
    kind: z.literal('pulse'),
    signal: signalSchema,
    receivers: directionGridSchema.optional(),
    points: pointsSchema.optional(),
  }),
  z.object({
    kind: z.literal('impulseResponses'),
    points: pointsSchema,
    sampleRate: hertz.optional(),
  }),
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
export const questionSchema = questionFields.superRefine(refuseMismatch);
export type Question = z.infer<typeof questionSchema>;

export function directionList(directions: Direction[] | DirectionGrid): Direction[] {
  if (Array.isArray(directions)) return directions;
  return Array.from({ length: directionCount(directions) }, (_, at) => directionAt(directions, at));
}

export function isDriven({ kind }: Excitation): boolean {
  return kind === 'pointSources' || kind === 'vibration';
}

/** Whether its angles count from the source's own axis. */
export function isOriented(question: Question): question is Question & { result: Oriented } {
  const { result } = question;
  return result.kind === 'levels'
    ? Boolean(result.axis ?? result.up ?? result.isMap)
    : result.kind === 'beamwidth' || result.kind === 'cta2034';
}

/** The direction of a lone plane wave. */
export function soleSource(excitation: Excitation): Direction | undefined {
  return excitation.kind === 'planeWaves' ? directionList(excitation.directions)[0] : undefined;
}

export function refuseMismatch(
  { excitation, result, errors, unchecked }: z.infer<typeof questionFields>,
  context: z.RefinementCtx,
): void {
  const message =
    errors && unchecked
      ? 'An unchecked answer has no errors to give.'
      : mismatch(excitation, result);
  if (message) context.addIssue(message);
}

function mismatch(excitation: Excitation, result: Wanted): string | undefined {
  const { kind } = result;
  if (kind === 'farField' && result.withDirect && excitation.kind !== 'pointSources')
    return 'Only point sources have direct sound in the far field.';
  if (kind === 'pulse' && !result.receivers === !result.points)
    return 'A pulse is heard either by receivers or at points.';
  if (['levels', 'power', 'beamwidth', 'cta2034'].includes(kind) && !isDriven(excitation))
    return 'That result is for a vibration or for point sources. A plane wave has a far field and totals.';
  if (kind === 'transmissionLoss')
    return result.inlet === result.outlet
      ? 'The inlet and the outlet must be two regions.'
      : excitation.kind === 'vibration'
        ? undefined
        : 'A transmission loss takes no source.';
  if (kind === 'tiltMean')
    return excitation.kind === 'monostatic'
      ? undefined
      : 'A mean over tilt is that of the monostatic echo.';
  if (kind === 'impulseResponses' && excitation.kind === 'pointSources')
    return excitation.sources.length * result.points.length > 3 * maximumDirections
      ? tooManyPairs
      : undefined;
  if (kind === 'impulseResponses' && excitation.kind !== 'planeWaves')
    return 'Impulse responses are those of plane waves or of point sources.';
  const receivers = 'receivers' in result ? result.receivers : undefined;
  if (excitation.kind === 'monostatic' && !receivers)
    return 'A monostatic sweep gives only a far field. Give the direction of the source.';
  if (excitation.kind !== 'planeWaves') return undefined;
  const { directions } = excitation;
  const waves = Array.isArray(directions) ? directions.length : directionCount(directions);
  if (kind === 'totals')
    return result.axis && 'A plane wave has cross sections, and no directivity index on an axis.';
  if (kind === 'slice' || kind === 'surface' || kind === 'contributions')
    return waves > 1 ? `A field is for one plane wave, not ${formatCount(waves)}.` : undefined;
  const heard = receivers
    ? directionCount(receivers)
    : ('points' in result ? (result.points?.length ?? 0) : 0) / 3;
  return waves * heard > maximumDirections ? tooManyPairs : undefined;
}

/** The same sound, with its complex numbers written for another convention. */
export function inOtherConvention<Given extends Pick<Question, 'excitation' | 'convention'>>(
  given: Given,
  convention: Question['convention'],
): Given {
  const turned = (value: Complex): Complex =>
    converted(converted(value, given.convention), convention);
  let { excitation } = given as Pick<Question, 'excitation'>;
  if (excitation.kind === 'pointSources')
    excitation = {
      ...excitation,
      sources: excitation.sources.map((each) => ({ ...each, strength: turned(each.strength) })),
    };
  if (excitation.kind === 'vibration')
    excitation = {
      ...excitation,
      velocities: excitation.velocities.map((each) => ({
        ...each,
        velocity: turned(each.velocity),
      })),
      ...(excitation.pistons && {
        pistons: excitation.pistons.map((each) => ({
          ...each,
          velocity: convertedVector(convertedVector(each.velocity, given.convention), convention),
        })),
      }),
    };
  return { ...given, excitation, convention };
}

/** For the results that need no source to be given. */
export function impliedExcitation(result: Wanted): Excitation | undefined {
  if (result.kind === 'tiltMean') return { kind: 'monostatic' };
  return result.kind === 'transmissionLoss'
    ? { kind: 'vibration', velocities: [{ region: result.inlet, velocity: { re: 1, im: 0 } }] }
    : undefined;
}
