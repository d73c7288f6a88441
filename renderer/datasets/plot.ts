// What a plot of datasets shows, given the user's choices.
import type { Convention } from '../../main/contract/convention.js';
import { numbered, type Dataset } from '../../main/contract/dataset.js';
import type { PlotChoices } from '../../main/contract/results.js';
import type { Facts } from '../../main/contract/study-facts.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import type { LobeData } from '../view/lobe-shape.js';
import { lessTheBase, linesOf, MOST_CURVES, readerOf, type Curve } from './curves.js';
import { dimensionsOf, indexNear, isAngle, valueText, type Dimension } from './dimensions.js';
import { amountText, isPhase, titleOf, unitOf, viewsOf, type View } from './views.js';

export interface Series {
  name: string;
  /** What it differs in from the other series. */
  difference: string;
  colour: string;
  dataset: Dataset;
  isUnfinished?: boolean;
  /** Its check follows. */
  isLive?: boolean;
}

export type Form = NonNullable<PlotChoices['form']>;

export interface Setting {
  series: Series[];
  /** It decides the quantities and the dimensions, and the others are laid over it. */
  lead: Series;
  choices: PlotChoices;
  convention: Convention;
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
  normal?: { dimension: Dimension; at: number };
}

export interface Plot extends Setting {
  /** The title of the values, with their unit. */
  title: string;
  /** As `along`, with the values of every computed curve. */
  columns: Dimension;
  isLogarithmic: boolean;
  /** Two series or more are drawn. */
  isComparable: boolean;
  isDifference: boolean;
  curves: Curve[];
  /** The values of a map or a balloon, with `along` varying fastest. */
  grid?: Float64Array;
  /** The names of the series that cannot be drawn here. */
  omitted: string[];
}

/** `isSingle`: every series has one frequency, and will get no more. */
function axesOf(
  dimensions: Dimension[],
  isSingle: boolean,
  choices: PlotChoices,
): Pick<Plot, 'forms' | 'form' | 'along' | 'up'> {
  const several = dimensions.filter(({ values }) => values.length > 1);
  const ordered = several.filter(({ labelAt }) => !labelAt);
  // Receivers run across before sources do.
  const varying = ordered.toSorted(
    (a, b) => Number(a.name.startsWith('source')) - Number(b.name.startsWith('source')),
  );
  const angles = varying.filter(isAngle);
  const sphere = ['azimuth', 'elevation'].flatMap((name) =>
    angles.filter((own) => own.name === name),
  );
  const isPossible = {
    curve: several.length > 0 || !isSingle,
    polar: angles.length > 0,
    map: varying.length > 1,
    balloon: sphere.length === 2,
    table: varying.length === 0 && isSingle,
  };
  const forms = (Object.keys(isPossible) as Form[]).filter((own) => isPossible[own]);
  const usual: Form[] = isSingle ? [isPossible.balloon ? 'polar' : 'map', 'polar', 'table'] : [];
  const form = [choices.form, ...usual].find((own) => own && isPossible[own]) ?? 'curve';
  if (form === 'table') return { forms, form, along: dimensions[0] };
  if (form === 'balloon') return { forms, form, along: sphere[0], up: sphere[1] };
  const choose = (among: Dimension[], name?: string): Dimension =>
    among.find((own) => own.name === name) ??
    among.at(0) ??
    (isSingle ? several[0] : dimensions[0]);
  const along = choose(form === 'polar' ? angles : varying, choices.along);
  const others = varying.filter((own) => own !== along);
  return { forms, form, along, up: form === 'map' ? choose(others, choices.up) : undefined };
}

function settingOf(series: Series[], choices: PlotChoices, convention: Convention): Setting {
  const lead = series.findLast(({ dataset }) => dataset.kind !== 'measured') ?? series[0];
  const [dimensions, views] = [dimensionsOf(lead.dataset), viewsOf(lead.dataset, convention)];
  const view = views.find(({ title }) => title === choices.view) ?? views[0];
  const isSingle = series.every(
    ({ dataset, isUnfinished }) => !isUnfinished && dimensionsOf(dataset)[0].values.length === 1,
  );
  const axes = axesOf(dimensions, isSingle, choices);
  const { form, along, up } = axes;
  const placeOn = (own: Dimension): number | 'all' => {
    const { name, values } = own;
    const mayShowAll = !up && form !== 'table' && values.length > 1 && values.length <= MOST_CURVES;
    const wanted = choices.fixed?.[name] ?? (view.quantities.length === 1 ? 'all' : undefined);
    if (wanted === 'all' && mayShowAll) return 'all';
    const source = dimensions.find((other) => other.name === `source ${name}`);
    const usual = isAngle(own)
      ? (source?.values[0] ?? 0)
      : values[own.labelAt ? 0 : values.length >> 1];
    return indexNear(own, typeof wanted === 'number' ? wanted : usual);
  };
  const fixed = new Map(
    dimensions
      .filter((own) => own !== along && own !== up && own.name !== view.sameAlong)
      .map((own) => [own, placeOn(own)]),
  );
  const normalizing = dimensions.find(
    ({ name, values }) => name === choices.normal?.dimension && values.length > 1,
  );
  const normal =
    normalizing && (view.unit === 'dB' || isPhase(view))
      ? { dimension: normalizing, at: indexNear(normalizing, choices.normal?.value ?? 0) }
      : undefined;
  return { series, lead, choices, convention, views, view, dimensions, ...axes, fixed, normal };
}

function gridOf(
  { dimensions, view, along, fixed, normal, choices }: Setting,
  up: Dimension,
): Float64Array {
  const read = readerOf(dimensions, view.quantities[0], view, normal && choices.normal);
  const places = dimensions.map((dimension) => Number(fixed.get(dimension)) || 0);
  const [across, upward] = [dimensions.indexOf(along), dimensions.indexOf(up)];
  const width = along.values.length;
  const grid = new Float64Array(width * up.values.length);
  for (let at = 0; at < grid.length; at++) {
    places[across] = at % width;
    places[upward] = Math.floor(at / width);
    grid[at] = read(places)[0];
  }
  return grid;
}

function curvesOf(setting: Setting, drawn: Series[], isDifference: boolean, theme: Theme): Curve[] {
  const isColouredByLine = linesOf(setting.lead, setting).length > 1;
  const [first] = drawn;
  const nameOf = ({ name, difference }: Series, line: string): string =>
    [name, difference, line].filter(Boolean).join(' · ');
  return drawn.flatMap((series, at) =>
    linesOf(series, setting).flatMap((line, place): Curve | [] => {
      const look = {
        series,
        name: isColouredByLine && drawn.length === 1 ? line.name : nameOf(series, line.name),
        colour: isColouredByLine ? seriesColour(place, theme) : series.colour,
        dash: isColouredByLine ? at : 0,
        isPreview: series.dataset.isPreview,
      };
      if (!isDifference) return { ...line, ...look };
      if (series === first) return [];
      const bases = linesOf(first, setting);
      const base = bases.find(({ name }) => name === line.name) ?? bases.at(place) ?? bases[0];
      const mayInterpolate = !series.isUnfinished && (!first.isUnfinished || !line.check);
      const difference = lessTheBase(line, base, setting.view, mayInterpolate);
      const name = `${look.name}, less ${first.name}`;
      const isPreview = look.isPreview || first.dataset.isPreview;
      const solved = isPreview ? [] : difference.solved;
      return difference.points.length > 0
        ? { ...difference, ...look, name, isPreview, solved }
        : [];
    }),
  );
}

export function plotOf(
  series: Series[],
  choices: PlotChoices,
  convention: Convention,
  theme: Theme,
): Plot {
  const setting = settingOf(series, choices, convention);
  const { lead, view, form, along, up, normal } = setting;
  const isFlat = !up && form !== 'table';
  const drawn = series.filter((own) =>
    isFlat ? linesOf(own, setting).length > 0 : !up || own === lead,
  );
  const isComparable = isFlat && drawn.length > 1;
  const isDifference = isComparable && !!choices.isDifference;
  const curves = isFlat ? curvesOf(setting, drawn, isDifference, theme) : [];
  const computed = curves.filter(
    ({ series: own }) => isDifference || own === lead || own.dataset.kind !== 'measured',
  );
  const values = [...new Set(computed.flatMap((curve) => curve.drawn.map(([x]) => x)))];
  const columns = values.length > 0 ? { ...along, values: values.sort((a, b) => a - b) } : along;
  const [lowest, middle, highest] = [0, columns.values.length >> 1, -1].map(
    (at) => columns.values.at(at) ?? 0,
  );
  const unit = isDifference || normal ? view.unit.replace('deg', '°') : unitOf(view, lead.dataset);
  return {
    ...setting,
    title: [
      isDifference
        ? `Difference in ${view.title[0].toLowerCase()}${view.title.slice(1)}`
        : view.title,
      normal && `over that at ${valueText(normal.dimension, normal.at)}`,
      unit && `(${unit})`,
    ]
      .filter(Boolean)
      .join(' '),
    columns,
    isLogarithmic:
      along.name === 'frequency' &&
      lowest > 0 &&
      (choices.isLogarithmic ?? middle < 0.4 * (lowest + highest)),
    isComparable,
    isDifference,
    curves,
    grid: up && gridOf(setting, up),
    omitted: series.filter((own) => !drawn.includes(own)).map(({ name }) => name),
  };
}

/** Every quantity of one series, at the place that is chosen. */
export function tableOf({ fixed, convention }: Plot, { dataset }: Series): Facts {
  const dimensions = dimensionsOf(dataset);
  const places = dimensions.map(({ name, values }) => {
    const [, at] = [...fixed].find(([own]) => own.name === name) ?? [];
    return Math.min(Number(at) || 0, values.length - 1);
  });
  return Object.fromEntries(
    viewsOf(dataset, convention).flatMap((view) =>
      view.quantities.map((quantity) => [
        titleOf(quantity),
        amountText(readerOf(dimensions, quantity, view)(places)[0], view, unitOf(view, dataset)),
      ]),
    ),
  );
}

/** Of a balloon. */
export function lobesOf({
  lead,
  along,
  up = along,
  grid = new Float64Array(),
  view,
}: Plot): LobeData {
  const isLevel = view.unit === 'dB';
  return {
    receivers: { azimuths: along.values, elevations: up.values },
    levels: isLevel ? grid : grid.map((value) => 20 * Math.log10(Math.abs(value))),
    title: view.title,
    unit: isLevel ? unitOf(view, lead.dataset) : `dB re 1 ${view.unit}`,
  };
}

/** The curves of a difference, with a row for each place that any of them has. */
export function differenceDataset({ curves, along, view, lead, convention }: Plot): Dataset {
  const xs = [...new Set(curves.flatMap(({ points }) => points.map(([x]) => x)))].sort(
    (a, b) => a - b,
  );
  const quantities = curves.map(({ name, points }) => {
    const samples = new Map(points.map((sample) => [sample[0], sample]));
    const [values, errors] = [1, 2].map((part) =>
      Float64Array.from(xs, (x) => samples.get(x)?.[part] ?? NaN),
    );
    const region = curves.length > 1 ? name : undefined;
    return { name: 'difference', unit: view.unit, region, values, errors };
  });
  return {
    kind: 'difference',
    axes: [
      { name: along.name, coordinates: [numbered(along.name.replace(' ', '_'), along.unit, xs)] },
    ],
    quantities,
    convention,
    referencePressure: lead.dataset.referencePressure,
    warnings: [],
  };
}
