import { InputError } from '../../../common/input-error.js';
import { Malformed, readComplex, rescaled } from '../../contract/quantities.js';
import {
  checkDecimalMark,
  isData,
  isNumber,
  lineError,
  shown,
  splitCells,
  tableText,
  tooManyRows,
  withoutUnit,
  type TextRow,
} from './cells.js';
import {
  findHeading,
  shareUnits,
  speltUnit,
  type Column,
  type Heading,
  type Layout,
  type Place,
} from './header.js';

export interface Table<Chosen extends Layout = Layout> extends Pick<
  Heading<Chosen>,
  'layout' | 'places' | 'hasHeader' | 'titles'
> {
  /** `values` follows the layout's columns, with NaN for one that the file lacks. `cells` has their numbers as written. */
  rows: (TextRow & { values: number[] })[];
  notes: string[];
  /** The columns whose unit is stated, in the header or in a row. */
  withUnit: Set<Column>;
}

/** A table of numbers as people and spreadsheets write it, in one of some layouts. It has at least one row. A text is that of `tableText`. */
export function readTable<Chosen extends Layout>(
  name: string,
  content: Uint8Array | string,
  ...layouts: Chosen[]
): Table<Chosen> {
  const text =
    typeof content === 'string' ? content : tableText(name, content, layouts[0].mostRows);
  const { rows: all, delimiter } = splitCells(name, text);
  const heading = findHeading(name, withoutCommentedData(all), layouts);
  const { layout, places, width, body } = heading;
  const hasPlainRows = body.some(({ mark }) => !mark);
  const filled = body.filter(({ mark }) => !mark || (mark === 'touching' && !hasPlainRows));
  if (filled.length > layout.mostRows) throw tooManyRows(name, layout.mostRows);

  const notes: string[] = [];
  const withUnit = new Set<Column>();
  const rows = filled.flatMap(({ line, cells }) => {
    if (cells.length > width) {
      const hint =
        delimiter === ','
          ? ' With decimal commas, separate them by semicolons, or write decimal points.'
          : '';
      throw lineError(name, line, `there are ${cells.length} values for ${width} columns.${hint}`);
    }
    if (
      layout.mayLackAtZero &&
      valueOf(cells[places[0]?.index ?? 0]) === 0 &&
      cells.some((cell) => /nan|inf/i.test(cell))
    ) {
      notes.push(`${name}, line ${line}: the row at 0 Hz has no value, and is left out.`);
      return [];
    }
    return readRow(name, { line, cells }, heading, withUnit);
  });
  if (rows.length === 0)
    throw new InputError(`${name} has no rows of numbers. It needs ${layout.example}.`);
  checkDecimalMark(name, rows, delimiter);
  return { ...heading, rows, notes, withUnit };
}

/** Sorts rows whose first value is a frequency. `advice` follows the refusal of one that comes twice. */
export function byFrequency(name: string, given: Table['rows'], advice = ''): Table['rows'] {
  const rows = given.toSorted((a, b) => a.values[0] - b.values[0]);
  rows.forEach(({ line, values: [frequency] }, at) => {
    if (frequency < 0) throw lineError(name, line, 'the frequency is negative.');
    if (frequency === rows[at - 1]?.values[0])
      throw lineError(name, line, `${frequency} Hz is also on line ${rows[at - 1].line}.${advice}`);
  });
  return rows;
}

/** A mark that touches the first cell of every row is a label, such as #1. */
function withoutCommentedData(rows: TextRow[]): TextRow[] {
  const hasPlainData = rows.some((row) => !row.mark && isData(row));
  return rows.filter(
    (row) => !row.mark || !isData(row) || (row.mark === 'touching' && !hasPlainData),
  );
}

function readRow(
  name: string,
  { line, cells }: TextRow,
  { layout: { columns }, places, unitIndex }: Heading<Layout>,
  withUnit: Set<Column>,
): Table['rows'][number] {
  const rowUnit = unitIndex === undefined ? '' : speltUnit(cells.at(unitIndex) ?? '');
  if (unitIndex !== undefined && !columns.some(({ units }) => Object.hasOwn(units, rowUnit)))
    throw lineError(
      name,
      line,
      rowUnit ? `the unit ${shown(cells[unitIndex])} is not supported.` : 'the unit is missing.',
    );
  const own = places.map((place, at) => {
    if (!place) return undefined;
    const { names, units } = columns[at];
    const { title = names[0] } = place;
    const cell = cells.at(place.index);
    if (!cell) throw lineError(name, line, `the value of ${title} is missing.`);
    const [number, suffix] = withoutUnit(cell);
    const unit = suffix ? speltUnit(suffix) : Object.hasOwn(units, rowUnit) ? rowUnit : place.unit;
    if (unit && (!Object.hasOwn(units, unit) || (place.unit && units[unit] !== units[place.unit])))
      throw lineError(name, line, `the unit of ${shown(cell)} does not fit the column ${title}.`);
    return { index: place.index, unit, number };
  });
  if (own.some((each, at) => each?.unit !== places[at]?.unit)) shareUnits(name, line, columns, own);
  const values = columns.flatMap((column, at) => {
    const parts = partsOf(column, own[at]);
    if (own[at] && !parts.every(Number.isFinite))
      throw lineError(
        name,
        line,
        `${shown(own[at].number)} is not a plain, finite number for ${places[at]?.title ?? column.names[0]}.`,
      );
    if (own[at]?.unit) withUnit.add(column);
    return parts;
  });
  return { line, cells: own.map((each) => each?.number ?? ''), values };
}

function partsOf({ isComplex, units }: Column, cell?: Place & { number: string }): number[] {
  const text = cell?.number ?? '';
  const parts = !isComplex
    ? [valueOf(text)]
    : isNumber(text)
      ? [valueOf(text), 0]
      : complexParts(text);
  return parts.map((part) => rescaled(part, cell?.unit ? units[cell.unit] : 1));
}

function complexParts(cell: string): number[] {
  try {
    const { re = NaN, im = NaN } = readComplex(cell) ?? {};
    return [re, im];
  } catch (error) {
    if (error instanceof Malformed) return [NaN, NaN];
    throw error;
  }
}

function valueOf(cell: string): number {
  return isNumber(cell) ? Number(cell.replace(',', '.')) : NaN;
}
