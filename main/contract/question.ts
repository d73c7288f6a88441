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
  type Direction,
  type DirectionGrid,
} from './directions.js';
import { accuracySchema, complexSchema, complexVectorSchema } from './factorization.js';
import { formatCount } from './format.js';
import { modeSetSchema, velocityFieldSchema, type VelocityField } from './velocity-field.js';
import { between } from '../../common/schemas.js';
import { driversSchema, type Driver } from './drivers.js';

/** Plane waves, point sources or vibrating regions in one question. */
export const maximumSources = 100_000;
const maximumForces = 1000;
const maximumPoints = 4_000_000;
/** Points along one edge of a slice. */
const maximumSliceCount = 2000;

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
      /** In newtons, on a solid or a shell. */
      forces: z
        .array(z.object({ position: vectorSchema, force: complexVectorSchema }))
        .max(maximumForces)
        .optional(),
      /** In pascals. Each pushes the face of a structure away from the medium. */
      pressures: z
        .array(z.object({ region: z.string().optional(), pressure: complexSchema }))
        .max(maximumForces)
        .optional(),
    })
    .superRefine(({ velocities, pistons = [], field, forces = [], pressures = [] }, context) => {
      const parts = [
        ...velocities.flatMap(({ velocity }) => [velocity.re, velocity.im]),
        ...pistons.flatMap(({ velocity }) => velocity.map(asComplex).map(modulus)),
        ...forces.flatMap(({ force }) => force.map(asComplex).map(modulus)),
        ...pressures.map(({ pressure }) => modulus(pressure)),
      ];
      if (!field && parts.every((part) => part === 0))
        context.addIssue(
          parts.length > 0
            ? `Every ${forces.length + pressures.length > 0 ? 'load' : 'velocity'} is zero.`
            : 'There must be at least one source.',
        );
    }),
  /** Motors that move regions, for a voltage. */
  z.object({ kind: z.literal('drivers'), drivers: driversSchema }),
]);
export type Excitation = z.infer<typeof excitationSchema>;

const countError = `A slice has a whole number of points along each edge, from 2 to ${formatCount(maximumSliceCount)}.`;
const sliceCount = between(2, maximumSliceCount, countError).int({ error: countError });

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

/** Every key that a result may have. Each observable says which of them are its own. */
export const resultKeys = z.object({
  receivers: directionGridSchema,
  withDirect: z.boolean().describe('Counts the sound that point sources send directly'),
  points: pointsSchema,
  slice: z.union([sliceSchema, planeSliceSchema]),
  axis: directionSchema.describe(
    'By default the way that the driven regions face, or for a power the loudest',
  ),
  up: z.enum(AXES).describe('Which way is up; by default z'),
  isMap: z.boolean().describe('The angles count from the axis, as they do with an axis or an up'),
  inlet: z.string(),
  outlet: z.string(),
  /** Of a normal distribution of tilt, in degrees. */
  mean: z.number().min(-90, { error: tiltError }).max(90, { error: tiltError }),
  deviation: z.number().positive({ error: tiltError }).max(45, { error: tiltError }),
  signal: signalSchema,
  sampleRate: hertz,
});
export type ResultKeys = z.infer<typeof resultKeys>;
export type ResultKey = keyof ResultKeys;
export type Oriented = Partial<Pick<ResultKeys, 'axis' | 'up'>>;

type Result<Kind, Needed extends ResultKey, Optional extends ResultKey = never> = {
  kind: Kind;
} & Pick<ResultKeys, Needed> &
  Partial<Pick<ResultKeys, Optional>>;

/** The kinds that code outside their own files refers to. `main/observables/kinds.ts` lists them all. */
export type Wanted =
  | Result<'farField', 'receivers', 'withDirect'>
  | Result<'points', 'points'>
  | Result<'slice', 'slice'>
  | Result<'surface', never>
  | Result<'totals', never, 'axis' | 'withDirect'>
  | Result<'levels', 'receivers', 'axis' | 'up' | 'isMap' | 'withDirect'>
  | Result<'power', never, 'axis'>
  | Result<'beamwidth', never, 'axis' | 'up'>
  | Result<'cta2034', never, 'axis' | 'up'>
  | Result<'contributions', 'points'>
  | Result<'transmissionLoss', 'inlet' | 'outlet'>
  | Result<'tiltMean', 'mean' | 'deviation', 'axis'>
  | Result<'pulse', 'signal', 'receivers' | 'points'>
  | Result<'impulseResponses', 'points', 'sampleRate'>
  | Result<'drivers', never, 'axis'>;

/** What the doors need to offer a kind of result. */
export interface ResultKind {
  title: string;
  keys: ResultKey[];
  optionalKeys?: ResultKey[];
  /** The help of a flag that is named after the kind. */
  flag?: string;
  /** It is only for a vibration or for point sources. */
  isDriven?: boolean;
  /** Absent where it needs a far field. */
  inInterior?: 'also' | 'only';
}

/** The run checks that the kind exists and has its keys. */
const wantedSchema = resultKeys.partial().extend({ kind: z.string().max(100) }) as z.ZodType<
  Wanted,
  Wanted
>;

/** Its complex numbers, and those of its answer, are in its `convention`. */
export const questionSchema = z.object({
  excitation: excitationSchema,
  result: wantedSchema,
  convention: conventionSchema,
  /** The user's own structure, which moves the walls that were factored as rigid. */
  modes: modeSetSchema.optional(),
  /** In place of the factorization's own. */
  accuracy: accuracySchema.optional(),
  /** Adds the error of each value to the answer's CSV or VTU. */
  errors: z.boolean().optional(),
  /** Gives the factors' own values at once. */
  unchecked: z.boolean().optional(),
});
export type Question = z.infer<typeof questionSchema>;

export function directionList(directions: Direction[] | DirectionGrid): Direction[] {
  if (Array.isArray(directions)) return directions;
  return Array.from({ length: directionCount(directions) }, (_, at) => directionAt(directions, at));
}

export function isDriven({ kind }: Excitation): boolean {
  return kind === 'pointSources' || isMoving({ kind });
}

/** Whether the body's own surface makes the sound. */
export function isMoving({ kind }: Pick<Excitation, 'kind'>): boolean {
  return kind === 'vibration' || kind === 'drivers';
}

/** Empty for any other excitation. */
export function driversOf({ excitation }: Pick<Question, 'excitation'>): Driver[] {
  return excitation.kind === 'drivers' ? excitation.drivers : [];
}

/** Whether its angles count from the source's own axis. */
export function isOriented(question: Question): question is Question & { result: Oriented } {
  const { result } = question;
  return result.kind === 'levels'
    ? Boolean(result.axis ?? result.up ?? result.isMap)
    : result.kind === 'beamwidth' || result.kind === 'cta2034';
}

/** Empty for any excitation but plane waves. */
export function wavesOf(excitation: Excitation): Direction[] {
  return excitation.kind === 'planeWaves' ? directionList(excitation.directions) : [];
}

/** The file of velocities that moves the body, if one does. */
export function fieldOf({ excitation }: Pick<Question, 'excitation'>): VelocityField | undefined {
  return excitation.kind === 'vibration' ? excitation.field : undefined;
}

/** The direction of a lone plane wave. */
export function soleSource(excitation: Excitation): Direction | undefined {
  return wavesOf(excitation).at(0);
}

/** The keys of a result, whichever its kind. */
export function keysIn({ result }: Pick<Question, 'result'>): Partial<ResultKeys> {
  return result as Partial<ResultKeys>;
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
      ...(excitation.forces && {
        forces: excitation.forces.map((each) => ({
          ...each,
          force: convertedVector(convertedVector(each.force, given.convention), convention),
        })),
      }),
      ...(excitation.pressures && {
        pressures: excitation.pressures.map((each) => ({
          ...each,
          pressure: turned(each.pressure),
        })),
      }),
    };
  return { ...given, excitation, convention };
}
