import * as z from 'zod';
import type { FactorSummary, LevelRecord } from '../../solver/report.js';
import { toleranceFor, type Medium, type Settings } from '../../solver/settings.js';
import { AXES } from '../../geometry/planes/half-space.js';

export const defaultTolerance = toleranceFor();

export {
  accuracyOf,
  DEFAULT_ACCURACY,
  toleranceFor,
  toleranceSettings,
} from '../../solver/settings.js';

function positive(quantity: string): z.ZodNumber {
  const error = `The ${quantity} must be a positive, finite number.`;
  return z.number({ error }).positive({ error });
}

function between(min: number, max: number, error: string): z.ZodNumber {
  return z.number({ error }).min(min, { error }).max(max, { error });
}

function wholeBetween(min: number, max: number, quantity: string): z.ZodNumber {
  const error = `The ${quantity} must be a whole number from ${min} to ${max}.`;
  return between(min, max, error).int({ error });
}

export const wavenumberSchema = positive('wavenumber');
export const threadsSchema = wholeBetween(1, 1024, 'number of threads');

export const accuracySchema = between(
  1e-6,
  0.3,
  'The accuracy must be from 1e-6 to 0.3, which is 0.0001% to 30%.',
);

export const mediumSchema = z.object({
  soundSpeed: positive('sound speed'),
  density: positive('density'),
}) satisfies z.ZodType<Medium>;

const times = wholeBetween(1, 4, 'number of times to refine');

export const localRefinementSchema = z.union([
  z.object({ times, region: z.string() }),
  z.object({
    times,
    centre: z.tuple([z.number(), z.number(), z.number()]),
    radius: positive('radius'),
  }),
]);

export const complexSchema = z.object({ re: z.number(), im: z.number() });
const componentSchema = z.union([z.number(), complexSchema]);
export const complexVectorSchema = z.tuple([componentSchema, componentSchema, componentSchema]);

function tableOf<Row extends z.ZodObject>(row: Row): z.ZodArray<Row> {
  return z
    .array(row)
    .min(1)
    .max(100_000)
    .refine(
      (rows) =>
        rows.every(
          (own, index) => index === 0 || Number(own.frequency) > Number(rows[index - 1].frequency),
        ),
      { error: 'The frequencies of a table must rise.' },
    );
}

const hertz = z.number().nonnegative();
const complexTableSchema = tableOf(complexSchema.extend({ frequency: hertz }));
const holdsEnds = z.literal(true).optional();
const absorptionSchema = between(0, 1, 'An absorption coefficient must be from 0 to 1.');
const resistivity = positive('flow resistivity');
const lossError = 'The loss cannot be negative, since that would gain energy.';

/** Each has one key, which names its kind. */
const boundaryKinds = {
  impedance: z.object({ impedance: complexSchema }),
  table: z.object({ table: complexTableSchema, inRayls: z.boolean().optional(), holdsEnds }),
  admittance: z.object({ admittance: z.union([complexSchema, complexTableSchema]), holdsEnds }),
  absorption: z.object({
    absorption: z.union([
      absorptionSchema,
      tableOf(z.object({ frequency: hertz, share: absorptionSchema })),
    ]),
  }),
  lining: z.object({ lining: z.object({ resistivity, thickness: positive('thickness') }) }),
  fluid: z.object({
    fluid: mediumSchema.extend({
      loss: z.number({ error: lossError }).nonnegative({ error: lossError }).optional(),
    }),
  }),
  porous: z.object({ porous: z.object({ resistivity }) }),
};

export const boundarySchema = z.union(
  [z.enum(['soft', 'rigid']), ...Object.values(boundaryKinds)],
  {
    error: ({ input }) =>
      Object.entries(boundaryKinds)
        .find(([key]) => typeof input === 'object' && input && key in input)?.[1]
        .safeParse(input).error?.issues[0].message ??
      'The boundary must be soft, rigid, an impedance, an admittance, an absorption, a lining, a fluid or porous.',
  },
);

export const baffleSchema = z.object({
  axis: z.enum(AXES),
  offset: between(-1e9, 1e9, 'The place of a plane must be a finite number.'),
});
export const planeSchema = baffleSchema.extend({
  side: z.enum(['above', 'below']),
  condition: z.enum(['rigid', 'soft']),
});
const planesSchema = z
  .array(planeSchema)
  .refine((planes) => new Set(planes.map(({ axis }) => axis)).size === planes.length, {
    error:
      'Planes must be at right angles to each other, so there is at most one across each axis.',
  });

export const settingsSchema = z.object({
  frequency: positive('frequency'),
  medium: mediumSchema,
  boundary: boundarySchema,
  regionBoundaries: z
    .array(z.object({ region: z.string(), boundary: boundarySchema }))
    .max(10_000)
    .optional(),
  planes: planesSchema.optional(),
  baffle: baffleSchema.optional(),
  interior: z.boolean().optional(),
  everyParity: z.boolean().optional(),
  accuracy: accuracySchema.optional(),
  tolerance: between(1e-12, 1e-1, 'The tolerance must be from 1e-12 to 0.1.'),
  keepsTolerance: z.boolean().optional(),
  order: wholeBetween(1, 8, 'order').optional(),
  pointsPerWavelength: between(
    1,
    100_000,
    'The points per wavelength must be from 1 to 100,000.',
  ).optional(),
  refinement: wholeBetween(0, 4, 'refinement').optional(),
  localRefinements: z.array(localRefinementSchema).max(100).optional(),
}) satisfies z.ZodType<Settings>;

const count = z.int().nonnegative();
const amount = z.number().nonnegative();

export const levelRecordSchema = z.object({
  level: count,
  boxes: count,
  boxesDone: count,
  unknownsIn: count,
  unknownsOut: count,
  ranks: z.object({ min: amount, mean: amount, max: amount }),
  seconds: amount,
  work: amount,
  span: amount,
  bytes: amount,
}) satisfies z.ZodType<LevelRecord>;

export const factorSummarySchema = z.object({
  unknowns: count,
  patches: count,
  wavenumber: wavenumberSchema,
  rootSize: count,
  factorBytes: amount,
  peakBytes: amount,
  seconds: z.object({ quadrature: amount, factor: amount, total: amount }),
  residual: amount,
  tolerance: amount.optional(),
  errorEstimate: amount,
  warnings: z.array(z.string()),
  levels: z.array(levelRecordSchema),
  notes: z.array(z.string()),
  memory: z.array(z.object({ seconds: amount, factorBytes: amount, workspaceBytes: amount })),
  probes: z
    .array(
      z.object({
        direction: z.tuple([z.number(), z.number(), z.number()]),
        echo: amount,
        echoError: amount,
        pattern: amount,
        patternError: amount,
        forward: amount,
        forwardError: amount,
      }),
    )
    .min(1)
    .max(1000)
    .optional(),
  roughness: amount.optional(),
  forecast: z.object({ peakBytes: amount, factorBytes: amount, seconds: amount }),
}) satisfies z.ZodType<FactorSummary>;
