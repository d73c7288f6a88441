// Drivers as people write them: with the keys, the spellings and the units of a data sheet.
import { basename } from 'node:path';
import { InputError } from '../../common/input-error.js';
import type { Warn } from '../contract/ambiguities.js';
import { checkedArgument, isRecord, type keyedError, type KeyPath } from '../contract/arguments.js';
import { coordinateValues } from '../contract/dataset.js';
import { FIGURES, parseFigure, type FigureKey } from '../contract/driver-figures.js';
import { about, driverSchema, driversSchema, type Driver } from '../contract/drivers.js';
import { FILTER_SHAPES, type Filter } from '../contract/filters.js';
import { Malformed, parseNumber, parseQuantity, parseShare } from '../contract/quantities.js';
import { parseFrequency } from '../contract/values.js';
import { readMeasuredCurve } from './tables/measured-curve.js';
import { readTableFile } from './tables/table-file.js';

interface Reading {
  placed: (path: string) => string;
  warn: Warn;
}
type Table = Record<string, unknown>;

const folded = (word: string): string => word.toLowerCase().replace(/[^a-z\d]/g, '');

function spellings(
  words: readonly string[],
  others: Record<string, string> = {},
): (word: string) => string {
  const known = new Map([
    ...words.map((word) => [folded(word), word] as const),
    ...Object.entries(others),
  ]);
  return (word) => known.get(folded(word)) ?? word;
}

const driverKey = spellings(Object.keys(driverSchema.shape), { pe: 'power', bxl: 'bl', dcr: 're' });
const filterKey = spellings(['kind', 'shape', 'order', 'frequency', 'gain', 'delay', 'q', 'file']);
const filterKind = spellings([
  'gain',
  'delay',
  'polarity',
  'highPass',
  'lowPass',
  'lowShelf',
  'highShelf',
  'peak',
  'measured',
]);
const filterShape = spellings(FILTER_SHAPES, { lr: 'linkwitzRiley' });

const FILTER_TEXTS: Partial<Record<string, (text: string) => unknown>> = {
  kind: filterKind,
  shape: filterShape,
  order: parseNumber,
  q: parseNumber,
  frequency: parseFrequency,
  gain: (text) => parseQuantity(text, { db: 1 }),
  delay: (text) => parseQuantity(text, { s: 1, ms: 1e-3, us: 1e-6 }),
};

/** Each fault is told with the name of its driver. Paths count from the list. */
export function driversFrom(
  given: unknown,
  reading: Reading,
  refusal: typeof keyedError,
): Driver[] {
  const list: unknown[] | undefined = Array.isArray(given)
    ? given
    : isRecord(given)
      ? [given]
      : undefined;
  const refusing: typeof refusal = (path, message) => {
    const driver = list?.[Number(path[0])];
    const name = isRecord(driver)
      ? Object.entries(driver).find(([key]) => folded(key) === 'name')?.[1]
      : undefined;
    return refusal(
      path,
      typeof name === 'string' && path.length > 1 ? about({ name }, message) : message,
    );
  };
  /** The table with its keys spelt as ours are, and each value read. */
  const read = (
    table: unknown,
    path: KeyPath,
    keyOf: (key: string) => string,
    valueOf: (key: string, value: unknown, path: KeyPath) => unknown,
  ): unknown => {
    if (!isRecord(table) || Array.isArray(table)) return table;
    const own = new Map<string, unknown>();
    for (const [written, value] of Object.entries(table)) {
      if (value === undefined) continue;
      const key = keyOf(written);
      if (own.has(key)) throw refusing([...path, written], `Its ${key} is given twice.`);
      try {
        own.set(key, valueOf(key, value, [...path, written]));
      } catch (error) {
        throw error instanceof Malformed ? refusing([...path, written], error.message) : error;
      }
    }
    return Object.fromEntries(own);
  };
  const filterOf = (table: unknown, path: KeyPath): unknown => {
    const filter = read(table, path, filterKey, (key, value) =>
      typeof value === 'string' && Object.hasOwn(FILTER_TEXTS, key)
        ? FILTER_TEXTS[key]?.(value)
        : value,
    );
    if (!isRecord(filter) || typeof filter.file !== 'string') return filter;
    const { file, ...rest } = filter;
    try {
      const measure = (name: string, bytes: Uint8Array): Filter =>
        measuredFilter(name, bytes, reading.warn);
      return { ...readTableFile(reading.placed(file), measure), ...rest };
    } catch (error) {
      throw error instanceof InputError ? refusing([...path, 'file'], error.message) : error;
    }
  };
  const valueOf = (key: string, value: unknown, path: KeyPath): unknown => {
    if (key === 'filters')
      return [value].flat().map((each: unknown, at) => filterOf(each, [...path, at]));
    if (key === 'regions') return regionsFrom(value);
    if (typeof value !== 'string') return value;
    if (key === 'axis') return axisFrom(value);
    return Object.hasOwn(FIGURES, key) ? parseFigure(key as FigureKey, value) : value;
  };
  const drivers = list?.map((driver, at) => read(driver, [at], driverKey, valueOf));
  return checkedArgument(driversSchema, drivers, refusing);
}

/** A name, a list of names, or a table of shares. */
function regionsFrom(value: unknown): unknown {
  if (!isRecord(value) || Array.isArray(value))
    return Object.fromEntries([value].flat().map((name: unknown) => [String(name), 1]));
  // TOML makes a table of a bare key with a point in it, such as inside.CONE.
  const entriesOf = (table: Table): [string, unknown][] =>
    Object.entries(table).flatMap(([name, share]): [string, unknown][] =>
      isRecord(share)
        ? entriesOf(share).map(([rest, own]) => [`${name}.${rest}`, own])
        : [[name, typeof share === 'string' ? parseShare(share) : share]],
    );
  return Object.fromEntries(entriesOf(value));
}

/** `+z`, or `0,0,1`. */
function axisFrom(text: string): number[] {
  const [, sign, letter] = /^\s*([+-]?)([xyz])\s*$/i.exec(text) ?? [];
  if (letter)
    return ['x', 'y', 'z'].map((each) => (each === letter.toLowerCase() ? Number(`${sign}1`) : 0));
  const parts = text.split(',');
  if (parts.length !== 3) throw new Malformed('Write its axis as [0, 0, 1], or as "+z".');
  return parts.map(parseNumber);
}

/** From an FRD file or a table. Its level is the gain in dB, and a delay makes its phase fall. */
export function measuredFilter(name: string, bytes: Uint8Array, warn?: Warn): Filter {
  const curve = readMeasuredCurve(name, bytes, 'engineering');
  const [level, phase] = [curve.quantities[0], curve.quantities.at(1)];
  if (!phase) warn?.(`The filter ${basename(name)} has no phase, so it changes only the level.`);
  const rows = Array.from(
    coordinateValues(curve, 'frequency'),
    (hertz, at): [number, number, number] => [hertz, level.values[at], phase?.values[at] ?? 0],
  );
  return { kind: 'measured', name: basename(name), rows };
}
