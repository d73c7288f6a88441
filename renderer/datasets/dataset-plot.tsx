import './dataset-plot.css';
import {
  useCallback,
  useMemo,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Direction } from '../../main/contract/directions.js';
import { formatNumber } from '../../main/contract/format.js';
import type { PlotChoices } from '../../main/contract/page.js';
import { pagePalette, type Size } from '../plots/chart-style.js';
import { Chart, chartPoint } from '../plots/chart.js';
import type { Theme } from '../plots/series-colours.js';
import { ARROW_KEYS } from '../view/angles.js';
import type { LobeData } from '../view/lobe-shape.js';
import { Viewport } from '../view/viewport.js';
import { datasetChart, placeText } from './dataset-chart.js';
import { DatasetControls } from './dataset-controls.js';
import { valueText } from './dimensions.js';
import { valueBetween, type Plot } from './plot.js';
import {
  COLOUR_BAR_WIDTH,
  columnsOf,
  cursorAt,
  INSET,
  shareOf,
  spanOf,
  type Cursor,
} from './scales.js';

const PLAIN = { kind: 'plain' } as const;

interface DatasetPlotProps {
  plot: Plot;
  theme: Theme;
  onChange: (change: PlotChoices) => void;
  /** For a click, with the direction of the plane wave there if the dataset has many. */
  onPick?: (frequency: number, source?: Direction) => void;
}

function peakOf({ curves, grid, along }: Plot): Cursor {
  const values = grid ?? curves.at(0)?.points.map(([, value]) => value) ?? [];
  let best = 0;
  values.forEach(
    (value, at) => (best = value > values[best] || Number.isNaN(values[best]) ? at : best),
  );
  return grid
    ? { column: best % along.values.length, row: Math.floor(best / along.values.length) }
    : { column: best, row: 0 };
}

/** The lines of the cursor lie over the chart, so that the chart need not be drawn again as they move. */
function CursorLines({ plot, x, row }: { plot: Plot; x: number; row: number }): ReactNode {
  if (plot.form === 'polar') return <i className="cursor-ray" style={{ rotate: `${-x}deg` }} />;
  const rem = (pixels: number): string => `${pixels / 13}rem`;
  const inset = [
    INSET.top,
    INSET.right + (plot.up ? COLOUR_BAR_WIDTH : 0),
    INSET.bottom,
    INSET.left,
  ]
    .map(rem)
    .join(' ');
  return (
    <div className="cursor-lines" style={{ inset }}>
      <i style={{ left: `${100 * shareOf(spanOf(plot.along, plot.isLogarithmic), x)}%` }} />
      {plot.up && (
        <b style={{ bottom: `${100 * shareOf(spanOf(plot.up), plot.up.values[row])}%` }} />
      )}
    </div>
  );
}

function Flat({ plot, onPick }: Pick<DatasetPlotProps, 'plot' | 'onPick'>): ReactNode {
  const [chosen, setCursor] = useState<Cursor>();
  const [columns, peak] = useMemo(() => [columnsOf(plot), peakOf(plot)] as const, [plot]);
  const option = useCallback(
    (size: Size) => datasetChart(plot, pagePalette, { ...size, top: 0 }),
    [plot],
  );
  const { up, grid, curves, view, dimensions, fixed } = plot;
  const clamped = ({ column, row }: Cursor): Cursor => ({
    column: Math.min(Math.max(column, 0), columns.values.length - 1),
    row: Math.min(Math.max(row, 0), (up?.values.length ?? 1) - 1),
  });
  const { column, row } = clamped(chosen ?? peak);
  const x = columns.values[column];
  const amount = (value: number): string =>
    Number.isFinite(value)
      ? `${view.unit === 'dB' ? value.toFixed(2) : formatNumber(value)} ${view.unit.replace('deg', '°')}`
      : '–';
  const where = [valueText(columns, column), up && valueText(up, row), placeText(plot)]
    .filter(Boolean)
    .join(', ');
  const readings = grid
    ? [
        {
          name: plot.title,
          colour: '',
          dash: 0,
          value: amount(grid[row * columns.values.length + column]),
        },
      ]
    : curves.map(({ points, ...look }) => ({
        ...look,
        value: amount(valueBetween(points, x, view)),
      }));

  function pick({ column: across, row: upward }: Cursor): void {
    const [frequency, azimuth, elevation] = ['frequency', 'azimuth', 'elevation'].map((name) => {
      const own = dimensions.find((dimension) => dimension.name === name);
      return own === plot.along
        ? columns.values[across]
        : own?.values[own === up ? upward : Number(fixed.get(own)) || 0];
    });
    const isOfSource = plot.series[0].dataset.axes.every(({ name }) => name !== 'receiver');
    if (frequency)
      onPick?.(
        frequency,
        isOfSource && azimuth !== undefined && elevation !== undefined
          ? { azimuth, elevation }
          : undefined,
      );
  }

  function under({ currentTarget, clientX, clientY }: MouseEvent): Cursor {
    const point = chartPoint(currentTarget, clientX, clientY);
    return cursorAt(plot, point.size, point.x, point.y);
  }

  function press(event: KeyboardEvent): void {
    const arrow = ARROW_KEYS[event.key];
    if (event.key === 'Enter') pick({ column, row });
    if (!arrow) return;
    event.preventDefault();
    const step = event.shiftKey ? 10 : 1;
    setCursor(
      clamped({
        column: column + step * (arrow[0] + (up ? 0 : arrow[1])),
        row: row + step * arrow[1],
      }),
    );
  }

  return (
    <>
      <div
        className="plot-area"
        role="slider"
        tabIndex={0}
        aria-label={`Cursor on the plot: ${plot.title} against ${plot.along.name}`}
        aria-description={onPick && 'Enter, or a click, shows the field at this frequency.'}
        aria-valuemin={columns.values[0]}
        aria-valuemax={columns.values[columns.values.length - 1]}
        aria-valuenow={x}
        aria-valuetext={`${where}: ${readings.map(({ value }) => value).join(', ')}`}
        onPointerMove={(event) => setCursor(under(event))}
        onPointerLeave={() => setCursor(undefined)}
        onClick={(event) => pick(under(event))}
        onKeyDown={press}
        onBlur={() => setCursor(undefined)}
      >
        <Chart option={option} />
        {chosen && <CursorLines plot={plot} x={x} row={row} />}
      </div>
      <ul
        className="plain-list dataset-legend"
        aria-label="Legend and read-out of the response"
        tabIndex={0}
      >
        <li className="muted">
          {chosen ? 'At' : 'Highest at'} {where}
          {chosen &&
            onPick &&
            dimensions[0].name === 'frequency' &&
            '. Click to see the field there.'}
        </li>
        {readings.map(({ name, colour, dash, value }, at) => (
          <li key={at}>
            {colour && (
              <i
                className={dash > 0 ? 'dashed' : undefined}
                style={{ '--colour': colour } as CSSProperties}
              />
            )}
            <span title={name}>{name || view.title}</span>
            <b>{value}</b>
          </li>
        ))}
        {plot.omitted.map((name, at) => (
          <li key={at} className="muted">
            {name} is not drawn:{' '}
            {grid ? 'a map shows one response' : 'it lacks this quantity or axis'}.
          </li>
        ))}
      </ul>
    </>
  );
}

function Balloon({ plot, theme }: Pick<DatasetPlotProps, 'plot' | 'theme'>): ReactNode {
  const lobes = useMemo((): LobeData => {
    const { along, up = along, grid = new Float64Array(), view } = plot;
    return {
      receivers: { azimuths: along.values, elevations: up.values },
      levels: view.unit === 'dB' ? grid : grid.map((value) => 20 * Math.log10(Math.abs(value))),
      title: view.title,
      unit: view.unit === 'dB' ? 'dB' : `dB re 1 ${view.unit}`,
    };
  }, [plot]);
  return (
    <div className="plot-area balloon">
      <Viewport theme={theme} colouring={PLAIN} lobes={lobes} label="Balloon" />
    </div>
  );
}

export function DatasetPlot({ plot, theme, onChange, onPick }: DatasetPlotProps): ReactNode {
  return (
    <div className="dataset-plot">
      <DatasetControls plot={plot} onChange={onChange} />
      {plot.form === 'balloon' ? (
        <Balloon plot={plot} theme={theme} />
      ) : (
        <Flat plot={plot} onPick={onPick} />
      )}
    </div>
  );
}
