// A frame is all that a study measures at one frequency. Frames are what is kept of a response.
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import type { Forecast } from '../../../solver/report.js';
import { hasStructure, settingsAt } from '../../../solver/equation/conditions.js';
import { datasetSchema } from '../../contract/dataset.js';
import { formatFrequency } from '../../contract/format.js';
import { isDriven, keysIn, type Question } from '../../contract/question.js';
import type { Study } from '../../contract/study.js';
import { decode } from '../../contract/wire.js';
import type { Engine } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
import type { JobOptions } from '../../engine/job.js';
import { measure } from '../../observables/observables.js';
import { measureSentinels } from './sentinels.js';
import { withOpenPorts } from '../fitting.js';
import type { FactorOptions } from '../../engine/factor.js';
import { stopwatch } from '../../engine/stopwatch.js';
import { directionCount } from '../../contract/directions.js';
import { waveCount } from '../../observables/loads.js';

const MOST_SINGLE_USE_LOADS = 8;

const frameSchema = z.object({
  /** One for each question. */
  datasets: z.array(datasetSchema),
  /** See `measureSentinels`. */
  sentinelPressures: z.custom<Float64Array>((value) => value instanceof Float64Array).optional(),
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

/** Whether each of its loads is corrected by itself, so that it never rests on the factors alone. */
function hasFewLoads(question: Question): boolean {
  const { excitation, unchecked } = question;
  if (unchecked || question.modes) return false;
  if (isDriven(excitation)) return true;
  const { receivers, points } = keysIn(question);
  const waves = waveCount(excitation) || (receivers ? directionCount(receivers) : Infinity);
  return Math.min(waves, points ? points.length / 3 : Infinity) <= MOST_SINGLE_USE_LOADS;
}

/** See `FactorOptions`. */
export function isSingleUse({ questions }: FrameJob): boolean {
  return questions.length > 0 && questions.every(hasFewLoads);
}

export function solveFrame(
  engine: Engine,
  job: FrameJob,
  frequency: number,
  options: FactorOptions,
): Promise<Frame> {
  return naming(frequency, async () => {
    const factorization = await engine.factor(
      job.body,
      settingsAt(withOpenPorts(job).settings, frequency),
      { ...options, isSingleUse: isSingleUse(job) },
    );
    try {
      return await measureFrame(engine, factorization, job, options);
    } finally {
      factorization.close();
    }
  });
}

/** The answers, with what a response needs to interpolate beside them. */
export async function measureFrame(
  engine: Engine,
  factorization: Factorization,
  job: FrameJob,
  options: JobOptions,
): Promise<Frame> {
  const elapsed = stopwatch();
  const { unknowns, factorBytes, seconds } = factorization.summary;
  const model = await engine.model(job.body, job.settings);
  return {
    datasets: await measure(factorization, job.questions, {
      ...options,
      isWitnessed:
        model.hasCavity || hasStructure(job.settings) || job.questions.some(({ modes }) => modes),
    }),
    sentinelPressures: await measureSentinels(model, factorization, job, options),
    cost: { unknowns, factorBytes, seconds: seconds.total + elapsed() },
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
