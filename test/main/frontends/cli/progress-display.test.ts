import { afterEach, expect, it, vi } from 'vitest';
import { withProgress } from '../../../../main/frontends/cli/progress-display.js';
import type { Progress } from '../../../../solver/report.js';

const record = {
  level: 3,
  boxes: 40,
  boxesDone: 40,
  unknownsIn: 12000,
  unknownsOut: 3000,
  ranks: { min: 50, mean: 75, max: 90 },
  seconds: 75,
  bytes: 2.5e8,
};
const events: Progress[] = [
  { phase: 'level', fraction: 0.5, level: { ...record, boxesDone: 20, unknownsOut: 7000 } },
  { phase: 'level', fraction: 1, level: record },
  { phase: 'level', fraction: 1, level: { ...record, level: 2 } },
  { phase: 'save', fraction: 0.25 },
];

async function display(isTTY: boolean, failure?: Error) {
  let text = '';
  await withProgress(
    async (onProgress) => {
      events.forEach(onProgress);
      if (failure) throw failure;
    },
    { isTTY, columns: 60, write: (piece) => (text += piece) },
  ).catch((error) => expect(error).toBe(failure));
  return text;
}

afterEach(() => vi.unstubAllEnvs());

it('logs one plain line for each phase and level', async () => {
  expect((await display(false)).split('\n')).toEqual([
    'Level 3     1 min 15 s  40 boxes, 12,000 → 3,000 unknowns, ranks 50 to 90, 250 MB',
    expect.stringMatching(/^Level 2 /),
    expect.stringMatching(/^Saving +[\d.]+ s$/),
    '',
  ]);
});

it('draws a bar on a terminal, and erases it when the job fails', async () => {
  vi.stubEnv('TERM', 'xterm');
  const text = await display(true, new Error('stopped'));
  expect(text).toMatch(/Level 3 +█{10}░{10} +50 % +20\/40 boxes/);
  expect(text.endsWith('25 %  \r\x1b[K')).toBe(true);
});
