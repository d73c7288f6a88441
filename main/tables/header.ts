import { isNumber, lineError, shown, type TextRow } from './cells.js';

export interface Column {
  /** In lower case, without spaces or punctuation. The first is the one that messages use. */
  names: string[];
  /** The factor for each unit that a header may state, spelt as the names are. */
  units: Record<string, number>;
  isOptional?: boolean;
}

export interface Layout {
  columns: Column[];
  /** The numbers of columns, taken in order, that a table without a header may have. */
  bareWidths: number[];
  /** The header to suggest. */
  example: string;
  mostRows: number;
  /** Where a column that is passed over could change the meaning of the others. */
  refusesOtherColumns?: boolean;
}

/** Where a column is in the file, and the factor for its unit. */
export interface Place {
  index: number;
  scale: number;
}

export interface Heading {
  /** For each column of the layout. */
  places: (Place | undefined)[];
  width: number;
  hasHeader: boolean;
  body: TextRow[];
}

const LABEL = /^(?:|id|no|nr|n|index|number|name|label|source|element|notes?|comments?|remarks?)$/;
const TITLE_UNIT =
  /\b(?:[mcuk]m|(?:milli|centi)met\w+|inch(?:es)?|feet|ft|[km]hz|rad(?:ians)?|rayls?)\b/i;

function wordsOf(cell: string): string[] {
  const plain = cell.normalize('NFKC').toLowerCase().replace('μ', 'u').replace('°', ' deg');
  return (
    plain
      .replace('ζ', 'zeta')
      .replace('ρ', 'rho')
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** The column that a cell names, and what follows the name. */
function identify(cell: string, columns: Column[]): { column: Column; unit: string } | undefined {
  const words = wordsOf(cell);
  const whole = words.join('');
  const starts = words.map((_, index) => words.slice(0, index + 1).join(''));
  const matches = columns.flatMap((column) =>
    column.names
      .filter((known) => whole.startsWith(known))
      .map((known) => ({ column, known, unit: whole.slice(known.length) }))
      .filter(({ known, unit }) => starts.includes(known) || Object.hasOwn(column.units, unit)),
  );
  return matches.sort((a, b) => b.known.length - a.known.length).at(0);
}

function isData({ cells }: TextRow): boolean {
  return 2 * cells.filter(isNumber).length >= cells.filter(Boolean).length;
}

export function findHeading(name: string, rows: TextRow[], layout: Layout): Heading {
  const { columns, bareWidths, example } = layout;
  const start = rows.findIndex(isData);
  const above = start < 0 ? rows : rows.slice(0, start);
  const at = above.findLastIndex(
    ({ cells }) => cells.filter((cell) => identify(cell, columns)).length > 1,
  );
  if (at >= 0) return readHeader(name, rows, at, layout);

  const body = rows.slice(above.length);
  const width = body.at(0)?.cells.length ?? 0;
  const last = above.at(-1);
  if (last && last.cells.length > 1 && last.cells.length >= width)
    throw lineError(name, last.line, `these column names are not known. Use ${example}.`);
  checkTitle(name, above);
  if (body.length > 0 && bareWidths.length === 0)
    throw lineError(name, body[0].line, `the columns need a header, such as ${example}.`);
  if (body.length > 0 && !bareWidths.includes(width)) {
    const cause = `there are ${width} columns and no header, where ${bareWidths.join(' or ')} are expected.`;
    throw lineError(name, body[0].line, `${cause} Add a header, such as ${example}.`);
  }
  const places = columns.map((_, index) => (index < width ? { index, scale: 1 } : undefined));
  return { places, width, hasHeader: false, body };
}

function readHeader(name: string, rows: TextRow[], at: number, layout: Layout): Heading {
  const { columns, example } = layout;
  const { line, cells } = rows[at];
  const next = rows.at(at + 1);
  const unitRow = next && !next.cells.some((cell) => /\d/.test(cell)) ? next : undefined;
  const places: Heading['places'] = columns.map(() => undefined);
  let hasUnits = false;
  for (const [index, title] of cells.entries()) {
    const below = unitRow?.cells[index] ?? '';
    const [own, stated] = [identify(title, columns)?.unit, wordsOf(below).join('')];
    if (own && stated && own !== stated)
      throw lineError(name, line, `${shown(title)} has another unit below it: ${shown(below)}.`);
    const cell = own ? title : `${title} ${below}`.trim();
    const match = identify(cell, columns);
    if (!match) {
      if (layout.refusesOtherColumns && !LABEL.test(wordsOf(title).join('')))
        throw lineError(name, line, `the column ${shown(title)} is not known. Use ${example}.`);
      continue;
    }
    const { column, unit } = match;
    // Case is forgiven, except where it spells millihertz.
    if (unit && (!Object.hasOwn(column.units, unit) || cell.includes('mHz')))
      throw lineError(name, line, `the unit of ${shown(cell)} is not supported. Use ${example}.`);
    if (places[columns.indexOf(column)])
      throw lineError(name, line, `there are two columns for ${column.names[0]}.`);
    places[columns.indexOf(column)] = { index, scale: unit ? column.units[unit] : 1 };
    hasUnits ||= unit !== '';
  }
  const missing = columns.find((column, index) => !column.isOptional && !places[index]);
  if (missing)
    throw lineError(name, line, `there is no column ${missing.names[0]}. Use ${example}.`);
  if (!hasUnits) checkTitle(name, rows.slice(0, at));
  const body = rows.slice(at + (unitRow ? 2 : 1));
  return { places, width: cells.length, hasHeader: true, body };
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
