// The curves of a dataset along its first axis.
import {
  coordinatesOf,
  coordinateValues,
  decibels,
  derived,
  rowCount,
  type Dataset,
  type Quantity,
} from '../../main/contract/dataset.js';
import { formatNumber } from '../../main/contract/format.js';
import type { BandPoint } from './band.js';

/** Real quantities in one unit, which share a plot. */
export interface View {
  title: string;
  unit: string;
  quantities: Quantity[];
}

export interface DatasetCurve {
  name: string;
  points: [x: number, value: number][];
  band: BandPoint[];
  /** Those that were solved, where others were interpolated. */
  solved: [x: number, value: number][];
}

export function titleOf({ name, region }: Pick<Quantity, 'name' | 'region'>): string {
  const words = name.replaceAll('_', ' ').replace(/\bdi$/, 'DI').replace('1m', '1 m');
  return `${words[0].toUpperCase()}${words.slice(1)}${region === undefined ? '' : ` of ${region}`}`;
}

function realParts(quantity: Quantity): Quantity[] {
  const { name, unit, values, errors, isComplex, role, region } = quantity;
  if (!isComplex) return role === 'label' ? [] : [quantity];
  const part = (prefix: string, valueAt: (row: number) => number): Quantity => ({
    ...derived(quantity, `${prefix} ${name}`, unit, valueAt),
    errors,
    region,
  });
  if (role === 'ratio')
    return [
      part('real', (row) => values[2 * row]),
      part('imaginary', (row) => values[2 * row + 1]),
    ];
  return [
    part('size of', (row) => Math.hypot(values[2 * row], values[2 * row + 1])),
    derived(
      quantity,
      `phase of ${name}`,
      'deg',
      (row) => (180 / Math.PI) * Math.atan2(values[2 * row + 1], values[2 * row]),
    ),
  ];
}

/** Levels come first. */
export function viewsOf({ kind, quantities }: Dataset): View[] {
  const all = quantities.flatMap((each) =>
    each.name === 'target_strength' ? decibels(quantities[0], each.name, 1) : realParts(each),
  );
  const together = (title: string, some: Quantity[]): View[] =>
    some.length > 1 ? [{ title, unit: some[0].unit, quantities: some }] : [];
  return [
    ...(kind === 'cta2034'
      ? together(
          'Level at 1 m',
          all.filter(({ name }) => !name.endsWith('_di')),
        )
      : []),
    ...(kind === 'beamwidth' ? together('Beamwidth', all) : []),
    ...all
      .toSorted((a, b) => Number(b.unit === 'dB') - Number(a.unit === 'dB'))
      .map((each) => ({ title: titleOf(each), unit: each.unit, quantities: [each] })),
  ];
}

/** A name for each place on the other axes, by the coordinates that tell it from the rest. */
export function placeNames({ axes }: Dataset): string[] {
  const places = { axes: axes.slice(1) };
  const telling = coordinatesOf(places).filter(
    ({ name, values }, _, all) =>
      new Set<unknown>(values).size > 1 &&
      !all.some(
        (other) =>
          name.startsWith('source_') &&
          other.name === name.replace('source', 'receiver') &&
          other.values.join() === values.join(),
      ),
  );
  return Array.from({ length: rowCount(places) }, (_, place) =>
    telling
      .map(({ name, unit, at }) => {
        const value = at(place);
        return typeof value === 'string'
          ? value
          : `${name.replace('receiver_', '').replace('_', ' ')} ${formatNumber(value)}${unit === 'deg' ? '°' : ` ${unit}`}`;
      })
      .join(', '),
  );
}

export function curvesOf(dataset: Dataset, { quantities }: View, places: number[]): DatasetCurve[] {
  const along = Array.from(dataset.axes[0].coordinates[0].values as Float64Array);
  const marks = coordinateValues(dataset, 'interpolated');
  const names = placeNames(dataset);
  return quantities.flatMap((quantity) =>
    places.map((place) => {
      const rowOf = (step: number): number => step * names.length + place;
      const points = along.map((x, step): [number, number] => [x, quantity.values[rowOf(step)]]);
      return {
        name: [quantities.length > 1 && titleOf(quantity), names[place]].filter(Boolean).join(', '),
        points,
        band: points.flatMap(([x, value], step): BandPoint[] => {
          const error = quantity.errors?.[rowOf(step)] ?? NaN;
          return Number.isFinite(value + error) ? [[x, value - error, value + error]] : [];
        }),
        solved: points.filter(
          (_, step) => marks[step] === 0 || (marks.length === 0 && points.length <= 60),
        ),
      };
    }),
  );
}
