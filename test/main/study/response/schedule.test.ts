import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { divide, runWithinMemory } from '../../../../main/study/response/schedule.js';
import { planArray } from '../../../../main/study/slurm/slurm-array.js';

/** Each frequency needs as many bytes, and seconds, as it has hertz. */
const needing = (...sizes) =>
  sizes.map((size) => ({
    frequency: size,
    peakBytes: size / 2,
    factorBytes: size / 2,
    seconds: size,
  }));

test('only frequencies that can fill half the threads run side by side', () => {
  const all = needing(10, 20, 50, 60);
  expect(divide(all, 2, 100)).toEqual({ sideBySide: all.slice(0, 3), alone: all.slice(3) });
  expect(divide(all, 8, 100)).toEqual({ sideBySide: [], alone: all });
  expect(divide(all, 1, 1000)).toEqual({ sideBySide: [], alone: all });
});

test('what runs together fits the memory and the lanes', async () => {
  const running = new Map();
  const seen: number[][] = [];
  await runWithinMemory(needing(1, 2, 3, 40, 50, 60), ['a', 'b', 'c'], 100, async (lane, size) => {
    expect(running.has(lane)).toBe(false);
    seen.push([...running.set(lane, size).values()]);
    await setImmediate();
    running.delete(lane);
  });
  expect(seen).toEqual([[1], [1, 2], [1, 2, 3], [2, 3, 40], [3, 40, 50], [60]]);
});

test('a failure lets the others end, and starts no more', async () => {
  const ended: number[] = [];
  const run = runWithinMemory(needing(1, 2, 3), ['a', 'b'], 100, async (_, size) => {
    if (size === 1) throw new Error('First.');
    await setImmediate();
    ended.push(size);
  });
  await expect(run).rejects.toThrow('First.');
  expect(ended).toEqual([2]);
});

test('an array keeps to the size that Slurm allows, and to the memory limit', () => {
  const forecasts = needing(600, 1200, 1800);
  // 4 × (600 + 1800) s + 5 min.
  expect(planArray(forecasts, 2, 0)).toMatchObject({ tasks: [[600, 1800], [1200]], minutes: 165 });
  expect(planArray(forecasts, 2, 5, 2 ** 29).mebibytes).toBe(512);
});
