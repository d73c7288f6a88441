// What a plot of datasets shows, given the user's choices.
import type { Convention } from '../../main/contract/convention.js';
import { coordinateValues, type Dataset, type Quantity } from '../../main/contract/dataset.js';
import type { PlotChoices } from '../../main/contract/page.js';
import type { BandPoint } from '../plots/band.js';
import { oppositeOf, wrapAngle } from '../plots/cuts.js';
import type { Point } from '../plots/decimate.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import { dimensionsOf, indexNear, isAngle, valueText, type Dimension } from './dimensions.js';
import { isPhase, titleOf, viewsOf, type View } from './views.js';

export const MOST_CURVES = 8;
const MOST_MARKED = 60;

export interface Series {
  name: string;
  /** What it differs in from the other series. */
  difference: string;
  colour: string;
  dataset: Dataset;
}

export interface Curve {
  name: string;
  colour: string;
  /** 0 for a solid line. Series that share their colours differ in this. */
  dash: number;
  /** In rising x. */
  points: Point[];
  band: BandPoint[];
  /** Those that were solved, where others were interpolated. */
  solved: Point[];
}

export type Form = NonNullable<PlotChoices['form']>;

export interface Plot {
  series: Series[];
  choices: PlotChoices;
  views: View[];
  view: View;
  forms: Form[];
  form: Form;
  dimensions: Dimension[];
  along: Dimension;
  /** The second dimension of a map or a balloon. */
  up?: Dimension;
  /** The place on each other dimension. */
  fixed: Map<Dimension, number | 'all'>;
  isLogarithmic: boolean;
  isDifference: boolean;
  normal?: { dimension: Dimension; at: number };
  /** The title of the values, with their unit. */
  title: string;
  curves: Curve[];
  /** The values of a map or a balloon, with `along` varying fastest. */
  grid?: Float64Array;
  /** The names of the series that cannot be drawn here. */
  omitted: string[];
}

function axesOf(
  dimensions: Dimension[],
  choices: PlotChoices,
): Pick<Plot, 'forms' | 'form' | 'along' | 'up'> {
  const varying = dimensions.filter(({ values, labels }) => values.length > 1 && !labels);
  const angles = varying.filter(isAngle);
  const sphere = ['azimuth', 'elevation'].flatMap((name) =>
    angles.filter((own) => own.name === name),
  );
  const forms = (['curve', 'polar', 'map', 'balloon'] as const).filter(
    (_, at) => [true, angles.length > 0, varying.length > 1, sphere.length === 2][at],
  );
  const form = forms.find((own) => own === choices.form) ?? 'curve';
  const choose = (among: Dimension[], name?: string): Dimension =>
    among.find((own) => own.name === name) ?? among.at(0) ?? dimensions[0];
  if (form === 'balloon') return { forms, form, along: sphere[0], up: sphere[1] };
  const along = choose(form === 'polar' ? angles : varying, choices.along);
  return {
    forms,
    form,
    along,
    up:
      form === 'map'
        ? choose(
            varying.filter((own) => own !== along),
            choices.up,
          )
        : undefined,
  };
}

/** The value and its error at a place on each dimension, less those at the normalizing one. */
function readerOf(
  dimensions: Dimension[],
  { values, errors }: Quantity,
  view: View,
  normal: PlotChoices['normal'],
): (places: number[]) => [number, number] {
  const across = dimensions.findIndex(({ name }) => name === normal?.dimension);
  const at = normal && across >= 0 ? indexNear(dimensions[across], normal.value) : 0;
  return (places) => {
    const row = places.reduce((sum, place, own) => sum + place * dimensions[own].stride, 0);
    if (across < 0) return [values[row], errors?.[row] ?? NaN];
    const base = row + (at - places[across]) * dimensions[across].stride;
    return [
      differenceOf(values[row], values[base], view),
      base === row ? 0 : Math.hypot(errors?.[row] ?? NaN, errors?.[base] ?? NaN),
    ];
  };
}

function differenceOf(value: number, base: number, view: View): number {
  return isPhase(view) ? wrapAngle(value - base, -180) : value - base;
}

/** A measured curve has one level and one phase, which stand for any. */
function viewIn(dataset: Dataset, like: View, convention: Convention): View | undefined {
  const views = viewsOf(dataset, convention);
  return (
    views.find(({ title }) => title === like.title) ??
    (dataset.kind === 'measured' && (like.unit === 'dB' || isPhase(like))
      ? views.find(({ unit }) => unit === like.unit)
      : undefined)
  );
}

type Setting = Omit<Plot, 'curves' | 'grid' | 'omitted' | 'title'>;

function curvesOf(
  plot: Setting,
  { dataset }: Series,
  convention: Convention,
): Omit<Curve, 'colour' | 'dash'>[] {
  const [dimensions, view] = [dimensionsOf(dataset), viewIn(dataset, plot.view, convention)];
  const across = dimensions.findIndex(({ name }) => name === plot.along.name);
  const normal = plot.normal && plot.choices.normal;
  if (!view || across < 0 || (normal && dimensions.every(({ name }) => name !== normal.dimension)))
    return [];
  let lines = [{ places: [] as number[], words: [] as string[] }];
  for (const [own, dimension] of dimensions.entries()) {
    const [leading, place] = [...plot.fixed].find(([{ name }]) => name === dimension.name) ?? [];
    const chosen =
      own === across || !leading || place === undefined
        ? [0]
        : place === 'all'
          ? [...dimension.values.keys()].slice(0, MOST_CURVES)
          : [indexNear(dimension, leading.values[place])];
    const isNamed = (at: number): boolean =>
      own !== across &&
      (place === 'all' ||
        (typeof place === 'number' && leading?.values[place] !== dimension.values[at]));
    lines = lines.flatMap(({ places, words }) =>
      chosen.map((at) => ({
        places: [...places, at],
        words: isNamed(at) ? [...words, valueText(dimension, at)] : words,
      })),
    );
  }
  const along = dimensions[across].values;
  const marks = across === 0 ? coordinateValues(dataset, 'interpolated') : [];
  const turning =
    plot.form === 'polar' && plot.along.name === 'elevation'
      ? dimensions.findIndex(({ name }) => name === 'azimuth')
      : -1;
  return view.quantities.flatMap((quantity) =>
    lines.map(({ places, words }) => {
      const read = readerOf(dimensions, quantity, view, normal);
      const behind =
        turning < 0 ? undefined : oppositeOf(dimensions[turning].values, places[turning], along);
      const samples = [
        ...along.map((x, at) => [
          x,
          ...read(places.with(across, at)),
          marks[at] ?? Number(along.length > MOST_MARKED),
        ]),
        ...along.flatMap((x, at) =>
          behind === undefined
            ? []
            : [[180 - x, ...read(places.with(across, at).with(turning, behind)), 1]],
        ),
      ].sort(([a], [b]) => a - b);
      return {
        name: [...(view.quantities.length > 1 ? [titleOf(quantity)] : []), ...words].join(', '),
        points: samples.map(([x, value]): Point => [x, value]),
        band: samples.flatMap(([x, value, error]): BandPoint[] =>
          Number.isFinite(value + error) ? [[x, value - error, value + error]] : [],
        ),
        solved: samples.flatMap(([x, value, , isInterpolated]): Point[] =>
          isInterpolated ? [] : [[x, value]],
        ),
      };
    }),
  );
}

/** Linear between the points, and NaN beyond them. A phase takes the shorter way round. */
export function valueBetween(points: Point[], x: number, view: View): number {
  const above = points.findIndex(([own]) => own >= x);
  if (above <= 0) return points[0][0] === x ? points[0][1] : NaN;
  const [[from, low], [to, high]] = [points[above - 1], points[above]];
  const value = x === to ? high : low + ((x - from) / (to - from)) * differenceOf(high, low, view);
  return isPhase(view) ? wrapAngle(value, -180) : value;
}

function gridOf({
  dimensions,
  view,
  along,
  up = along,
  fixed,
  normal,
  choices,
}: Setting): Float64Array {
  const read = readerOf(dimensions, view.quantities[0], view, normal && choices.normal);
  const places = dimensions.map((dimension) => Number(fixed.get(dimension)) || 0);
  const [across, upward, width] = [
    dimensions.indexOf(along),
    dimensions.indexOf(up),
    along.values.length,
  ];
  return new Float64Array(width * up.values.length).map((_, at) => {
    [places[across], places[upward]] = [at % width, Math.floor(at / width)];
    return read(places)[0];
  });
}

/** The first series decides the dimensions, and the others are laid over it. */
export function plotOf(
  series: Series[],
  choices: PlotChoices,
  convention: Convention,
  theme: Theme,
): Plot {
  const [dimensions, views] = [
    dimensionsOf(series[0].dataset),
    viewsOf(series[0].dataset, convention),
  ];
  const view = views.find(({ title }) => title === choices.view) ?? views[0];
  const axes = axesOf(dimensions, choices);
  const { along, up } = axes;
  const fixed = new Map(
    dimensions
      .filter((own) => own !== along && own !== up)
      .map((own): [Dimension, number | 'all'] => {
        const mayShowAll = !up && own.values.length > 1 && own.values.length <= MOST_CURVES;
        const wanted =
          choices.fixed?.[own.name] ??
          (mayShowAll && view.quantities.length === 1 ? 'all' : undefined);
        const usual = own.name === 'frequency' ? own.values[own.values.length >> 1] : 0;
        return [
          own,
          wanted === 'all' && mayShowAll
            ? 'all'
            : indexNear(own, typeof wanted === 'number' ? wanted : usual),
        ];
      }),
  );
  const normalizing =
    view.unit === 'dB' || isPhase(view)
      ? dimensions.find(
          ({ name, values }) => name === choices.normal?.dimension && values.length > 1,
        )
      : undefined;
  const normal = normalizing && {
    dimension: normalizing,
    at: indexNear(normalizing, choices.normal?.value ?? 0),
  };
  const [lowest, middle, highest] = [0, along.values.length >> 1, along.values.length - 1].map(
    (at) => along.values[at],
  );
  const isLogarithmic =
    along.name === 'frequency' &&
    lowest > 0 &&
    (choices.isLogarithmic ?? middle < 0.4 * (lowest + highest));
  const setting = {
    series,
    choices,
    views,
    view,
    dimensions,
    ...axes,
    fixed,
    isLogarithmic,
    normal,
    isDifference: !up && series.length > 1 && !!choices.isDifference,
  };
  const title = `${setting.isDifference ? 'Difference in ' + view.title.toLowerCase() : view.title}${normal ? ` over that at ${valueText(normal.dimension, normal.at)}` : ''}${view.unit && ` (${view.unit.replace('deg', '°')})`}`;
  if (up)
    return {
      ...setting,
      title,
      curves: [],
      grid: gridOf(setting),
      omitted: series.slice(1).map(({ name }) => name),
    };

  const families = series.map((own) => curvesOf(setting, own, convention));
  const isColouredByLine = families[0].length > 1;
  const curves = families.flatMap((family, at) =>
    family.flatMap((curve, line): Curve[] => {
      const { name, difference, colour } = series[at];
      const look = {
        name: [series.length > 1 && name, difference, curve.name].filter(Boolean).join(' · '),
        colour: isColouredByLine ? seriesColour(line, theme) : colour,
        dash: isColouredByLine ? at : 0,
      };
      if (!setting.isDifference) return [{ ...curve, ...look }];
      const base = families[0][Math.min(line, families[0].length - 1)].points;
      return at === 0
        ? []
        : [
            {
              ...look,
              name: `${look.name}, less the first`,
              points: base.map(([x, value]) => [
                x,
                differenceOf(valueBetween(curve.points, x, view), value, view),
              ]),
              band: [],
              solved: [],
            },
          ];
    }),
  );
  return {
    ...setting,
    title,
    curves,
    omitted: series.filter((_, at) => families[at].length === 0).map(({ name }) => name),
  };
}
