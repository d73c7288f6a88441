// What a whole study would cost, without solving any of it.
import { sum } from '../../geometry/measure.js';
import type { Forecast } from '../../solver/report.js';
import type { Study } from '../contract/study.js';
import { isSingleUse, naming } from './response/frames.js';
import { bytesNeeded, divide } from './response/schedule.js';
import { withOpenPorts } from './fitting.js';
import { checkStudy, type RunOptions } from './run.js';

/** The cost is smooth in the frequency, so those between these are interpolated. */
const MOST_FORECASTS = 6;
/** Frequencies that run side by side do not peak together. Set by the real products of `npm run bench`. */
const LANE_POWER = 0.7;

/** The size is that of the highest frequency, and the memory that of as many of it as run side by side. */
export interface StudyForecast extends Forecast {
  /** `kept` are solved already. */
  frequencies: { count: number; lowest: number; highest: number; kept: number };
  /** Those of the first round, and all that are missing. Interpolation decides between them. */
  factorizations: { least: number; likely: number; most: number };
  /** The seconds are those of all the factorizations: for the likely number, and for the most. */
  forecast: Forecast['forecast'] & { mostSeconds: number };
}

/** Refuses what running the study would refuse before its first solve. */
export async function forecastStudy(study: Study, options: RunOptions): Promise<StudyForecast> {
  const { engine, signal } = options;
  const { plan, wanted, warnings } = await checkStudy(study, options);
  const [lowest, highest] = [wanted[0], wanted[wanted.length - 1]];
  let [first, missing] = [wanted, wanted];
  if (study.questions.length > 0) {
    first = plan.resume().next();
    const solved = new Set(plan.solved);
    missing = wanted.filter((frequency) => !solved.has(frequency));
  }

  const count = Math.min(MOST_FORECASTS, wanted.length);
  const sampled =
    count === wanted.length
      ? wanted
      : Array.from(
          { length: count },
          (_, at) => highest - ((highest - lowest) * (count - 1 - at)) / (count - 1),
        );
  const forecastAt = (frequency: number, threads = engine.threads): Promise<Forecast> =>
    naming(frequency, () =>
      engine.forecast(
        study.body,
        { ...withOpenPorts(study).settings, frequency },
        { threads, signal, isSingleUse: isSingleUse(study) },
      ),
    );
  const top = await forecastAt(highest);
  const { threads, memoryLimit } = engine;
  const costs = first.map((frequency) => ({ ...top.forecast, frequency }));
  // Small frequencies run side by side, a thread each.
  const lanes =
    divide(costs, threads, memoryLimit).sideBySide.length > 0
      ? Math.min(threads, first.length, Math.floor(memoryLimit / bytesNeeded(top.forecast)))
      : 1;
  const jobForecasts: Forecast[] = [];
  for (const frequency of sampled)
    jobForecasts.push(await forecastAt(Math.max(frequency, lowest), lanes > 1 ? 1 : threads));
  const secondsAt = (frequency: number): number => {
    const above = sampled.findIndex((each) => each >= frequency);
    if (above <= 0) return jobForecasts[above === 0 ? 0 : count - 1].forecast.seconds;
    const share = (frequency - sampled[above - 1]) / (sampled[above] - sampled[above - 1]);
    const [low, high] = [jobForecasts[above - 1].forecast, jobForecasts[above].forecast];
    return low.seconds ** (1 - share) * high.seconds ** share;
  };
  const most = first.length === 0 ? [] : [...new Set([...first, ...missing])];
  const likely = Math.round(Math.sqrt(first.length * most.length));
  const [leastSeconds, mostSeconds] = [first, most].map((each) => sum(each.map(secondsAt)) / lanes);
  const { peakBytes, factorBytes } = jobForecasts[count - 1].forecast;
  return {
    ...top,
    warnings: [...new Set([...warnings, ...top.warnings])],
    frequencies: { count: wanted.length, lowest, highest, kept: wanted.length - missing.length },
    factorizations: { least: first.length, likely, most: most.length },
    forecast: {
      peakBytes: lanes ** LANE_POWER * peakBytes,
      factorBytes: lanes ** LANE_POWER * factorBytes,
      seconds: Math.sqrt(leastSeconds * mostSeconds),
      mostSeconds,
    },
  };
}
