// What a page keeps of its own. The main side holds it, so that it outlasts a reload and is saved.
import { z } from 'zod';
import { checkSchema } from './check.js';
import { conventionSchema } from './convention.js';
import { directionSchema } from './directions.js';
import { complexSchema } from './factorization.js';
import { velocityFieldSchema } from './velocity-field.js';

const [text, flag] = [z.string().max(100_000), z.boolean()];
const texts = z.array(text);

export const OUTPUT_KINDS = [
  'echo',
  'bistatic',
  'levels',
  'map',
  'transmissionLoss',
  'points',
  'transfer',
  'contributions',
  'crossSections',
  'power',
  'beamwidth',
  'cta2034',
  'tiltMean',
  'pulse',
  'impulseResponses',
] as const;
export const OUTPUT_FIELDS = [
  'azimuths',
  'elevations',
  'axis',
  'up',
  'tilt',
  'signal',
  'ports',
] as const;

/** The rest of the study, as it is typed. A change of these is an edit, which can be undone. */
export const formsSchema = z
  .object({
    convention: z.object({ convention: conventionSchema }),
    /** For every kind of excitation at once. */
    excitation: z.object({
      kind: z.enum(['planeWaves', 'pointSources', 'vibration']),
      source: directionSchema,
      pointSources: z.array(z.object({ position: text, strength: text })),
      array: z
        .object({
          name: text,
          sources: z.array(
            z.object({
              position: z.tuple([z.number(), z.number(), z.number()]),
              strength: complexSchema,
            }),
          ),
        })
        .optional(),
      withDirect: flag,
      /** A piston's velocity is a vector, and any other is outward. */
      velocities: z.array(
        z.object({ region: text.optional(), velocity: text, isPiston: flag.optional() }),
      ),
      imported: z.object({ field: velocityFieldSchema, notes: texts, warnings: texts }).optional(),
    }),
    response: z.object({
      /** Until they are typed, they follow the frequency of the Physics step. */
      frequencies: text.optional(),
      bands: z.int().optional(),
      everyFrequency: flag,
      /** X, Y, Z; X, Y, Z */
      microphones: text,
      outputs: z
        .array(
          z.object({
            kind: z.enum(OUTPUT_KINDS),
            texts: z.partialRecord(z.enum(OUTPUT_FIELDS), text),
          }),
        )
        .min(1)
        .max(20),
    }),
    sweep: z.object({
      kind: z.enum(['monostatic', 'bistatic', 'matrix']),
      azimuths: text,
      elevations: text,
    }),
    totals: z.object({
      kept: z.array(
        z.object({
          title: text,
          facts: z.record(text, text),
          check: checkSchema.optional(),
          warnings: texts,
        }),
      ),
    }),
  })
  .partial();
export type Forms = z.infer<typeof formsSchema>;

const plotChoicesSchema = z
  .object({
    /** The title of what is plotted. */
    view: text,
    form: z.enum(['curve', 'polar', 'map', 'balloon']),
    /** The names of the dimensions that run across and up. */
    along: text,
    up: text,
    /** The chosen value of each other dimension. */
    fixed: z.record(text, z.union([z.number(), z.literal('all')])),
    isLogarithmic: flag,
    /** Levels and phases count from those at this value of this dimension. */
    normal: z.object({ dimension: text, value: z.number() }),
    isDifference: flag,
    /** dB. */
    range: z.number().positive(),
  })
  .partial();
export type PlotChoices = z.infer<typeof plotChoicesSchema>;

/** What is on show, and how. */
export const layoutSchema = z
  .object({
    panels: z.object({
      step: z.enum(['body', 'physics', 'factor', 'solve', 'response']).optional(),
      view: z.enum(['body', 'resolution', 'order', 'field', 'slice', 'lobes']),
      side: z.enum(['results', 'frequencies', 'dashboards']),
      isPlotWide: flag,
    }),
    errorColumn: z.object({ errors: flag }),
    /** Without an offset, the slice passes through the middle of the body. */
    slice: z.object({
      plane: z.enum(['x', 'y', 'z', 'free']),
      normal: directionSchema,
      offset: z.number().optional(),
      width: z.number().positive().optional(),
      count: z.int().min(2).max(2000),
    }),
    sliceLook: z.object({
      quantity: z.enum(['total', 'scattered']),
      display: z.enum(['level', 'phase', 'wave']),
    }),
    /** `ids` are in the order in which they were ticked. */
    shownResults: z.object({ ids: z.array(z.int()), isLiveShown: flag }),
    pattern: z.object({
      layout: z.enum(['polar', 'cartesian']),
      quantity: z.enum([
        'targetStrength',
        'differentialCrossSection',
        'sonarCrossSection',
        'amplitude',
        'phase',
      ]),
      /** dB. */
      dynamicRange: z.number().positive(),
      axis: z.enum(['azimuth', 'elevation']).optional(),
      fixed: z.number().optional(),
    }),
    /** `keys` are those of the responses and the measured curves that are ticked. The first is the one that the others are laid over. */
    shownResponses: z.object({
      keys: texts,
      output: z.int().nonnegative(),
      choices: z.record(text, plotChoicesSchema),
    }),
  })
  .partial();
export type PageLayout = z.infer<typeof layoutSchema>;

export const pageSchema = formsSchema.extend(layoutSchema.shape);
export type Page = Forms & PageLayout;
export type PagePart<Key extends keyof Page> = NonNullable<Page[Key]>;
