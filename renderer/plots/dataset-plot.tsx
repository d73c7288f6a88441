import './dataset-plot.css';
import { useState, type ReactNode } from 'react';
import type { Dataset } from '../../main/contract/dataset.js';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';
import { SelectRow } from '../controls/row.js';
import { useTheme } from '../theme/theme.js';
import { bandSeries, thinned } from './band.js';
import { pagePalette, valueAxis } from './chart-style.js';
import { Chart } from './chart.js';
import { curvesOf, placeNames, viewsOf } from './dataset-curves.js';
import { seriesColour } from './series-colours.js';

const MOST_CURVES = 7;
const MOST_PLACES = 2000;

/** Any dataset along its first axis, which is frequency or time. Dots mark the solved values. */
export function DatasetPlot({ dataset }: { dataset: Dataset }): ReactNode {
  const theme = useTheme();
  const [chosen, setChosen] = useState<{ title?: string; place?: number }>({});
  const [views, names] = [viewsOf(dataset), placeNames(dataset)];
  const view = views.find(({ title }) => title === chosen.title) ?? views[0];
  const canOverlay = names.length * view.quantities.length <= MOST_CURVES;
  const place =
    chosen.place !== undefined && chosen.place < names.length
      ? chosen.place
      : canOverlay
        ? undefined
        : 0;
  const curves = curvesOf(dataset, view, place === undefined ? [...names.keys()] : [place]);
  const isTime = dataset.axes[0].name === 'time';
  const along = curves[0].points.map(([x]) => x);
  const [lowest, highest] = [along[0], along[along.length - 1]];
  const isLogarithmic = !isTime && along[along.length >> 1] < 0.4 * (lowest + highest);
  const peak = curves
    .flatMap(({ points }) => points)
    .reduce((best, point) => (point[1] > best[1] ? point : best), [NaN, -Infinity]);
  const where = isTime ? `${formatNumber(1000 * peak[0])} ms` : formatFrequency(peak[0] || 1);
  const reading = Number.isNaN(peak[0])
    ? 'No value'
    : `Peak ${formatNumber(peak[1])} ${view.unit} at ${where}`;
  const option = {
    grid: { left: 56, right: 20, top: 12, bottom: 42 },
    xAxis: {
      ...valueAxis(pagePalette, highest > lowest ? { min: lowest, max: highest } : {}, (x) =>
        isTime
          ? formatNumber(1000 * x, 3)
          : x >= 1000
            ? `${formatNumber(x / 1000)}k`
            : formatNumber(x),
      ),
      ...(isLogarithmic && {
        type: 'log',
        minorSplitLine: { show: true, lineStyle: { color: pagePalette.border, opacity: 0.5 } },
      }),
      name: isTime ? 'Time (ms)' : 'Frequency (Hz)',
      nameGap: 26,
    },
    yAxis: {
      ...valueAxis(pagePalette, {}, (value) => formatNumber(value, 6)),
      name: `${view.title}${view.unit && ` (${view.unit})`}`,
      nameGap: 42,
      scale: true,
    },
    series: curves.flatMap(({ points, band, solved }, at) => {
      const common = {
        type: 'line',
        color: seriesColour(at, theme),
        silent: true,
        symbol: 'circle',
      };
      return [
        ...bandSeries(thinned(band, 800), common.color, 'cartesian2d', (x, value) => [x, value]),
        { ...common, data: points, showSymbol: false, lineStyle: { width: 1.75 } },
        { ...common, data: solved, showAllSymbol: true, symbolSize: 4, lineStyle: { width: 0 } },
      ];
    }),
  };
  const places = names.slice(0, MOST_PLACES).map((label, value) => ({ value, label }));
  return (
    <>
      <SelectRow
        label="Plot"
        value={view.title}
        options={views.map(({ title }) => ({ value: title, label: title }))}
        onChange={(title) => setChosen({ ...chosen, title })}
      />
      {names.length > 1 && (
        <SelectRow
          label="At"
          value={place}
          options={[...(canOverlay ? [{ value: undefined, label: 'All' }] : []), ...places]}
          onChange={(value) => setChosen({ ...chosen, place: value })}
        />
      )}
      <div
        className="dataset-plot"
        role="img"
        aria-label={`${view.title} against ${dataset.axes[0].name}. ${reading}`}
      >
        <Chart option={() => option} />
      </div>
      <p className="hint dataset-legend">
        {curves.length > 1 &&
          curves.map(({ name }, at) => (
            <span key={at}>
              <i style={{ background: seriesColour(at, theme) }} />
              {name}
            </span>
          ))}
        <span>{reading}</span>
      </p>
    </>
  );
}
