// All that the user sets beside the body and the settings. It is part of the app's study.
import * as z from 'zod';
import { conventionSchema } from './convention.js';
import { directionSchema } from './directions.js';
import { driverFormsSchema } from './driver-form.js';
import { baffleSchema, complexSchema, settingsSchema } from './factorization.js';
import { shownSchema } from './results.js';
import {
  modeFileSchema,
  modeSetSchema,
  velocityFieldSchema,
  velocityFileSchema,
} from './velocity-field.js';

const [text, flag] = [z.string().max(100_000), z.boolean()];
const texts = z.array(text);

/** A file that the page has read. */
export const tableSchema = z.object({
  name: z.string().max(1000),
  bytes: z.instanceof(Uint8Array),
});

export const JOB_IDS = ['loudspeaker', 'sonar', 'fish', 'head', 'muffler', 'silencer'] as const;
export const OUTPUT_FIELDS = [
  'azimuths',
  'elevations',
  'axis',
  'up',
  'tilt',
  'signal',
  'ports',
] as const;

/** Format 2 kept the parts from `panels` on apart, as its layout. */
export const formsSchema = z
  .object({
    convention: z.object({ convention: conventionSchema }),
    /** For every kind of excitation at once. */
    excitation: z.object({
      kind: z.enum(['planeWaves', 'pointSources', 'vibration', 'drivers']),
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
          warnings: texts.optional(),
        })
        .optional(),
      withDirect: flag,
      /** A piston's velocity is a vector, and any other is outward. */
      velocities: z.array(
        z.object({ region: text.optional(), velocity: text, isPiston: flag.optional() }),
      ),
      imported: z.object({ field: velocityFieldSchema, notes: texts, warnings: texts }).optional(),
      forces: z.array(z.object({ position: text, force: text })).optional(),
      pressures: z.array(z.object({ region: text.optional(), pressure: text })).optional(),
      drivers: driverFormsSchema.optional(),
      /** They go with every kind. */
      modes: modeSetSchema.optional(),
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
            kind: text,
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
    /** The sources of a source-by-receiver matrix. */
    matrix: z.object({
      azimuths: text,
      elevations: text,
      listed: z.object({ name: text, directions: z.array(directionSchema) }).optional(),
    }),
    points: z.object({ listed: z.object({ name: text, points: z.array(z.number()) }).optional() }),
    /** What `excitation.imported` is read from. */
    velocityFile: velocityFileSchema
      .pick({ unit: true, convention: true })
      .extend({ file: tableSchema.optional(), mesh: tableSchema.optional() }),
    /** What `excitation.modes` is read from. */
    modeFile: modeFileSchema
      .pick({ unit: true, loss: true })
      .extend({ file: tableSchema.optional(), mesh: tableSchema.optional() }),
    /** The template, and what it has been told about a body that the user imported. */
    job: z.object({
      id: z.enum(JOB_IDS).optional(),
      answers: z.record(text, text).optional(),
      isFolded: flag.optional(),
    }),
    /** How the settings, which hold only figures, were chosen. */
    physics: z.object({
      /** The wavelength or the wavenumber was typed, so it outlasts a change of medium. */
      keepsWavelength: flag.optional(),
      /** Each named fluid whose parameters were typed, the latest first. */
      fluids: z.array(z.object({ name: text, values: z.array(z.number()) })).optional(),
      /** These were placed before the body came, so they do not follow its unit. */
      earlierPlanes: z.array(baffleSchema).optional(),
    }),
    surfaceExport: z.object({ isRefined: flag }),
    surfaceLook: z.object({
      part: z.enum(['level', 'magnitude', 'phase', 'real', 'wave']),
      hasWireframe: flag,
      isCutAway: flag.optional(),
      /** A structure is coloured by its motion, and not by the pressure on it. */
      showsMotion: flag.optional(),
      /** The regions that are not drawn. They are solved all the same. */
      hidden: texts.optional(),
    }),
    /** Where the user is. It is kept like the rest, but going elsewhere is no edit. */
    panels: z.object({
      step: z.enum(['body', 'physics', 'factor', 'solve', 'response']).optional(),
      view: z.enum(['body', 'spaces', 'resolution', 'order', 'field', 'slice', 'lobes']),
      side: z.enum(['results', 'dashboards']).catch('results'),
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
    /** By default it crosses the body's shortest side, in the middle. */
    spaceCut: baffleSchema.partial(),
    sliceLook: z.object({
      quantity: z.enum(['total', 'scattered']),
      display: z.enum(['level', 'phase', 'wave']),
    }),
    plot: shownSchema,
  })
  .partial();
export type Forms = z.infer<typeof formsSchema>;
export type PagePart<Key extends keyof Forms> = NonNullable<Forms[Key]>;

/** Each part that is given replaces the one that the study had. */
export const editSchema = z.object({
  forms: formsSchema.optional(),
  settings: settingsSchema.optional(),
  /** Edits of one gesture are one step to undo. Absent where the page only follows the work. */
  gesture: z.number().optional(),
  /** The page's own name for the forms as they then are, so that it need not fetch them. */
  pageId: z.number().optional(),
});
