// The curves that one dataset gives on a plot, each with the verdict on its own errors.
import { bisector, max } from 'd3-array';
import { checkText, type Check } from '../../main/contract/check.js';
import { coordinateValues, type Dataset, type Quantity } from '../../main/contract/dataset.js';
import { formatNumber } from '../../main/contract/format.js';
import { remembered } from '../../main/contract/remembered.js';
import type { PlotChoices } from '../../main/contract/results.js';
import { thinned, type BandPoint } from '../plots/band.js';
import { decimate, type Point } from '../plots/decimate.js';
import {
  dimensionsOf,
  indexNear,
  isAngle,
  oppositeOf,
  valueText,
  wrapAngle,
  type Dimension,
} from './dimensions.js';
import type { Series, Setting } from './plot.js';
import { isPhase, titleOf, viewLike, type View } from './views.js';

export const MOST_CURVES = 8;
const MOST_MARKED = 60;
const BUCKETS = 1000;

/** The error is NaN where the value was not checked. */
export type Sample = [x: number, value: number, error: number];

export interface Line {
  name: string;
  /** In rising x. */
  points: Sample[];
  /** These two are few enough to draw. */
  drawn: Point[];
  band: BandPoint[];
  /** Those that were solved, where others were interpolated. */
  solved: Point[];
  /** The angle that the plane wave comes from. */
  source?: number;
  check?: Check;
  /** Of a difference: its greatest error. */
  margin?: number;
}

export interface Curve extends Line {
  series: Series;
  colour: string;
  /** 0 for a solid line. Series that share their colours differ in this. */
  dash: number;
  /** It rests on the rough shape of an unfinished response. */
  isPreview?: boolean;
}

function differenceOf(value: number, base: number, view: View): number {
  return isPhase(view) ? wrapAngle(value - base, -180) : value - base;
}

/** The value and its error at a place on each dimension, less those at the normalizing one. */
export function readerOf(
  dimensions: Dimension[],
  { values, errors }: Quantity,
  view: View,
  normal?: PlotChoices['normal'],
): (places: number[]) => [number, number] {
  const across = dimensions.findIndex(({ name }) => name === normal?.dimension);
  const at = normal && across >= 0 ? indexNear(dimensions[across], normal.value) : 0;
  return (places) => {
    let row = 0;
    for (let own = 0; own < places.length; own++) row += places[own] * dimensions[own].stride;
    if (across < 0) return [values[row], errors?.[row] ?? NaN];
    const base = row + (at - places[across]) * dimensions[across].stride;
    return [
      differenceOf(values[row], values[base], view),
      base === row ? 0 : Math.hypot(errors?.[row] ?? NaN, errors?.[base] ?? NaN),
    ];
  };
}

function lineOf(name: string, points: Sample[]): Line {
  const band = points.flatMap(([x, value, error]): BandPoint[] =>
    Number.isFinite(value + error) ? [[x, value - error, value + error]] : [],
  );
  const plain = points.map(([x, value]): Point => [x, value]);
  return {
    name,
    points,
    drawn: decimate(plain, BUCKETS),
    band: thinned(band, BUCKETS),
    solved: [],
  };
}

/**
 * A dataset's check is against its largest values, so a faint curve may miss it. Each frequency is
 * judged by itself, and any other curve against its own peak.
 */
function checkOf(points: Sample[], { view, along }: Setting, check?: Check): Check | undefined {
  const isByItself = along.name === 'frequency' && !/^(Real|Imaginary)/.test(view.title);
  if (!check || (view.unit === 'deg' && !(isPhase(view) && isByItself))) return check;
  let [worst, greatestError, peak] = [0, 0, 0];
  for (const [, value, error] of points) {
    if (!Number.isFinite(value + error)) continue;
    const size = view.unit === 'dB' ? 10 ** (value / 20) : Math.abs(value);
    const relative = isPhase(view)
      ? Math.sin((error * Math.PI) / 180)
      : view.unit === 'dB'
        ? 10 ** (error / 20) - 1
        : size && error / size;
    worst = Math.max(worst, relative);
    [greatestError, peak] = [Math.max(greatestError, relative * size), Math.max(peak, size)];
  }
  const own = isByItself ? worst : greatestError / peak;
  // This estimate is of every value of the curve, however far below the peak.
  return own > Math.max(check.accuracy, check.errorEstimate)
    ? { ...check, errorEstimate: own, floorDecibels: undefined }
    : check;
}

export function verdictText({ check, margin }: Pick<Line, 'check' | 'margin'>, view: View): string {
  return margin === undefined
    ? checkText(check)
    : `checked, within ±${formatNumber(margin, 2)} ${view.unit.replace('deg', '°')}`;
}

/** The places on the dimensions that do not run across, with the words that tell them apart. */
function cutsOf(
  dimensions: Dimension[],
  { fixed }: Setting,
): { places: number[]; words: string[] }[] {
  let cuts = [{ places: [] as number[], words: [] as string[] }];
  for (const dimension of dimensions) {
    const [leading, place] = [...fixed].find(([{ name }]) => name === dimension.name) ?? [];
    const wanted = typeof place === 'number' ? leading?.values[place] : undefined;
    const chosen =
      place === 'all'
        ? [...dimension.values.keys()].slice(0, MOST_CURVES)
        : [wanted === undefined ? 0 : indexNear(dimension, wanted)];
    const isNamed = (at: number): boolean =>
      place === 'all' ||
      (wanted !== undefined && dimension.values.length > 1 && wanted !== dimension.values[at]);
    cuts = cuts.flatMap(({ places, words }) =>
      chosen.map((at) => ({
        places: [...places, at],
        words: isNamed(at) ? [...words, valueText(dimension, at)] : words,
      })),
    );
  }
  return cuts;
}

function linesIn(dataset: Dataset, plot: Setting): Line[] {
  const [dimensions, view] = [dimensionsOf(dataset), viewLike(dataset, plot.view, plot.convention)];
  const named = (wanted?: string): number => dimensions.findIndex(({ name }) => name === wanted);
  const [across, normal] = [named(plot.along.name), plot.normal && plot.choices.normal];
  if (!view || across < 0 || (normal && named(normal.dimension) < 0)) return [];
  const along = dimensions[across].values;
  const varies = ({ values }: Dimension): boolean => values.length > 1;
  if (isAngle(plot.along) && along.length === 1 && dimensions.some(varies)) return [];
  const marks = across === 0 ? coordinateValues(dataset, 'interpolated') : [];
  const turning = plot.form === 'polar' && plot.along.name === 'elevation' ? named('azimuth') : -1;
  const source = plot.along.name === 'azimuth' ? named('source azimuth') : -1;
  return view.quantities.flatMap((quantity) =>
    cutsOf(dimensions, plot).map(({ places, words }) => {
      const read = readerOf(dimensions, quantity, view, normal);
      const front = along.map((x, at): Sample => [x, ...read(places.with(across, at))]);
      const behind =
        turning < 0 ? undefined : oppositeOf(dimensions[turning], places[turning], along);
      const back = along.flatMap((x, at): Sample[] =>
        behind === undefined || Math.abs(x) === 90
          ? []
          : [[180 - x, ...read(places.with(across, at).with(turning, behind))]],
      );
      const points = [...front, ...back].sort(([a], [b]) => a - b);
      const name = [...(view.quantities.length > 1 ? [titleOf(quantity)] : []), ...words];
      return {
        ...lineOf(name.join(', '), points),
        solved: front
          .filter((_, at) => !(marks[at] ?? (dataset.isPreview || along.length > MOST_MARKED)))
          .map(([x, value]): Point => [x, value]),
        source: source < 0 ? undefined : dimensions[source].values[places[source]],
        check: checkOf(points, plot, dataset.check),
      };
    }),
  );
}

// While the source is dragged only one dataset changes, and the others may be very long.
const lastLines = remembered<Dataset, { key?: string; lines?: Line[] }>(() => ({}));

export function linesOf({ dataset }: Series, plot: Setting): Line[] {
  const { view, form, along, fixed, normal, choices, convention } = plot;
  const places = [...fixed].map(([{ name, values }, at]) => {
    const own = dimensionsOf(dataset).find((dimension) => dimension.name === name);
    return own && own.values.length > 1 ? [name, at === 'all' ? at : values[at]] : at === 'all';
  });
  const key = JSON.stringify([
    view.title,
    view.unit,
    form,
    along.name,
    places,
    normal && choices.normal,
    convention,
  ]);
  const last = lastLines(dataset);
  if (last.key !== key) last.lines = undefined;
  last.key = key;
  return (last.lines ??= linesIn(dataset, plot));
}

/** Linear between the points, and NaN beyond them. A phase takes the shorter way round. */
function sampleBetween(points: Sample[], x: number, view: View): Sample {
  const above = bisector(([place]: Sample) => place).left(points, x);
  if (points.at(above)?.[0] === x) return points[above];
  if (above === 0 || above === points.length) return [x, NaN, NaN];
  const [[from, low, lowError], [to, high, highError]] = [points[above - 1], points[above]];
  const value = low + ((x - from) / (to - from)) * differenceOf(high, low, view);
  return [x, isPhase(view) ? wrapAngle(value, -180) : value, Math.max(lowError, highError)];
}

/** An angle beyond the curve is tried a whole turn away. */
export function valueBetween(points: Sample[], x: number, view: View, along: Dimension): number {
  const [, value] = sampleBetween(points, x, view);
  return isAngle(along) && Number.isNaN(value) && points.length > 0
    ? sampleBetween(points, wrapAngle(x, points[0][0]), view)[1]
    : value;
}

/**
 * Taken where both have a value. Curves on different grids are compared by a straight line between
 * the points of `line`, unless one is unfinished: its points may then lie far apart.
 */
export function lessTheBase(line: Line, base: Line, view: View, mayInterpolate: boolean): Line {
  const own = new Set(line.points.map(([x]) => x));
  const shared = base.points.filter(([x]) => own.has(x));
  const isInterpolated =
    mayInterpolate && shared.length < Math.min(own.size, base.points.length) / 2;
  const points = (isInterpolated ? base.points : shared).map(([x, value, error]): Sample => {
    const [, other, otherError] = sampleBetween(line.points, x, view);
    return [x, differenceOf(other, value, view), isInterpolated ? NaN : error + otherError];
  });
  const errors = points.map(([, , error]) => error).filter(Number.isFinite);
  const made = lineOf(line.name, points);
  return {
    ...made,
    solved: points.length > MOST_MARKED ? [] : made.drawn,
    margin: max(errors),
  };
}
