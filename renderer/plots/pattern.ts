// What a far-field plot shows, given the results and the user's choices.
import type { FarFieldData } from '../../main/contract/results.js';
import { describeExcitation } from '../solve/excitation-text.js';
import type { Scale } from './chart-style.js';
import {
  anglesAlong,
  cutOf,
  nearestIndex,
  otherAxis,
  variesAlong,
  type Axis,
  type Cut,
} from './cuts.js';
import {
  formatDegrees,
  quantitiesOf,
  quantityScale,
  quantityTitle,
  type Quantities,
  type Quantity,
} from './quantities.js';
import { soleSource } from '../../main/contract/question.js';
import type { PagePart } from '../../main/contract/page.js';

export interface FarFieldSeries {
  id: number | string;
  name: string;
  /** What it differs in from the others. */
  difference?: string;
  colour: string;
  data: FarFieldData;
}

export type Choices = PagePart<'pattern'>;

export interface Curve extends FarFieldSeries {
  cut: Cut;
}

export interface Pattern {
  layout: Choices['layout'];
  quantity: Quantity;
  /** The quantities of the last result. */
  quantities: Quantities;
  /** They are in other units than the last. */
  unlike: FarFieldSeries[];
  scale: Scale;
  axis: Axis;
  /** Those along which some result varies. */
  axes: Axis[];
  fixed: number;
  /** The cuts of the results that are grids, rising. */
  fixedAngles: number[];
  curves: Curve[];
  /** They vary only along the other axis. */
  omitted: FarFieldSeries[];
}

// While the source is dragged only one result changes, and the others may be very long.
const lastCuts = new WeakMap<FarFieldData, { key: string; cut: Cut }>();

export function patternOf(all: FarFieldSeries[], choices: Choices): Pattern {
  // A result that was just computed matters more than a live pattern of another quantity.
  const quantities = quantitiesOf(all.at(-1)?.data);
  const title = quantityTitle(quantities.targetStrength);
  const series = all.filter(
    ({ data }) => quantityTitle(quantitiesOf(data).targetStrength) === title,
  );
  const axes = (['azimuth', 'elevation'] as const).filter((along) =>
    series.some(({ data }) => variesAlong(data, along)),
  );
  const axis = axes.find((along) => along === choices.axis) ?? axes.at(0) ?? 'azimuth';
  const other = otherAxis(axis);
  const omitted = series.filter(({ data }) => variesAlong(data, other) && !variesAlong(data, axis));
  const shown = series.filter((one) => !omitted.includes(one));
  const grids = shown.filter(({ data }) => variesAlong(data, other));
  const fixedAngles = [...new Set(grids.flatMap(({ data }) => anglesAlong(data, other)))].sort(
    (a, b) => a - b,
  );
  const source = grids.map(({ data }) => soleSource(data.excitation)).at(0);
  const wanted = choices.fixed ?? source?.[other] ?? 0;
  const fixed = fixedAngles.at(nearestIndex(fixedAngles, wanted)) ?? 0;

  const quantity = quantities[choices.quantity] ?? quantities.targetStrength;
  const key = `${axis} ${fixed} ${choices.quantity}`;
  const curves = shown.map((one) => {
    const last = lastCuts.get(one.data);
    const cut = last?.key === key ? last.cut : cutOf(one.data, axis, fixed, quantity);
    lastCuts.set(one.data, { key, cut });
    return { ...one, cut };
  });
  const highest = Math.max(...curves.map(({ cut }) => cut.values[cut.peak]));
  const scale = quantityScale(quantity, highest, choices.dynamicRange);
  return {
    layout: choices.layout,
    quantity,
    quantities,
    unlike: all.filter((one) => !series.includes(one)),
    scale,
    axis,
    axes,
    fixed,
    fixedAngles,
    curves,
    omitted,
  };
}

export function describeCurve({ data: { excitation }, cut }: Curve, axis: Axis): string {
  const where = `cut at ${axis === 'azimuth' ? 'el' : 'az'} ${formatDegrees(cut.fixed)}`;
  const source = soleSource(excitation);
  if (!source) return `${describeExcitation(excitation)} · ${where}`;
  const [azimuth, elevation] = [source.azimuth, source.elevation].map((angle) =>
    formatDegrees(Number(angle.toFixed(2))),
  );
  return `◆ Source az ${azimuth}, el ${elevation} · ${where}`;
}
