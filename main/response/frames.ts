// A frame is all that a study measures at one frequency. Frames are what is kept of a response.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import manifest from '../../package.json' with { type: 'json' };
import { bodySections } from '../../solver/project/body-sections.js';
import type { Forecast } from '../../solver/report.js';
import { cavityPoints } from '../../solver/surface/cavities.js';
import { datasetSchema } from '../contract/dataset.js';
import { formatFrequency } from '../contract/format.js';
import { directionList, inOtherConvention, isDriven, type Question } from '../contract/question.js';
import { requestSchema, type Study } from '../contract/study.js';
import { decode, encode } from '../contract/wire.js';
import type { Engine } from '../engine.js';
import type { Factorization } from '../factorization.js';
import type { JobOptions } from '../jobs/job.js';
import { measure } from '../observables/observables.js';
import { layoutOf } from '../../solver/layout/layout.js';
import { withOpenPorts } from '../study/fitting.js';
import type { FactorOptions } from '../jobs/factor.js';
import { stopwatch } from '../jobs/stopwatch.js';
import { directionCount } from '../contract/directions.js';

const MOST_SENTINELS = 8;
const MOST_BRIEF_LOADS = 8;

const frameSchema = z.object({
  /** One for each question. */
  datasets: z.array(datasetSchema),
  /** The unchecked pressure inside any cavity, where a resonance shows even if it is faint outside. */
  sentinels: datasetSchema.optional(),
  cost: z.object({ unknowns: z.number(), seconds: z.number(), factorBytes: z.number() }).optional(),
});
export type Frame = z.infer<typeof frameSchema>;

/** What every frequency of a study has in common. */
export type FrameJob = Pick<Study, 'body' | 'settings' | 'questions'>;

export interface FrameStore {
  frequencies(): number[];
  /** A damaged frame counts as absent. */
  read(frequency: number): Frame | undefined;
  write(frequency: number, frame: Frame): void;
}

/** Calls `onFrame` for each frequency as it finishes. */
export type FrameSolver = (
  frequencies: number[],
  onFrame: (frequency: number, frame: Frame) => void,
) => Promise<void>;

export type FrequencyForecast = Forecast['forecast'] & { frequency: number };

export function memoryStore(frames = new Map<number, Frame>()): FrameStore {
  return {
    frequencies: () => [...frames.keys()],
    read: (frequency) => frames.get(frequency),
    write: (frequency, frame) => void frames.set(frequency, frame),
  };
}

export function frameFrom(bytes: Uint8Array): Frame | undefined {
  try {
    return frameSchema.parse(decode(bytes));
  } catch {
    return undefined;
  }
}

/** A digest of everything that a frame depends on. */
export function digestOf({ body, ...job }: FrameJob): string {
  // The schema puts the keys in one order, and JSON drops those that are undefined.
  const { settings, questions } = requestSchema.parse({
    settings: job.settings,
    questions: job.questions.map((each) => inOtherConvention(each, 'physics')),
  });
  const hash = createHash('sha256');
  const isPresentation = (key: string): boolean => ['errors', 'file', 'mesh', 'note'].includes(key);
  hash.update(
    JSON.stringify([manifest.version, settings, questions], (key, value: unknown) => {
      if (!(value instanceof Float64Array)) return isPresentation(key) ? undefined : value;
      hash.update(encode(value));
      return value.length;
    }),
  );
  // The rest of the report follows from the mesh, and its keys change their order when it is read back.
  const { mirrors, sheets } = body.report;
  hash.update(JSON.stringify([body.shape, body.mesh.regionNames, mirrors, sheets?.thickness]));
  for (const { name, bytes } of bodySections(body).filter((section) => section.name !== 'body'))
    hash.update(`${name} ${bytes.byteLength}`).update(bytes);
  return hash.digest('hex').slice(0, 24);
}

export async function measureAll(
  factorization: Factorization,
  questions: Question[],
  options: JobOptions,
): Promise<Frame> {
  const datasets = [];
  for (const question of questions) datasets.push(await measure(factorization, question, options));
  return { datasets };
}

/** Whether each of its loads is corrected by itself, so that it never rests on the factors alone. */
function hasFewLoads({ excitation, result, unchecked }: Question): boolean {
  if (unchecked) return false;
  if (isDriven(excitation)) return true;
  const waves =
    excitation.kind === 'planeWaves'
      ? directionList(excitation.directions).length
      : 'receivers' in result && result.receivers
        ? directionCount(result.receivers)
        : Infinity;
  return (
    waves <= MOST_BRIEF_LOADS ||
    ('points' in result && !!result.points && result.points.length <= 3 * MOST_BRIEF_LOADS)
  );
}

export function solveFrame(
  engine: Engine,
  { body, settings, questions }: FrameJob,
  frequency: number,
  options: FactorOptions,
): Promise<Frame> {
  return naming(frequency, async () => {
    const elapsed = stopwatch();
    const factorization = await engine.factor(
      body,
      { ...withOpenPorts({ body, settings, questions }).settings, frequency },
      { ...options, isBrief: questions.every(hasFewLoads) },
    );
    try {
      const watching = sentinelQuestion(body, settings, questions[0]);
      return {
        ...(await measureAll(factorization, questions, options)),
        sentinels: watching && (await measure(factorization, watching, options)),
        cost: {
          unknowns: factorization.summary.unknowns,
          factorBytes: factorization.summary.factorBytes,
          seconds: elapsed(),
        },
      };
    } finally {
      factorization.close();
    }
  });
}

const sentinelPoints = new WeakMap<FrameJob['settings'], { body: Body; points: number[] }>();

function sentinelQuestion(
  body: Body,
  settings: FrameJob['settings'],
  { excitation, convention }: Question,
): Question | undefined {
  const spread = (places: number[][]): number[] =>
    places.filter((_, at) => at % Math.ceil(places.length / MOST_SENTINELS) === 0).flat();
  const known = sentinelPoints.get(settings);
  const points =
    known?.body === body ? known.points : spread(cavityPoints(layoutOf(body, settings)));
  sentinelPoints.set(settings, { body, points });
  if (points.length === 0) return undefined;
  // A wave from no plane of symmetry excites every mode.
  const waves = excitation.kind === 'planeWaves' ? directionList(excitation.directions) : [];
  return {
    excitation: isDriven(excitation)
      ? excitation
      : {
          kind: 'planeWaves',
          directions: waves.length === 1 ? waves : [{ azimuth: 37, elevation: 23 }],
        },
    result: { kind: 'points', points },
    convention,
    unchecked: true,
  };
}

export function atFrequency(frequency: number, message: string): string {
  return `At ${formatFrequency(frequency)}: ${message}`;
}

export async function naming<T>(frequency: number, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(atFrequency(frequency, error.message), error.remedy);
    throw error;
  }
}
