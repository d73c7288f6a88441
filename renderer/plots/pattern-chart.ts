// A pattern as a chart, and the way back from a pixel to an angle.
import { formatNumber } from '../../main/contract/format.js';
import { bandSeries } from './band.js';
import { valueAxis, type Palette, type Scale, type Size } from './chart-style.js';
import { axisNames, sampleAt, sourceAngle, wrapAngle } from './cuts.js';
import type { Point } from './decimate.js';
import type { ChartOption } from './echarts.js';
import type { Area } from './figure.js';
import type { Curve, Pattern } from './pattern.js';
import { formatDegrees, quantityTitle } from './quantities.js';
import { soleSource } from '../../main/contract/question.js';

const INSET = { left: 62, right: 20, top: 14, bottom: 44 };
const POLAR_INSET = { x: 42, y: 26 };
const ANGLE_STEPS = [0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45, 90, 180];

export function patternChart(
  pattern: Pattern,
  palette: Palette,
  area: Area,
  cursor?: number,
): ChartOption {
  const { layout, scale, curves, axis } = pattern;
  const isPolar = layout === 'polar';
  const span = angleScale(pattern, area);
  const coordinateSystem = isPolar ? 'polar' : 'cartesian2d';
  const place = (angle: number, value: number): number[] => {
    // A Cartesian curve leaves the plot at the floor. A polar one can only go to the centre.
    return isPolar
      ? [Math.max(value, scale.min), wrapAngle(angle)]
      : [angle, Math.max(value, 2 * scale.min - scale.max)];
  };
  const line = (points: Point[], style: object): object => ({
    type: 'line',
    coordinateSystem,
    silent: true,
    clip: !isPolar,
    showSymbol: false,
    showAllSymbol: true,
    emphasis: { disabled: true },
    data: points.map((point) => place(...point)),
    ...style,
  });
  const marker = (point: Point, symbol: string, symbolSize: number, color: string): object =>
    line([point], {
      showSymbol: point[1] >= scale.min,
      clip: false,
      symbol,
      symbolSize,
      itemStyle: { color },
      z: 5,
    });
  const ray = (angle: number, color: string, type: string): object =>
    line(
      [
        [angle, scale.min],
        [angle, scale.max],
      ],
      { lineStyle: { color, width: 1, type } },
    );
  /** Nothing if no turn brings the angle onto the axis. */
  const onAxis = (angle: number): number[] =>
    [angle, wrapAngle(angle, span.min)]
      .filter((at) => at >= span.min && at <= span.max)
      .slice(0, 1);

  const series = curves.flatMap((curve) => {
    const { colour, cut, data } = curve;
    const source = soleSource(data.excitation);
    const sources = source ? onAxis(sourceAngle(source, axis, cut.fixed)) : [];
    const sample = cursor === undefined ? undefined : sampleAt(cut, cursor);
    return [
      ...bandSeries(cut.band, colour, coordinateSystem, (angle, value) =>
        place(angle, Math.min(Math.max(value, scale.min), scale.max)),
      ),
      line(strokeOf(curve, pattern), {
        lineStyle: { color: colour, width: 1.75, join: 'round' },
        itemStyle: { color: colour },
        showSymbol: cut.angles.length <= 24,
        symbol: 'circle',
        symbolSize: 5,
      }),
      ...sources.flatMap((angle) => [
        ray(angle, colour, 'dashed'),
        marker([angle, scale.max], 'diamond', 11, colour),
      ]),
      ...(sample === undefined
        ? []
        : [marker([cut.angles[sample], cut.values[sample]], 'circle', 8, colour)]),
    ];
  });
  if (cursor !== undefined)
    series.push(...onAxis(cursor).map((angle) => ray(angle, palette.muted, 'solid')));
  if (isPolar) {
    // The axis would write these along 0°, where they collide.
    series.push(
      ...ringValues(scale).map((value) =>
        line([[90, value]], {
          showSymbol: true,
          symbol: 'circle',
          symbolSize: 0.01,
          z: 4,
          label: ringLabel(pattern, palette, value),
        }),
      ),
    );
  }
  return { ...(isPolar ? polarFrame : cartesianFrame)(pattern, palette, area), series };
}

/** The angle under a pixel of a chart that fills `size`. */
export function angleAtPixel(pattern: Pattern, size: Size, x: number, y: number): number {
  if (pattern.layout === 'polar') {
    return wrapAngle((180 / Math.PI) * Math.atan2(size.height / 2 - y, x - size.width / 2));
  }
  const { min, max } = angleScale(pattern, size);
  const fraction = (x - INSET.left) / (size.width - INSET.left - INSET.right);
  return min + (max - min) * Math.min(Math.max(fraction, 0), 1);
}

function angleScale({ layout, curves }: Pattern, { width }: Size): Scale {
  if (layout === 'polar' || curves.length === 0) return { min: 0, max: 360, interval: 30 };
  let low = Math.min(...curves.map(({ cut }) => cut.angles[0]));
  let high = Math.max(...curves.map(({ cut }) => cut.angles[cut.angles.length - 1]));
  if (low === high) [low, high] = [low - 1, high + 1];
  const steps = Math.min(width / 60, 12);
  const interval = ANGLE_STEPS.find((step) => step * steps >= high - low) ?? 360;
  return {
    min: interval * Math.floor(low / interval),
    max: interval * Math.ceil(high / interval),
    interval,
  };
}

function strokeOf({ cut }: Curve, { layout, quantity }: Pattern): Point[] {
  const points = layout === 'polar' && cut.isClosed ? [...cut.points, cut.points[0]] : cut.points;
  if (quantity.kind !== 'phase' || cut.points.length < cut.angles.length) return points;
  // The pen is lifted where the phase wraps.
  return points.flatMap((point, index): Point[] =>
    index > 0 && Math.abs(point[1] - points[index - 1][1]) > 180
      ? [[point[0], NaN], point]
      : [point],
  );
}

function ringValues({ min, max, interval }: Scale): number[] {
  return Array.from(
    { length: Math.round((max - min) / interval) },
    (_, ring) => min + (ring + 1) * interval,
  );
}

function ringLabel({ quantity }: Pattern, palette: Palette, value: number): object {
  const unit = { decibels: ' dB', phase: '°', linear: ` ${quantity.unit}` }[quantity.kind];
  return {
    show: true,
    formatter: () => formatNumber(value) + unit,
    position: [3, 3],
    color: palette.muted,
    fontSize: 10,
    textBorderColor: palette.surface,
    textBorderWidth: 3,
  };
}

function polarFrame(pattern: Pattern, palette: Palette, area: Area): ChartOption {
  const { axis, scale } = pattern;
  const radius = Math.max(
    Math.min(area.width / 2 - POLAR_INSET.x, area.height / 2 - POLAR_INSET.y),
    10,
  );
  return {
    polar: { center: [area.width / 2, area.top + area.height / 2], radius },
    angleAxis: {
      ...valueAxis(palette, angleScale(pattern, area), (angle) =>
        formatDegrees(axis === 'elevation' && angle > 180 ? angle - 360 : angle),
      ),
      startAngle: 0,
      clockwise: false,
    },
    radiusAxis: { ...valueAxis(palette, scale, String), axisLabel: { show: false } },
  };
}

function cartesianFrame(pattern: Pattern, palette: Palette, area: Area): ChartOption {
  return {
    grid: {
      left: INSET.left,
      right: INSET.right,
      top: area.top + INSET.top,
      height: area.height - INSET.top - INSET.bottom,
      // `angleAtPixel` relies on the insets, so labels must not move them.
      outerBoundsMode: 'none',
    },
    xAxis: {
      ...valueAxis(palette, angleScale(pattern, area), formatDegrees),
      name: `${axisNames[pattern.axis]} (°)`,
      nameGap: 26,
    },
    yAxis: {
      ...valueAxis(palette, pattern.scale, (value) => formatNumber(value)),
      name: quantityTitle(pattern.quantity),
      nameGap: 46,
    },
  };
}
