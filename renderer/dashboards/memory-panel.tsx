import type { ReactNode } from 'react';
import { formatBytes, formatNumber } from '../../main/contract/format.js';
import { pagePalette, roundScale, valueAxis } from '../plots/chart-style.js';
import { Chart } from '../plots/chart.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import type { Figures } from './figures.js';

interface Props {
  theme: Theme;
  figures: Figures;
  memoryLimit: number;
}

export function MemoryPanel({ theme, figures, memoryLimit }: Props): ReactNode {
  const { memory, peakBytes, forecast } = figures;
  if (memory.length === 0) return <p className="hint">No memory has been recorded.</p>;

  const needed = Math.max(peakBytes, forecast.peakBytes);
  // A far higher limit would flatten the curves.
  const showsLimit = memoryLimit <= 2 * needed;
  const bytesScale = roundScale(0, 1.04 * Math.max(needed, showsLimit ? memoryLimit : 0) || 1);
  const seconds = Math.max(figures.seconds, memory[memory.length - 1].seconds);
  const [timeUnit, unitSeconds] =
    seconds > 3 * 3600 ? ['h', 3600] : seconds > 300 ? ['min', 60] : ['s', 1];
  const timeScale = roundScale(0, seconds / unitSeconds || 1);

  const bands = [
    { name: 'Factors', key: 'factorBytes', colour: seriesColour(0, theme) },
    { name: 'Workspace', key: 'workspaceBytes', colour: seriesColour(2, theme) },
  ] as const;
  const rules = [
    { name: 'Forecast peak', bytes: forecast.peakBytes, colour: pagePalette.text, type: 'dashed' },
    ...(showsLimit
      ? [{ name: 'Machine’s limit', bytes: memoryLimit, colour: 'var(--danger)', type: 'solid' }]
      : []),
  ];
  const line = { type: 'line', silent: true, showSymbol: false, emphasis: { disabled: true } };
  const option = {
    grid: { left: 56, right: 12, top: 10, bottom: 40 },
    xAxis: {
      ...valueAxis(pagePalette, timeScale, (time) => formatNumber(time)),
      name: `Time (${timeUnit})`,
      nameGap: 24,
    },
    yAxis: valueAxis(pagePalette, bytesScale, formatBytes),
    series: [
      ...bands.map(({ key, colour }) => ({
        ...line,
        stack: 'memory',
        stackStrategy: 'all',
        data: memory.map((sample) => [sample.seconds / unitSeconds, sample[key]]),
        lineStyle: { color: colour, width: 1.5 },
        areaStyle: { color: colour, opacity: 0.35 },
      })),
      ...rules.map(({ bytes, colour, type }) => ({
        ...line,
        data: [0, timeScale.max].map((time) => [time, bytes]),
        lineStyle: { color: colour, width: 1.25, type },
      })),
    ],
  };

  return (
    <>
      <div
        className="memory-chart"
        role="img"
        aria-label={`Memory over time. Factors and workspace together peak at ${formatBytes(peakBytes)}.`}
      >
        <Chart option={() => option} />
      </div>
      <ul className="plain-list line wrap memory-legend">
        {bands.map(({ name, colour }) => (
          <li key={name} className="line">
            <i className="region-swatch" style={{ background: colour }} />
            {name}
          </li>
        ))}
        {rules.map(({ name, bytes, colour, type }) => (
          <li key={name} className="line">
            <i style={{ borderTop: `2px ${type} ${colour}` }} />
            {name} {formatBytes(bytes)}
          </li>
        ))}
      </ul>
      {!showsLimit && (
        <p className="hint">
          The machine’s limit of {formatBytes(memoryLimit)} is above the scale.
        </p>
      )}
    </>
  );
}
