// What can be plotted of a dataset: its real quantities, and the size and the phase of its complex ones.
import type { Convention } from '../../main/contract/convention.js';
import {
  decibels,
  derived,
  modulusAt,
  type Dataset,
  type Quantity,
} from '../../main/contract/dataset.js';
import { formatNumber } from '../../main/contract/format.js';
import { wrapAngle } from './dimensions.js';

/** Real quantities in one unit, which share a plot. */
export interface View {
  title: string;
  unit: string;
  quantities: Quantity[];
  /** Its values are the same all along this dimension. */
  sameAlong?: string;
}

export function titleOf({ name, region }: Pick<Quantity, 'name' | 'region'>): string {
  const words = name.replaceAll('_', ' ').replace(/\bdi$/, 'DI').replace('1m', '1 m');
  return `${words[0].toUpperCase()}${words.slice(1)}${region === undefined ? '' : ` of ${region}`}`;
}

/** Only one view is drawn, and a map has many values. */
function lazily(like: Omit<Quantity, 'values'>, valuesOf: () => Float64Array): Quantity {
  let values: Float64Array | undefined;
  return {
    ...like,
    get values() {
      return (values ??= valuesOf());
    },
  };
}

/** `sign` is −1 where the dataset has the other time convention. With `hasPhase` it has the phase already. */
function realParts(quantity: Quantity, sign: number, hasPhase: boolean): Quantity[] {
  const { name, unit, values, errors, isComplex, role, region } = quantity;
  if (name === 'phase')
    return [lazily(quantity, () => values.map((angle) => wrapAngle(sign * angle, -180)))];
  if (!isComplex) return role === 'label' && values.length > 1 ? [] : [quantity];
  const part = (prefix: string, valueAt: (row: number) => number): Quantity =>
    lazily(
      {
        name: `${prefix} ${name}`,
        unit: name === 'radiation_impedance' ? 'ρcS' : unit,
        errors,
        region,
      },
      () => derived(quantity, name, unit, valueAt).values,
    );
  if (role === 'ratio')
    return [
      part('real', (row) => values[2 * row]),
      part('imaginary', (row) => sign * values[2 * row + 1]),
    ];
  const size = part('size of', (row) => modulusAt(quantity, row));
  if (hasPhase) return [size];
  const degrees = 180 / Math.PI;
  return [
    size,
    {
      ...derived(
        quantity,
        `phase of ${name}`,
        'deg',
        (row) => sign * degrees * Math.atan2(values[2 * row + 1], values[2 * row]),
      ),
      errors: errors?.map(
        (error, row) => degrees * Math.asin(Math.min(error / modulusAt(quantity, row), 1)),
      ),
    },
  ];
}

/** The quantities of a far field that are made from its amplitude get their errors from it. */
function withErrors(quantity: Quantity, amplitude: Quantity): Quantity {
  const { name, values } = quantity;
  if (amplitude.name !== 'amplitude') return quantity;
  if (name === 'target_strength') return decibels(amplitude, name, 1);
  if (!name.endsWith('cross_section')) return quantity;
  const errors = amplitude.errors?.map(
    (error, row) => values[row] * ((1 + error / modulusAt(amplitude, row)) ** 2 - 1),
  );
  return { ...quantity, errors };
}

/** In the order in which they are offered. The second of each pair is its title, where its name will not do. */
const DRIVER_VIEWS: [name: string, title?: string][] = [
  ['impedance'],
  ['impedance_phase', 'Phase of impedance'],
  ['excursion', 'Peak excursion'],
  ['port_speed', 'Peak air speed'],
  ['level_at_1m'],
  ['greatest_level', 'Greatest level at 1 m'],
  ['headroom'],
  ['group_delay'],
  ['amplifier_load'],
  ['electrical_power'],
  ['lost_power'],
  ['impedance_re', 'Real impedance'],
  ['impedance_im', 'Imaginary impedance'],
];
/** These are of the whole loudspeaker, and each driver's row repeats them. */
const OF_ALL_DRIVERS = ['port_speed', 'level_at_1m', 'greatest_level', 'group_delay'];

function driverViews(quantities: Quantity[], sign: number): View[] {
  const placeOf = ({ name }: Quantity): number =>
    (DRIVER_VIEWS.findIndex(([own]) => own === name) + 1 || Infinity) - 1;
  return quantities
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .map((each) => {
      const name = DRIVER_VIEWS.at(placeOf(each))?.[1] ?? each.name;
      const own = /_(phase|im)$/.test(each.name) ? sign : 1;
      return {
        title: titleOf({ ...each, name }),
        unit: each.unit.replace('ohm', 'Ω'),
        quantities: [{ ...each, name, values: each.values.map((value) => own * value) }],
        sameAlong: OF_ALL_DRIVERS.includes(each.name) ? 'driver' : undefined,
      };
    });
}

function viewsIn(
  { kind, quantities, axes, convention: own }: Dataset,
  convention: Convention,
): View[] {
  if (kind === 'drivers') return driverViews(quantities, own === convention ? 1 : -1);
  const hasPhase = quantities.some(({ name }) => name === 'phase');
  const total = quantities.find(({ name }) => name === 'total');
  const all = [
    // A plane wave has 1 Pa.
    ...(total && axes.some(({ name }) => name === 'drive')
      ? [decibels(total, 'gain_over_the_free_wave', 1)]
      : []),
    ...quantities.flatMap((each) =>
      realParts(withErrors(each, quantities[0]), own === convention ? 1 : -1, hasPhase),
    ),
  ];
  const together = (title: string, some: Quantity[]): View[] =>
    some.length > 1 ? [{ title, unit: some[0].unit, quantities: some }] : [];
  return [
    ...(kind === 'cta2034'
      ? [
          ...together(
            'Level at 1 m',
            all.filter(({ name }) => !name.endsWith('_di')),
          ),
          ...together(
            'Directivity index',
            all.filter(({ name }) => name.endsWith('_di')),
          ),
        ]
      : []),
    ...(kind === 'beamwidth' ? together('Beamwidth', all) : []),
    ...all
      .toSorted((a, b) => Number(b.unit === 'dB') - Number(a.unit === 'dB'))
      .map((each) => ({ title: titleOf(each), unit: each.unit, quantities: [each] })),
  ];
}

const known = new WeakMap<Dataset, Partial<Record<Convention, View[]>>>();

/** Levels come first. */
export function viewsOf(dataset: Dataset, convention: Convention): View[] {
  const views = known.get(dataset)?.[convention] ?? viewsIn(dataset, convention);
  known.set(dataset, { [convention]: views });
  return views;
}

export function levelUnit(reference: number): string {
  return `dB re ${formatNumber(reference * 1e6)} µPa`;
}

/** With what a level counts from. */
export function unitOf({ title, unit }: View, { kind, referencePressure }: Dataset): string {
  if (unit !== 'dB' || kind === 'measured') return unit.replace('deg', '°');
  if (/target strength$/i.test(title)) return 'dB re 1 m²';
  return /^(Greatest l|L)evel/.test(title) ? levelUnit(referencePressure) : unit;
}

/** `words` may add to the unit what a level counts from. */
export function amountText(value: number, { unit }: Pick<View, 'unit'>, words = unit): string {
  if (!Number.isFinite(value)) return '–';
  if (unit === 'deg') return `${formatNumber(value)}°`;
  return `${unit === 'dB' ? value.toFixed(2) : formatNumber(value)} ${words}`.trim();
}

/** A measured curve has one level and one phase. They stand for any, but not for an index. */
export function viewLike(dataset: Dataset, like: View, convention: Convention): View | undefined {
  const views = viewsOf(dataset, convention);
  const isLevel = like.unit === 'dB' && !/index|\bDI$|^Headroom/.test(like.title);
  return dataset.kind === 'measured' && (isLevel || isPhase(like))
    ? views.find(({ unit }) => unit === like.unit)
    : views.find(({ title, unit }) => title === like.title && unit === like.unit);
}

export function isPhase({ title, unit }: View): boolean {
  return unit === 'deg' && title.startsWith('Phase');
}
