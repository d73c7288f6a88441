import type { ReactNode } from 'react';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';
import type { FrequencySweep } from '../../main/contract/frequency-sweep.js';
import { bandSeries, spanOf, type BandPoint } from '../plots/band.js';
import { pagePalette, valueAxis } from '../plots/chart-style.js';
import { Chart } from '../plots/chart.js';
import { formatQuantity, quantities, quantityTitle } from '../plots/quantities.js';
import { seriesColour } from '../plots/series-colours.js';
import { useTheme } from '../theme/theme.js';

const strength = quantities.targetStrength;

export function FrequencyPlot({ sweep }: { sweep: FrequencySweep }): ReactNode {
  const colour = seriesColour(0, useTheme());
  const levels = new Map(
    sweep.echoes.map(({ frequency, re, im }) => [frequency, strength.of(re, im)]),
  );
  const frequencies = [...new Set([...sweep.frequencies, ...levels.keys()])].sort((a, b) => a - b);
  const [lowest, highest] = [frequencies[0], frequencies[frequencies.length - 1]];
  const [unit, hertz] = highest >= 2000 ? ['kHz', 1000] : ['Hz', 1];
  const peak = [...levels].sort((a, b) => b[1] - a[1]).at(0);
  const reading = peak
    ? `Peak ${formatQuantity(strength, peak[1])} at ${formatFrequency(peak[0])}`
    : 'No frequency has finished';
  const axis = (name: string, nameGap: number): object => ({
    ...valueAxis(pagePalette, {}, (value) => formatNumber(value, 6)),
    name,
    nameGap,
    scale: true,
  });
  const band = sweep.echoes.flatMap(({ frequency, re, im, error }): BandPoint[] =>
    error === undefined ? [] : [[frequency / hertz, ...spanOf(strength, re, im, error)]],
  );
  // An error as large as its value reaches down to −∞ dB.
  const floor = Math.min(...levels.values()) - 1;
  const option = {
    grid: { left: 56, right: 20, top: 12, bottom: 42 },
    xAxis: {
      ...axis(`Frequency (${unit})`, 26),
      ...(highest > lowest && { min: lowest / hertz, max: highest / hertz }),
    },
    yAxis: axis(quantityTitle(strength), 40),
    series: [
      ...bandSeries(band, colour, 'cartesian2d', (x, level) => [x, Math.max(level, floor)]),
      {
        type: 'line',
        color: colour,
        symbol: 'circle',
        symbolSize: frequencies.length > 100 ? 2 : 6,
        silent: true,
        // An unfinished frequency leaves a gap.
        data: frequencies.map((frequency) => [frequency / hertz, levels.get(frequency) ?? null]),
      },
    ],
  };
  return (
    <>
      <div
        className="frequency-plot"
        role="img"
        aria-label={`Target strength against frequency. ${reading}`}
      >
        <Chart option={() => option} />
      </div>
      <p className="hint">{reading}</p>
    </>
  );
}
