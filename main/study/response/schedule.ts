import { countBelow } from '../../../common/sorted.js';
import type { FrequencyForecast } from './frames.js';

/** A frequency keeps its factors in memory while it answers. */
export function bytesNeeded({
  peakBytes,
  factorBytes,
}: Omit<FrequencyForecast, 'frequency'>): number {
  return peakBytes + factorBytes;
}

/**
 * Rising frequencies in the order that outlines a response soonest: the ends and the middle of the
 * wanted ones, and then the middle of each gap, over and over. Each pass has its cheap ones first.
 */
export function outlineFirst(frequencies: number[], wanted: number[]): number[] {
  const places = frequencies.map((frequency) => countBelow(wanted, frequency));
  const passes = frequencies.map(() => 0);
  const halve = (first: number, last: number, pass: number): void => {
    if (last - first < 2) return;
    const above = countBelow(places, (places[first] + places[last]) / 2);
    const middle = Math.min(Math.max(above, first + 1), last - 1);
    passes[middle] = pass;
    halve(first, middle, pass + 1);
    halve(middle, last, pass + 1);
  };
  halve(0, frequencies.length - 1, 0);
  return [...passes.keys()].sort((a, b) => passes[a] - passes[b]).map((at) => frequencies[at]);
}

/** Frequencies share the machine, a thread each, only if that keeps half of the threads busy. */
export function divide(
  forecasts: FrequencyForecast[],
  threads: number,
  memoryLimit: number,
): { sideBySide: FrequencyForecast[]; alone: FrequencyForecast[] } {
  const fewest = Math.max(2, Math.ceil(threads / 2));
  const isSmall = (forecast: FrequencyForecast): boolean =>
    fewest * bytesNeeded(forecast) <= memoryLimit;
  const sideBySide = forecasts.filter(isSmall);
  if (threads === 1 || sideBySide.length < fewest) return { sideBySide: [], alone: forecasts };
  return { sideBySide, alone: forecasts.filter((forecast) => !isSmall(forecast)) };
}

/**
 * Starts each frequency in turn, once a lane is free and it fits beside those that run.
 * After a failure it starts no more, and rejects when the others have ended.
 */
export async function runWithinMemory<Lane>(
  forecasts: FrequencyForecast[],
  lanes: Lane[],
  memoryLimit: number,
  run: (lane: Lane, frequency: number) => Promise<void>,
): Promise<void> {
  const idle = [...lanes];
  const running = new Set<Promise<void>>();
  const failures: unknown[] = [];
  let bytesInUse = 0;
  for (const forecast of forecasts) {
    const bytes = bytesNeeded(forecast);
    while (running.size > 0 && (idle.length === 0 || bytesInUse + bytes > memoryLimit))
      await Promise.race(running);
    if (failures.length > 0) break;
    const [lane] = idle.splice(-1);
    bytesInUse += bytes;
    const task: Promise<void> = run(lane, forecast.frequency)
      .catch((error: unknown) => void failures.push(error))
      .finally(() => {
        bytesInUse -= bytes;
        idle.push(lane);
        running.delete(task);
      });
    running.add(task);
  }
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}
