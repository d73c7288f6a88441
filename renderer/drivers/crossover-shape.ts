// Where the curves and the handles of a crossover lie, and what a move of a handle does.
import { transferOf, type Filter } from '../../main/contract/filters.js';
import { shareOf, valueAt, type Span } from '../datasets/scales.js';

export const GAINS: Span = { min: -30, max: 12 };
const AUDIBLE = [20, 20_000];
const POINTS = 200;
/** In dB, under the top of a curve. */
const PASSBAND = 10;

/** Shares of the plot, across and up. */
export type Place = [across: number, up: number];

/** The audible range, or whole decades more where a filter lies outside it. */
export function frequencySpan(filters: Filter[]): Span {
  let [min, max] = AUDIBLE;
  for (const filter of filters) {
    while ('frequency' in filter && filter.frequency < min) min /= 10;
    while ('frequency' in filter && filter.frequency > max) max *= 10;
  }
  return { min, max, isLogarithmic: true };
}

function gainAt(filters: Filter[], hertz: number): number {
  const { re, im } = transferOf(filters, hertz);
  return Math.max(20 * Math.log10(Math.hypot(re, im)), 10 * GAINS.min);
}

export function curveOf(filters: Filter[], span: Span): Place[] {
  // A narrow peak would slip between the steps.
  const corners = filters.flatMap((each) =>
    'frequency' in each ? shareOf(span, each.frequency) : [],
  );
  return [...Array.from({ length: POINTS + 1 }, (_, at) => at / POINTS), ...corners]
    .sort((a, b) => a - b)
    .map((across) => [across, shareOf(GAINS, gainAt(filters, valueAt(span, across)))]);
}

export function hasHandle(filter: Filter): boolean {
  return 'frequency' in filter || 'gain' in filter;
}

/** On the curve of all its driver's filters. A plain gain has it in the middle of the passband. */
export function handlePlace(filter: Filter, curve: Place[], span: Span): Place {
  const top = Math.max(...curve.map(([, up]) => up));
  const passed = curve.filter(([, up]) => up > top - PASSBAND / (GAINS.max - GAINS.min));
  const wanted =
    'frequency' in filter ? shareOf(span, filter.frequency) : passed.at(passed.length >> 1)?.[0];
  const [across, up] = curve.find(([own]) => own === wanted) ?? [0, 0];
  return [across, Math.min(Math.max(up, 0), 1)];
}

/** With its frequency times `ratio`, and its handle higher by `decibels`. */
export function movedFilter(filter: Filter, ratio: number, decibels: number, span: Span): Filter {
  // A shelf has half of its gain at its frequency.
  const lever = filter.kind === 'lowShelf' || filter.kind === 'highShelf' ? 2 : 1;
  const within = (value: number, { min, max }: Span): number => Math.min(Math.max(value, min), max);
  return {
    ...filter,
    ...('frequency' in filter &&
      ratio !== 1 && {
        frequency: within(Number((filter.frequency * ratio).toPrecision(3)), span),
      }),
    ...('gain' in filter &&
      decibels !== 0 && {
        gain: within(Number((filter.gain + lever * decibels).toFixed(1)) + 0, {
          min: -200,
          max: 200,
        }),
      }),
  };
}
