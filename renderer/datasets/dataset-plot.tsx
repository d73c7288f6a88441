import './dataset-plot.css';
import {
  useCallback,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Direction } from '../../main/contract/directions.js';
import type { PlotChoices } from '../../main/contract/results.js';
import { CheckLine } from '../controls/check-line.js';
import { Facts } from '../controls/facts.js';
import { pagePalette, type Size } from '../plots/chart-style.js';
import { Chart, chartPoint } from '../plots/chart.js';
import type { Theme } from '../plots/series-colours.js';
import { ARROW_KEYS } from '../view/angles.js';
import { Viewport } from '../view/viewport.js';
import { datasetChart, placeText } from './dataset-chart.js';
import { DatasetControls } from './dataset-controls.js';
import { valueBetween, verdictText } from './curves.js';
import { valueText } from './dimensions.js';
import { pixelsOf } from './map-picture.js';
import { lobesOf, tableOf, type Plot } from './plot.js';
import {
  COLOUR_BAR_WIDTH,
  cursorAt,
  INSET,
  shareOf,
  spanOf,
  valueSpan,
  type Cursor,
} from './scales.js';
import { amountText } from './views.js';

const PLAIN = { kind: 'plain' } as const;
const MAP_PIXELS = { width: 1080, height: 432 };

interface DatasetPlotProps {
  plot: Plot;
  theme: Theme;
  onChange: (change: PlotChoices) => void;
  /** For a click, with the direction of the plane wave there if the dataset has many. */
  onPick?: (frequency: number, source?: Direction) => void;
}

/** Of the map, or else of the curves. */
function peakOf({ curves, grid, columns }: Plot): Cursor {
  const places = new Set(columns.values);
  const drawn = curves.flatMap((curve) => curve.drawn).filter(([x]) => places.has(x));
  const values = grid ?? drawn.map(([, value]) => value);
  let best = 0;
  for (let at = 0, most = -Infinity; at < values.length; at++)
    if (values[at] > most) [best, most] = [at, values[at]];
  const width = columns.values.length;
  return grid
    ? { column: best % width, row: Math.floor(best / width) }
    : { column: columns.values.indexOf(drawn[best]?.[0]), row: 0 };
}

function insetOf({ up }: Plot): string {
  return [INSET.top, INSET.right + (up ? COLOUR_BAR_WIDTH : 0), INSET.bottom, INSET.left]
    .map((pixels) => `${pixels / 13}rem`)
    .join(' ');
}

function MapPicture({ plot }: { plot: Plot }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const pixels = pixelsOf(plot, valueSpan(plot), MAP_PIXELS.width, MAP_PIXELS.height);
    canvas.current?.getContext('2d')?.putImageData(pixels, 0, 0);
  }, [plot]);
  return (
    <div className="map-picture" style={{ inset: insetOf(plot) }}>
      <canvas ref={canvas} {...MAP_PIXELS} />
    </div>
  );
}

/** A map's picture lies over its chart, which is drawn again only when its axes or its colour bar change. */
function Drawing({ plot }: { plot: Plot }): ReactNode {
  const { up, columns, isLogarithmic, view, lead } = plot;
  const isOverlaid = !!up && !lead.dataset.isPreview;
  const frame = isOverlaid
    ? JSON.stringify([
        [columns, up].map((own) => [own.name, own.unit, spanOf(own)]),
        [isLogarithmic, view.title, view.unit, valueSpan(plot)],
      ])
    : plot;
  const [charted, setCharted] = useState({ frame, plot });
  if (charted.frame !== frame) setCharted({ frame, plot });
  const option = useCallback(
    (size: Size) => datasetChart(charted.plot, pagePalette, { ...size, top: 0 }, !isOverlaid),
    [charted, isOverlaid],
  );
  return (
    <>
      <Chart option={option} />
      {isOverlaid && <MapPicture plot={plot} />}
    </>
  );
}

/** The lines of the cursor lie over the chart, so that the chart need not be drawn again as they move. */
function CursorLines({ plot, x, row }: { plot: Plot; x: number; row: number }): ReactNode {
  if (plot.form === 'polar') return <i className="cursor-ray" style={{ rotate: `${-x}deg` }} />;
  return (
    <div className="cursor-lines" style={{ inset: insetOf(plot) }}>
      <i style={{ left: `${100 * shareOf(spanOf(plot.columns, plot.isLogarithmic), x)}%` }} />
      {plot.up && (
        <b style={{ bottom: `${100 * shareOf(spanOf(plot.up), plot.up.values[row])}%` }} />
      )}
    </div>
  );
}

function Flat({ plot, onPick }: Pick<DatasetPlotProps, 'plot' | 'onPick'>): ReactNode {
  const [chosen, setCursor] = useState<Cursor>();
  const peak = useMemo(() => peakOf(plot), [plot]);
  const { lead, columns, up, grid, curves, view, dimensions, fixed } = plot;
  const clamped = ({ column, row }: Cursor): Cursor => ({
    column: Math.min(Math.max(column, 0), columns.values.length - 1),
    row: Math.min(Math.max(row, 0), (up?.values.length ?? 1) - 1),
  });
  const { column, row } = clamped(chosen ?? peak);
  const x = columns.values[column];
  const where = [valueText(columns, column), up && valueText(up, row), placeText(plot)]
    .filter(Boolean)
    .join(', ');
  const whole = {
    name: lead.name,
    colour: '',
    dash: 0,
    check: lead.dataset.check,
    isPreview: lead.dataset.isPreview,
  };
  const readings = grid
    ? [{ ...whole, value: grid[row * columns.values.length + column] }]
    : curves.map((curve) => ({ ...curve, value: valueBetween(curve.points, x, view, columns) }));
  const verdicts = readings.map((own) => verdictText(own, view));
  // Curves of one result that all have the same verdict give it once.
  const isRepeated = (at: number): boolean =>
    at > 0 &&
    curves[at].series === curves[at - 1].series &&
    curves.every(
      ({ series }, other) => series !== curves[at].series || verdicts[other] === verdicts[at],
    );

  function pick({ column: across, row: upward }: Cursor): void {
    const [frequency, azimuth, elevation] = ['frequency', 'azimuth', 'elevation'].map((name) => {
      const own = dimensions.find((dimension) => dimension.name === name);
      return own === plot.along
        ? columns.values[across]
        : own?.values[own === up ? upward : Number(fixed.get(own)) || 0];
    });
    const isOfSource = lead.dataset.axes.every(({ name }) => name !== 'receiver');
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
    if (event.key === 'Escape') setCursor(undefined);
    if (event.key === 'Home') setCursor({ column: 0, row });
    if (event.key === 'End') setCursor({ column: Infinity, row });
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
        aria-valuetext={`${where}: ${readings.map(({ value }) => amountText(value, view)).join(', ')}`}
        onPointerMove={(event) => setCursor(under(event))}
        onPointerLeave={() => setCursor(undefined)}
        onClick={(event) => pick(under(event))}
        onKeyDown={press}
        onBlur={() => setCursor(undefined)}
      >
        <Drawing plot={plot} />
        {chosen && <CursorLines plot={plot} x={x} row={row} />}
      </div>
      <ul className="plain-list dataset-legend" aria-label="Legend and read-out" tabIndex={0}>
        <li className="muted">
          {plot.form !== 'curve' && `${plot.title}. `}
          {chosen ? 'At' : 'Highest at'} {where}
          {chosen &&
            onPick &&
            dimensions[0].name === 'frequency' &&
            '. Click to see the field there.'}
        </li>
        {readings.map(({ name, colour, dash, value, check, isPreview }, at) => (
          <li key={at} className="line">
            {colour && (
              <i
                className={dash > 0 || isPreview ? 'dashed' : undefined}
                style={{ '--colour': colour } as CSSProperties}
              />
            )}
            <span>
              {name}{' '}
              {!isRepeated(at) &&
                (plot.isDifference && !isPreview ? (
                  <small className="muted">{verdicts[at]}</small>
                ) : (
                  <CheckLine
                    check={check}
                    pending={isPreview ?? (curves.at(at)?.series ?? lead).isLive}
                  />
                ))}
            </span>
            <b>{amountText(value, view)}</b>
          </li>
        ))}
        {plot.omitted.map((name, at) => (
          <li key={at} className="muted">
            {name} is not drawn:{' '}
            {grid ? 'a map shows one result' : 'it lacks this quantity or axis'}.
          </li>
        ))}
      </ul>
    </>
  );
}

function Balloon({ plot, theme }: Pick<DatasetPlotProps, 'plot' | 'theme'>): ReactNode {
  const lobes = useMemo(() => lobesOf(plot), [plot]);
  return (
    <>
      <div className="plot-area balloon">
        <Viewport theme={theme} colouring={PLAIN} lobes={lobes} label="Balloon" />
      </div>
      {plot.lead.dataset.isPreview && <CheckLine check={undefined} pending />}
    </>
  );
}

function Tables({ plot }: { plot: Plot }): ReactNode {
  return plot.series.toReversed().map((own, at) => (
    <div key={at} className="stack card">
      <p className="hint">{[own.name, own.difference].filter(Boolean).join(' · ')}</p>
      <Facts facts={tableOf(plot, own)} />
      <CheckLine check={own.dataset.check} />
    </div>
  ));
}

export function DatasetPlot({ plot, theme, onChange, onPick }: DatasetPlotProps): ReactNode {
  return (
    <div className="column dataset-plot">
      <DatasetControls plot={plot} onChange={onChange} />
      {plot.form === 'table' ? (
        <Tables plot={plot} />
      ) : plot.form === 'balloon' ? (
        <Balloon plot={plot} theme={theme} />
      ) : (
        <Flat plot={plot} onPick={onPick} />
      )}
    </div>
  );
}
