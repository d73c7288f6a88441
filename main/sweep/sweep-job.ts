import type { Body } from '../../geometry/mesh.js';
import type { Forecast } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { InputError } from '../../common/input-error.js';
import type { Check } from '../contract/check.js';
import { formatFrequency } from '../contract/format.js';
import type { Question } from '../contract/question.js';
import type { Engine } from '../engine.js';
import { answerCsv } from '../results/answer-csv.js';
import { answer } from '../results/answer.js';

/** What every frequency of a sweep has in common. */
export interface SweepJob {
  body: Body;
  /** A frequency among them is ignored. */
  settings: Omit<Settings, 'frequency'>;
  question: Question;
}

export interface FrequencyResult {
  /** With its header. */
  csv: string;
  check?: Check;
  /** Each names the frequency. */
  warnings: string[];
}

export type FrequencyForecast = Forecast['forecast'] & { frequency: number };

function atFrequency(frequency: number, message: string): string {
  return `At ${formatFrequency(frequency)}: ${message}`;
}

/** Refuses the sweep if any one frequency would be refused. */
export async function forecastFrequencies(
  engine: Engine,
  { body, settings }: SweepJob,
  frequencies: number[],
  { threads, memoryLimit }: Pick<Engine, 'threads' | 'memoryLimit'>,
  signal?: AbortSignal,
): Promise<FrequencyForecast[]> {
  const forecasts: FrequencyForecast[] = [];
  // The highest is the likeliest to be refused.
  for (const frequency of [...frequencies].sort((a, b) => b - a)) {
    const { forecast } = await naming(frequency, () =>
      engine.forecast(body, { ...settings, frequency }, { threads, memoryLimit, signal }),
    );
    forecasts.push({ ...forecast, frequency });
  }
  return forecasts.reverse();
}

export function solveFrequency(
  engine: Engine,
  { body, settings, question }: SweepJob,
  frequency: number,
  signal?: AbortSignal,
): Promise<FrequencyResult> {
  return naming(frequency, async () => {
    const factorization = await engine.factor(body, { ...settings, frequency }, { signal });
    try {
      const result = await answer(factorization, question, { signal });
      return {
        csv: [...answerCsv(result)].join(''),
        check: result.check,
        warnings: result.warnings.map((text) => atFrequency(frequency, text)),
      };
    } finally {
      factorization.close();
    }
  });
}

async function naming<T>(frequency: number, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(atFrequency(frequency, error.message));
    throw error;
  }
}
