// What can be plotted of a dataset: its real quantities, and the size and the phase of its complex ones.
import type { Convention } from '../../main/contract/convention.js';
import {
  decibels,
  derived,
  modulusAt,
  type Dataset,
  type Quantity,
} from '../../main/contract/dataset.js';

/** Real quantities in one unit, which share a plot. */
export interface View {
  title: string;
  unit: string;
  quantities: Quantity[];
}

export function titleOf({ name, region }: Pick<Quantity, 'name' | 'region'>): string {
  const words = name.replaceAll('_', ' ').replace(/\bdi$/, 'DI').replace('1m', '1 m');
  return `${words[0].toUpperCase()}${words.slice(1)}${region === undefined ? '' : ` of ${region}`}`;
}

/** `sign` is −1 where the dataset has the other time convention. */
function realParts(quantity: Quantity, sign: number): Quantity[] {
  const { name, unit, values, errors, isComplex, role, region } = quantity;
  if (name === 'phase') return [{ ...quantity, values: values.map((angle) => sign * angle) }];
  if (!isComplex) return role === 'label' ? [] : [quantity];
  const part = (prefix: string, valueAt: (row: number) => number): Quantity => ({
    ...derived(quantity, `${prefix} ${name}`, unit, valueAt),
    errors,
    region,
  });
  if (role === 'ratio')
    return [
      part('real', (row) => values[2 * row]),
      part('imaginary', (row) => sign * values[2 * row + 1]),
    ];
  const degrees = 180 / Math.PI;
  return [
    part('size of', (row) => modulusAt(quantity, row)),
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

function viewsIn(
  { kind, quantities, axes, convention: own }: Dataset,
  convention: Convention,
): View[] {
  const hasPhase = quantities.some(({ name }) => name === 'phase');
  const total = quantities.find(({ name }) => name === 'total');
  const all = [
    // A plane wave has 1 Pa.
    ...(total && axes.some(({ name }) => name === 'source')
      ? [decibels(total, 'gain_over_the_free_wave', 1)]
      : []),
    ...quantities
      .flatMap((each) =>
        each.name === 'target_strength'
          ? decibels(quantities[0], each.name, 1)
          : realParts(each, own === convention ? 1 : -1),
      )
      .filter(({ name }) => !(hasPhase && name.startsWith('phase of'))),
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

export function isPhase({ title, unit }: View): boolean {
  return unit === 'deg' && title.startsWith('Phase');
}
