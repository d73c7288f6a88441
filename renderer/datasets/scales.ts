// Where a value lies on a plot of datasets, and the way back from a pixel.
import { extent } from 'd3-array';
import { roundScale, type Scale, type Size } from '../plots/chart-style.js';
import { indexNear, wrapAngle, type Dimension } from './dimensions.js';
import type { Plot } from './plot.js';
import { isPhase } from './views.js';

export const INSET = { left: 58, right: 18, top: 10, bottom: 40 };
export const COLOUR_BAR_WIDTH = 52;
const POLAR_INSET = 28;

/** Angles are read over a narrower range than frequencies. */
export function usualRange(form: Plot['form']): number {
  return form === 'curve' ? 80 : 40;
}

export interface Span {
  min: number;
  max: number;
  isLogarithmic?: boolean;
}

export function spanOf({ values }: Dimension, isLogarithmic = false): Span {
  const [min = 0, max = 0] = extent(values);
  return max > min
    ? { min, max, isLogarithmic }
    : { min: min - (Math.abs(min) || 1) / 10, max: max + (Math.abs(max) || 1) / 10 };
}

export function shareOf({ min, max, isLogarithmic }: Span, value: number): number {
  return isLogarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

export function valueAt({ min, max, isLogarithmic }: Span, share: number): number {
  return isLogarithmic ? min * (max / min) ** share : min + share * (max - min);
}

/** In round steps. Levels reach no further under their peak than the chosen range. */
export function valueSpan({ curves, grid, view, choices, form, columns }: Plot): Scale {
  if (isPhase(view)) return { min: -180, max: 180, interval: 90 };
  let [low, high] = [Infinity, -Infinity];
  const { min, max } = spanOf(columns);
  const inSight = curves.flatMap(({ drawn }) => drawn.filter(([x]) => x >= min && x <= max));
  const values = grid ?? Float64Array.from(inSight, ([, own]) => own);
  for (let at = 0; at < values.length; at++) {
    if (values[at] < low && values[at] > -Infinity) low = values[at];
    if (values[at] > high && values[at] < Infinity) high = values[at];
  }
  if (low > high) [low, high] = [0, 1];
  if (view.unit === 'dB')
    low = Math.min(
      Math.max(low, high - (choices.range ?? usualRange(form))),
      high - (form === 'polar' ? 20 : 0.5),
    );
  else if (form === 'polar' || low === high)
    [low, high] = [Math.min(low, 0), Math.max(high, 0) || 1];
  return roundScale(low, high);
}

export function frameOf(
  { form }: Plot,
  { width, height }: Size,
): { left: number; top: number; width: number; height: number; radius: number } {
  const right = INSET.right + (form === 'map' ? COLOUR_BAR_WIDTH : 0);
  return {
    left: INSET.left,
    top: INSET.top,
    width: width - INSET.left - right,
    height: height - INSET.top - INSET.bottom,
    radius: Math.max(Math.min(width - 24, height) / 2 - POLAR_INSET, 10),
  };
}

/** A place on the plot: one of its columns, and a map's row. */
export interface Cursor {
  column: number;
  row: number;
}

export function cursorAt(plot: Plot, size: Size, x: number, y: number): Cursor {
  const { left, top, width, height } = frameOf(plot, size);
  const within = (share: number): number => Math.min(Math.max(share, 0), 1);
  const value =
    plot.form === 'polar'
      ? wrapAngle((180 / Math.PI) * Math.atan2(size.height / 2 - y, x - size.width / 2))
      : valueAt(spanOf(plot.columns, plot.isLogarithmic), within((x - left) / width));
  return {
    column: indexNear(plot.columns, value),
    row: plot.up ? indexNear(plot.up, valueAt(spanOf(plot.up), within(1 - (y - top) / height))) : 0,
  };
}
