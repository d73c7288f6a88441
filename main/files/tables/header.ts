// Finds a table's header, and in it the place and the unit of each column.
import type { UnitTable } from '../../contract/quantities.js';
import { isData, isSpoilt, lineError, shown, type TextRow } from './cells.js';

export interface Column {
  /** In lower case, without spaces or punctuation. The first is the one that messages use. */
  names: string[];
  /** Spelt as the names are. Columns that share this object hold like quantities. */
  units: UnitTable;
  isOptional?: boolean;
  /** A cell may be such as 2-4i, and gives two values. */
  isComplex?: boolean;
}

export interface Layout {
  columns: Column[];
  /** The numbers of columns, taken in order, that a table without a header may have. */
  bareWidths: number[];
  /** It is the layout of a list that starts with its count, and has a number and x, y, z in each row. */
  isGrid?: boolean;
  /** The header to suggest. */
  example: string;
  mostRows: number;
  /** Where a column that is passed over could change the meaning of the others. */
  refusesOtherColumns?: boolean;
  /** A row at 0 Hz may lack its values, as analysers write it. */
  mayLackAtZero?: boolean;
}

/** Where a column is in the file. Its unit is empty where none is stated. */
export interface Place {
  index: number;
  unit: string;
  /** Its name, as the header spells it. */
  title?: string;
}

export interface Heading<Chosen extends Layout> {
  layout: Chosen;
  /** For each column of the layout. */
  places: (Place | undefined)[];
  /** The index of a column that states the unit row by row. */
  unitIndex?: number;
  width: number;
  hasHeader: boolean;
  titles: TextRow[];
  body: TextRow[];
}

const LABEL =
  /^(?:|id|no|nr|n|index|number|name|label|source|element|units?|notes?|comments?|remarks?)$/;
const TITLE_UNIT =
  /\b(?:[mcuk]m|(?:milli|centi)met\w+|inch(?:es)?|feet|ft|[km]hz|rad(?:ians)?|rayls?|pa\W?s\/m)\b/i;

function wordsOf(cell: string): string[] {
  const plain = cell
    .normalize('NFKC')
    .toLowerCase()
    .replace('μ', 'u')
    .replace('°', ' deg')
    .replace('%', (sign, at) => (at > 0 || cell === sign ? ' percent' : ''));
  return (
    plain
      .replace('ζ', 'zeta')
      .replace('ρ', 'rho')
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** A unit as the tables of units spell it. */
export function speltUnit(text: string): string {
  // Case is forgiven, except where it spells millihertz.
  return text.includes('mHz') ? 'millihertz' : wordsOf(text).join('');
}

/** The column that a cell names, and what follows the name. */
function identify(cell: string, columns: Column[]): { column: Column; unit: string } | undefined {
  const words = wordsOf(cell).filter(
    (word, at, all) => word !== 'in' || at === 0 || at === all.length - 1,
  );
  const whole = words.join('');
  const starts = words.map((_, index) => words.slice(0, index + 1).join(''));
  const matches = columns.flatMap((column) =>
    column.names
      .filter((known) => whole.startsWith(known))
      .map((known) => ({
        column,
        known,
        unit: cell.includes('mHz') ? speltUnit(cell) : whole.slice(known.length),
      }))
      .filter(
        ({ known, unit }) =>
          starts.includes(known) || Object.hasOwn(column.units, unit) || cell.includes('mHz'),
      ),
  );
  return matches.sort((a, b) => b.known.length - a.known.length).at(0);
}

function isLabel(cell: string): boolean {
  return LABEL.test(wordsOf(cell).join(''));
}

/** Infinite where the row names all that the layout needs, and 0 where it is no header of it. */
function fitOf({ cells }: TextRow, { columns, refusesOtherColumns }: Layout): number {
  const matches = cells.map((cell) => identify(cell, columns));
  const known = matches.filter(
    (match) => match && (!match.unit || Object.hasOwn(match.column.units, match.unit)),
  );
  const hasOthers = cells.some((cell, at) => !known.includes(matches[at]) && !isLabel(cell));
  const isWhole = columns.every(
    (column) => column.isOptional ?? known.some((match) => match?.column === column),
  );
  if (isWhole && !(hasOthers && (refusesOtherColumns ?? known.length === 1))) return Infinity;
  const named = matches.filter(Boolean);
  return named.length > 1 ? new Set(named.map((match) => match?.column)).size + known.length : 0;
}

/** Takes the first of `layouts` that the header fits. A table without a header has the very first. */
export function findHeading<Chosen extends Layout>(
  name: string,
  rows: TextRow[],
  layouts: Chosen[],
): Heading<Chosen> {
  const start = rows.findIndex(isData);
  const titles = start < 0 ? rows : rows.slice(0, start);
  const at = titles.findLastIndex((row) => layouts.some((each) => fitOf(row, each) > 0));
  if (at >= 0) {
    const fits = layouts.map((each) => fitOf(rows[at], each));
    return readHeader(name, rows, at, layouts[fits.indexOf(Math.max(...fits))]);
  }
  const numbers = rows.slice(titles.length);
  const isCounted = numbers.length > 1 && numbers[0].cells.join() === String(numbers.length - 1);
  const body = isCounted ? numbers.slice(1) : numbers;
  const width = body.at(0)?.cells.length ?? 0;
  const isNumbered = isCounted && body.every(({ cells }) => /^\d+$/.test(cells[0]));
  const grid = isNumbered && width === 4 ? layouts.find(({ isGrid }) => isGrid) : undefined;
  const layout = grid ?? layouts[0];
  const { columns, example } = layout;
  const bareWidths = grid ? [3] : layout.bareWidths;
  const last = titles.at(-1);
  if (last && last.cells.length > 1 && last.cells.length >= width) {
    const hint = /theta|phi|[θφϕ]/i.test(last.cells.join())
      ? ' Theta has two meanings: if it counts from the +z axis, then the elevation is 90° − theta, and the azimuth is phi.'
      : '';
    throw lineError(name, last.line, `these column names are not known. Use ${example}.${hint}`);
  }
  checkTitle(name, titles);
  if (body.length > 0 && bareWidths.length === 0)
    throw lineError(name, body[0].line, `the columns need a header, such as ${example}.`);
  // Lists that start with their count, such as Mesh2HRTF's grids, number their rows.
  const first = isNumbered && bareWidths.includes(width - 1) ? 1 : 0;
  if (body.length > 0 && !bareWidths.includes(width - first)) {
    const cause = `there are ${width} columns and no header, where ${bareWidths.join(' or ')} are expected.`;
    throw lineError(name, body[0].line, `${cause} Add a header, such as ${example}.`);
  }
  const places = columns.map((_, column) =>
    first + column < width ? { index: first + column, unit: '' } : undefined,
  );
  return { layout, places, width, hasHeader: false, titles, body };
}

function readHeader<Chosen extends Layout>(
  name: string,
  rows: TextRow[],
  at: number,
  layout: Chosen,
): Heading<Chosen> {
  const { columns, example } = layout;
  const { line, cells } = rows[at];
  const next = rows.at(at + 1);
  const unitRow =
    next && !next.mark && !next.cells.some((cell) => /\d/.test(cell) || isSpoilt(cell))
      ? next
      : undefined;
  const places: (Place | undefined)[] = columns.map(() => undefined);
  for (const [index, title] of cells.entries()) {
    const below =
      (unitRow ?? (next && isCommentedUnits(next, columns) ? next : undefined))?.cells[index] ?? '';
    const [own, stated] = [identify(title, columns)?.unit, speltUnit(below)];
    if (own && stated && own !== stated)
      throw lineError(name, line, `${shown(title)} has another unit below it: ${shown(below)}.`);
    const cell = own ? title : `${title} ${below}`.trim();
    const match = identify(cell, columns);
    if (!match) {
      if (layout.refusesOtherColumns && !isLabel(title))
        throw lineError(name, line, `the column ${shown(title)} is not known. Use ${example}.`);
      continue;
    }
    const { column, unit } = match;
    if (unit && !Object.hasOwn(column.units, unit))
      throw lineError(name, line, `the unit of ${shown(cell)} is not supported. Use ${example}.`);
    if (places[columns.indexOf(column)])
      throw lineError(name, line, `there are two columns for ${column.names[0]}.`);
    places[columns.indexOf(column)] = { index, unit, title: title.slice(0, 40) };
  }
  const missing = columns.find((column, index) => !column.isOptional && !places[index]);
  if (missing)
    throw lineError(name, line, `there is no column ${missing.names[0]}. Use ${example}.`);
  shareUnits(name, line, columns, places);
  const unitIndex = cells.findIndex((cell) => /^units?$/.test(speltUnit(cell)));
  const titles = rows.slice(0, at);
  if (unitIndex < 0 && !places.some((place) => place?.unit)) checkTitle(name, titles);
  const body = rows.slice(at + (unitRow ? 2 : 1));
  return {
    layout,
    places,
    width: cells.length,
    hasHeader: true,
    titles,
    body,
    ...(unitIndex >= 0 && { unitIndex }),
  };
}

function isCommentedUnits({ cells }: TextRow, columns: Column[]): boolean {
  return (
    cells.length > 1 &&
    cells.every((cell) => columns.some(({ units }) => Object.hasOwn(units, speltUnit(cell))))
  );
}

/** In "x, y, z (mm)" the unit is that of all three. */
export function shareUnits(
  name: string,
  line: number,
  columns: Column[],
  places: (Place | undefined)[],
): void {
  for (const units of new Set(columns.map((column) => column.units))) {
    const like = places
      .flatMap((place, at) => (place && columns[at].units === units ? place : []))
      .sort((a, b) => a.index - b.index);
    const stated = like.filter(({ unit }) => unit);
    const [unit, ...others] = new Set(stated.map((place) => place.unit));
    if (!unit || others.length > 0 || stated.length === like.length) continue;
    if (units[unit] !== 1 && (stated.length > 1 || stated[0] !== like.at(-1)))
      throw lineError(
        name,
        line,
        `only some of the columns state the unit ${unit}. State the unit of each.`,
      );
    for (const place of like) place.unit = unit;
  }
}

function checkTitle(name: string, rows: TextRow[]): void {
  for (const { line, cells } of rows) {
    const unit = TITLE_UNIT.exec(cells.join(' '))?.[0];
    if (unit) {
      const cause = `the title mentions ${unit}, but the columns have no unit.`;
      throw lineError(name, line, `${cause} State each column's unit in a header.`);
    }
  }
}
