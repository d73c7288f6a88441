// A plot of datasets as a chart: curves, a polar plot or a map.
import { checkText } from '../../main/contract/check.js';
import { coordinateValues } from '../../main/contract/dataset.js';
import { formatNumber } from '../../main/contract/format.js';
import { bandSeries } from '../plots/band.js';
import { exportPalette, valueAxis, type Palette } from '../plots/chart-style.js';
import type { Point } from '../plots/decimate.js';
import type { ChartOption } from '../plots/echarts.js';
import type { Area, Figure } from '../plots/figure.js';
import { verdictText, type Curve } from './curves.js';
import { isAngle, valueText, wrapAngle, type Dimension } from './dimensions.js';
import { coloursOf, pixelsOf } from './map-picture.js';
import type { Plot } from './plot.js';
import { frameOf, shareOf, spanOf, valueSpan, type Span } from './scales.js';
import { isPhase } from './views.js';

const DASHES = ['solid', [7, 4], [2, 3], [9, 3, 2, 3]];
const PREVIEW_OPACITY = 0.55;

function dimensionAxis(dimension: Dimension, palette: Palette, isLogarithmic = false): object {
  const { name } = dimension;
  const { min, max, isLogarithmic: isLogged } = spanOf(dimension, isLogarithmic);
  const format = (value: number): string =>
    name === 'time'
      ? formatNumber(1000 * value, 5)
      : name === 'frequency' && value >= 1000
        ? `${formatNumber(value / 1000, 5)}k`
        : formatNumber(value, 5);
  const interval = isAngle(dimension)
    ? [5, 10, 15, 30, 45, 60, 90].find((step) => 8 * step >= max - min && min % step === 0)
    : undefined;
  const decades = isLogged
    ? Array.from({ length: 12 }, (_, power) =>
        (max / min > 30 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7]).map(
          (step) => step * 10 ** (power - 2),
        ),
      )
        .flat()
        .filter((value) => value >= min && value <= max)
    : undefined;
  const axis = valueAxis(palette, { min, max, interval }, format) as { axisLabel: object };
  return {
    ...axis,
    ...(isLogged && {
      type: 'log',
      axisLabel: { ...axis.axisLabel, customValues: decades },
      axisTick: { show: false, customValues: decades },
      minorSplitLine: { show: true, lineStyle: { color: palette.border, opacity: 0.5 } },
      minorTick: { splitNumber: 9 },
    }),
    name: `${name[0].toUpperCase()}${name.slice(1)} (${name === 'time' ? 'ms' : dimension.unit.replace('deg', '°') || 'number'})`,
  };
}

function strokeOf({ drawn }: Curve, plot: Plot, floor: number): Point[] {
  const isUnder = (at: number): boolean => !(drawn[at]?.[1] >= floor);
  // The pen is lifted where the curve stays under the plot's range.
  const points = drawn.map(([x, value], at): Point => [
    x,
    [at - 1, at, at + 1].every(isUnder) || (plot.isLogarithmic && x <= 0) ? NaN : value,
  ]);
  const gap = 360 - (points[points.length - 1][0] - points[0][0]);
  const all =
    plot.form === 'polar' &&
    points.length > 2 &&
    gap > 0 &&
    gap <= 1.001 * (points[1][0] - points[0][0])
      ? [...points, points[0]]
      : points;
  // The pen is lifted where a phase wraps.
  return isPhase(plot.view)
    ? all.flatMap((point, at): Point[] =>
        at > 0 && Math.abs(point[1] - all[at - 1][1]) > 180 ? [[point[0], NaN], point] : [point],
      )
    : all;
}

function curveSeries(plot: Plot, span: Span): object[] {
  const isPolar = plot.form === 'polar';
  const coordinateSystem = isPolar ? 'polar' : 'cartesian2d';
  const place = (x: number, value: number): number[] =>
    isPolar
      ? [Math.max(value, span.min), wrapAngle(x)]
      : [x, Math.max(value, 2 * span.min - span.max)];
  return plot.curves.flatMap((curve) => {
    const common = {
      type: 'line',
      coordinateSystem,
      color: curve.colour,
      silent: true,
      symbol: 'circle',
      clip: !isPolar,
    };
    return [
      ...bandSeries(curve.band, curve.colour, coordinateSystem, (x, value) =>
        place(x, Math.min(Math.max(value, span.min), span.max)),
      ),
      {
        ...common,
        data: strokeOf(curve, plot, span.min).map((point) => place(...point)),
        showSymbol: false,
        lineStyle: curve.isPreview
          ? { width: 1.5, type: [4, 4], opacity: PREVIEW_OPACITY }
          : { width: 1.75, type: DASHES[curve.dash % DASHES.length] },
      },
      {
        ...common,
        data: curve.solved.map((point) => place(...point)),
        showAllSymbol: true,
        symbolSize: curve.isPreview ? 6 : 4,
        lineStyle: { width: 0 },
      },
      {
        ...common,
        data: curve.source === undefined ? [] : [place(curve.source, span.max)],
        symbol: 'diamond',
        symbolSize: 11,
      },
    ];
  });
}

/** SVG would not stretch a picture of another shape. */
function pictureOf(plot: Plot, span: Span, width: number, height: number): string {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  // On the graphics card, reading it back would wait for all else that is being drawn.
  canvas
    .getContext('2d', { willReadFrequently: true })
    ?.putImageData(pixelsOf(plot, span, width, height), 0, 0);
  return canvas.toDataURL();
}

/** Where the solved frequencies of a preview lie on the edge of its map, as shares across and up. */
function solvedShares({ lead: { dataset }, along, up, isLogarithmic }: Plot): Point[] {
  const axis = [along, up].find((own) => own?.name === 'frequency');
  if (!dataset.isPreview || !axis) return [];
  const marks = coordinateValues(dataset, 'interpolated');
  const span = spanOf(axis, axis === along && isLogarithmic);
  return axis.values
    .filter((_, at) => marks[at] === 0)
    .map((value) => (axis === along ? [shareOf(span, value), 1] : [0, shareOf(span, value)]));
}

function mapSeries(
  plot: Plot,
  span: ReturnType<typeof valueSpan>,
  palette: Palette,
  area: Area,
  hasPicture: boolean,
): object {
  const { left, top, width, height } = frameOf(plot, area);
  const [x, y] = [left + width + 12, area.top + top];
  const colours = coloursOf(plot);
  const opacity = plot.lead.dataset.isPreview ? PREVIEW_OPACITY : 1;
  const colorStops = Array.from({ length: 18 }, (_, at) => ({
    offset: at / 17,
    color: colours[15 * at],
  }));
  const marks = Array.from(
    { length: Math.round((span.max - span.min) / span.interval) + 1 },
    (_, at) => span.min + at * span.interval,
  );
  const children = [
    ...(hasPicture
      ? [
          {
            type: 'image',
            style: {
              image: pictureOf(
                plot,
                span,
                Math.max(Math.round(2 * width), 1),
                Math.max(Math.round(2 * height), 1),
              ),
              x: left,
              y,
              width,
              height,
              opacity,
            },
          },
        ]
      : []),
    ...solvedShares(plot).map(([across, upward]) => ({
      type: 'circle',
      shape: { cx: left + across * width, cy: y + (1 - upward) * height, r: 3 },
      style: { fill: palette.text },
    })),
    {
      type: 'rect',
      shape: { x, y, width: 12, height },
      style: { fill: { type: 'linear', x: 0, y: 1, x2: 0, y2: 0, colorStops }, opacity },
    },
    ...marks.map((value, at) => ({
      type: 'text',
      // Lower levels have the lowest colour too.
      style: {
        text: `${at === 0 && plot.view.unit === 'dB' ? '≤' : ''}${formatNumber(value, 6)}`,
        x: x + 16,
        y: y + height * (1 - shareOf(span, value)),
        fill: palette.muted,
        fontSize: 11,
        fontFamily: palette.font,
        verticalAlign: 'middle',
      },
    })),
  ];
  return {
    type: 'custom',
    coordinateSystem: 'none',
    silent: true,
    z: 3,
    data: [0],
    renderItem: () => ({ type: 'group', children }),
  };
}

/** Without `hasPicture`, a map has only its axes and its colour bar. */
export function datasetChart(
  plot: Plot,
  palette: Palette,
  area: Area,
  hasPicture = true,
): ChartOption {
  const span = valueSpan(plot);
  const { left, top, width, height, radius } = frameOf(plot, area);
  const ofValues = valueAxis(palette, span, (value) => formatNumber(value, 6));
  if (plot.form === 'polar')
    return {
      polar: { center: [area.width / 2, area.top + area.height / 2], radius },
      angleAxis: {
        ...valueAxis(
          palette,
          { min: 0, max: 360, interval: 30 },
          (angle) => `${angle > 180 ? angle - 360 : angle}°`,
        ),
        startAngle: 0,
        clockwise: false,
      },
      radiusAxis: { ...ofValues, z: 4 },
      series: curveSeries(plot, span),
    };
  return {
    grid: { left, top: area.top + top, width, height, outerBoundsMode: 'none' },
    xAxis: { ...dimensionAxis(plot.columns, palette, plot.isLogarithmic), nameGap: 24 },
    yAxis: {
      ...(plot.up ? dimensionAxis(plot.up, palette) : { ...ofValues, name: plot.title }),
      nameGap: 44,
    },
    series: plot.up ? [mapSeries(plot, span, palette, area, hasPicture)] : curveSeries(plot, span),
  };
}

/** Where on its other dimensions the plot is. */
export function placeText({ fixed }: Plot): string {
  return [...fixed]
    .flatMap(([dimension, at]) => (at === 'all' ? [] : valueText(dimension, at)))
    .join(', ');
}

export function figureOf(plot: Plot, palette = exportPalette()): Figure {
  const { title, lead, curves, grid } = plot;
  const dashes = ['', 'dashed', 'dotted', 'dash and dot'];
  // A map's name and verdict stand in the legend, where a long text is not cut short.
  const ofMap = { name: lead.name, colour: 'transparent', detail: checkText(lead.dataset.check) };
  const ofCurve = (curve: Curve): Figure['legend'][number] => ({
    name: curve.name,
    colour: curve.colour,
    detail: [dashes[curve.dash % DASHES.length], verdictText(curve, plot.view)]
      .filter(Boolean)
      .join(' · '),
  });
  return {
    title,
    note: placeText(plot),
    legend: grid ? [ofMap] : curves.map(ofCurve),
    palette,
    chart: (area) => datasetChart(plot, palette, area),
  };
}
