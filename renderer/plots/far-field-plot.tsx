import {
  useEffect,
  useImperativeHandle,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  type Ref,
} from 'react';
import { checkText } from '../../main/contract/check.js';
import { CheckLine } from '../controls/check-line.js';
import { exportPalette, pagePalette } from './chart-style.js';
import { Chart, chartPoint } from './chart.js';
import { moveCursor, readingOf, snapCursor } from './cursor.js';
import { axisNames, otherAxis } from './cuts.js';
import { figurePng, figureSvg, type Figure } from './figure.js';
import { angleAtPixel, patternChart } from './pattern-chart.js';
import { describeCurve, patternOf, type FarFieldSeries, type Pattern } from './pattern.js';
import { PlotControls } from './plot-controls.js';
import { quantityTitle } from './quantities.js';
import type { Theme } from './series-colours.js';
import './far-field-plot.css';
import { pageStore } from '../store/page.js';

export type { FarFieldSeries } from './pattern.js';

export interface FarFieldPlotHandle {
  exportSvg(): Uint8Array;
  exportPng(): Promise<Uint8Array>;
}

interface Props {
  ref?: Ref<FarFieldPlotHandle>;
  theme: Theme;
  /** Keep each `data` the same object while it is unchanged: its cut is then reused. */
  series: FarFieldSeries[];
}

export const usePatternChoices = pageStore('pattern', {
  layout: 'polar',
  quantity: 'targetStrength',
  dynamicRange: 40,
});

const conventions = {
  azimuth: 'Azimuth is 0° along +x and rises toward +y.',
  elevation: 'Elevation is 0° in the xy plane and rises toward +z.',
};

export function FarFieldPlot({ ref, theme, series }: Props): ReactNode {
  const choices = usePatternChoices();
  const [cursor, setCursor] = useState<number>();
  const pattern = patternOf(series, choices);
  const { axis, curves, omitted, unlike } = pattern;

  // A new result that the present cut would leave out turns the plot to its own.
  const newest = series.findLast(({ id }) => id !== 'live');
  const isLeftOut = !!newest && omitted.includes(newest);
  const seen = useRef(newest?.id);
  useEffect(() => {
    if (seen.current !== newest?.id && isLeftOut)
      usePatternChoices.setState({ axis: otherAxis(axis), fixed: undefined });
    seen.current = newest?.id;
  }, [newest?.id, isLeftOut, axis]);

  useImperativeHandle(ref, () => ({
    exportSvg: () => figureSvg(figureOf(pattern)),
    exportPng: () => figurePng(figureOf(pattern)),
  }));

  if (curves.length === 0) {
    return (
      <div className="far-field-plot plot-empty">
        <strong>Nothing to plot yet</strong>
        <span>Factor the body and run a sweep, or show a kept result.</span>
      </div>
    );
  }

  const position = cursor ?? curves[0].cut.angles[curves[0].cut.peak];
  const readings = curves.map((curve) => ({ curve, ...readingOf(curve, pattern, cursor) }));

  function point({ currentTarget, clientX, clientY }: PointerEvent): void {
    const { size, x, y } = chartPoint(currentTarget, clientX, clientY);
    setCursor(snapCursor(pattern, angleAtPixel(pattern, size, x, y)));
  }

  function press(event: KeyboardEvent): void {
    const next = moveCursor(pattern, position, event.key);
    if (next === undefined && event.key !== 'Escape') return;
    event.preventDefault();
    setCursor(next);
  }

  return (
    <div className="far-field-plot" style={{ colorScheme: theme }}>
      <PlotControls
        pattern={pattern}
        choices={choices}
        onChange={(change) => usePatternChoices.setState(change)}
      />
      <div
        className="plot-area"
        role="slider"
        tabIndex={0}
        aria-label={`Cursor on the plot: ${titleOf(pattern)}`}
        aria-valuemin={Math.min(...curves.map(({ cut }) => cut.angles[0]))}
        aria-valuemax={Math.max(...curves.map(({ cut }) => cut.angles[cut.angles.length - 1]))}
        aria-valuenow={position}
        aria-valuetext={readings
          .map(({ curve, value, place }) => `${curve.name}: ${value}, ${place}`)
          .join('; ')}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ currentTarget }) => {
          if (currentTarget !== document.activeElement) setCursor(undefined);
        }}
        onKeyDown={press}
        onBlur={() => setCursor(undefined)}
      >
        <Chart option={(size) => patternChart(pattern, pagePalette, { ...size, top: 0 }, cursor)} />
        {pattern.layout === 'polar' && (
          <span className="plot-caption">
            {axisNames[axis]}
            {axis === 'azimuth' && (
              <>
                <br />
                from +x
              </>
            )}
          </span>
        )}
      </div>
      <ul className="plot-legend" aria-label="Legend and read-out" tabIndex={0}>
        {readings.map(({ curve, value, place }) => (
          <li key={curve.id}>
            <i style={{ background: curve.colour }} />
            <span title={curve.name}>{curve.name}</span>
            <b>{value}</b>
            <small title={describeCurve(curve, axis)}>{describeCurve(curve, axis)}</small>
            <small>{place}</small>
            {curve.difference && <small className="difference">{curve.difference}</small>}
            <CheckLine check={curve.data.check} pending={curve.id === 'live'} />
          </li>
        ))}
        {[...omitted, ...unlike].map((one) => (
          <li key={one.id}>
            <i />
            <span title={one.name}>{one.name}</span>
            <b />
            <small>
              Not drawn:{' '}
              {unlike.includes(one) ? 'another quantity' : `choose the ${otherAxis(axis)} cut`}
            </small>
          </li>
        ))}
      </ul>
    </div>
  );
}

function titleOf({ quantity, axis }: Pattern): string {
  return `${quantityTitle(quantity)} against ${axis}`;
}

export function figureOf(pattern: Pattern, palette = exportPalette()): Figure {
  return {
    title: titleOf(pattern),
    note: conventions[pattern.axis],
    legend: pattern.curves.map((curve) => ({
      name: curve.name,
      colour: curve.colour,
      detail: [curve.difference, describeCurve(curve, pattern.axis), checkText(curve.data.check)]
        .filter(Boolean)
        .join(' · '),
    })),
    palette,
    chart: (area) => patternChart(pattern, palette, area),
  };
}
