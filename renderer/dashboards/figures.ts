// The same figures from a run under way and from a finished one.
import { formatBytes, formatCount, formatSeconds } from '../../main/contract/format.js';
import type {
  FactorSummary,
  Forecast,
  LevelRecord,
  MemorySample,
  RunState,
} from '../../main/contract/state.js';

export interface Timing {
  name: string;
  seconds: number;
}

export interface Figures {
  headlines: { name: string; value: string; note: string }[];
  memory: MemorySample[];
  peakBytes: number;
  forecast: Forecast['forecast'];
  /** The expected or the actual length of the run. */
  seconds: number;
  phases: Timing[];
  levels: LevelRecord[];
}

export function levelName({ level }: { level: number }): string {
  return level === 0 ? 'Root' : `Level ${level}`;
}

export function liveFigures(run: RunState): Figures {
  const { memory, forecast, levels } = run;
  const peakBytes = Math.max(
    0,
    ...memory.map((sample) => sample.factorBytes + sample.workspaceBytes),
  );
  const factoring = levels.reduce((sum, level) => sum + level.seconds, 0);
  const [first, last] = [levels.at(0), levels.at(-1)];
  return {
    headlines: [
      {
        name: 'Unknowns left',
        value: last ? formatCount(last.unknownsOut) : '–',
        note: first ? `of ${formatCount(first.unknownsIn)}` : 'after the quadrature',
      },
      {
        name: 'Time so far',
        value: formatSeconds(run.seconds),
        note: `about ${formatSeconds(run.secondsLeft)} left`,
      },
      ...memoryHeadlines(peakBytes, memory.at(-1)?.factorBytes ?? 0, forecast),
    ],
    memory,
    peakBytes,
    forecast,
    seconds: run.seconds + run.secondsLeft,
    phases: [
      { name: 'Quadrature and the rest', seconds: Math.max(run.seconds - factoring, 0) },
      { name: 'Factorization', seconds: factoring },
    ],
    levels,
  };
}

export function finalFigures(summary: FactorSummary): Figures {
  const { memory, peakBytes, forecast, levels, seconds } = summary;
  return {
    headlines: [
      {
        name: 'Unknowns',
        value: formatCount(summary.unknowns),
        note: `${formatCount(summary.rootSize)} at the root`,
      },
      {
        name: 'Time',
        value: formatSeconds(seconds.total),
        note: `forecast ${formatSeconds(forecast.seconds)}`,
      },
      ...memoryHeadlines(peakBytes, summary.factorBytes, forecast),
    ],
    memory,
    peakBytes,
    forecast,
    seconds: seconds.total,
    phases: [
      { name: 'Quadrature', seconds: seconds.quadrature },
      { name: 'Factorization', seconds: seconds.factor },
      {
        name: 'Set-up and checks',
        seconds: Math.max(seconds.total - seconds.quadrature - seconds.factor, 0),
      },
    ],
    levels,
  };
}

function memoryHeadlines(
  peakBytes: number,
  factorBytes: number,
  forecast: Forecast['forecast'],
): Figures['headlines'] {
  return [
    {
      name: 'Peak memory',
      value: formatBytes(peakBytes),
      note: `forecast ${formatBytes(forecast.peakBytes)}`,
    },
    {
      name: 'Factors',
      value: formatBytes(factorBytes),
      note: `forecast ${formatBytes(forecast.factorBytes)}`,
    },
  ];
}
