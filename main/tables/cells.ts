import Papa from 'papaparse';
import { InputError } from '../../common/input-error.js';
import { decodeName, toPlainText } from '../../geometry/formats/text-encoding.js';

export interface TextRow {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
  /** The line starts with a comment mark, which a space follows or which touches the first cell. */
  mark?: 'apart' | 'touching';
}

export const MOST_TABLE_BYTES = 200e6;
const DELIMITERS = [';', '\t', ',', '|', ' '];
/** Titles and comments. */
const MOST_OTHER_LINES = 10_000;
const SAMPLE_LINES = 50;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
/** Starts a comment. A spreadsheet's #DIV/0!, #N/A or #### does not. */
const MARK = /^[ \t]*(?!#(?:[\p{Lu}/0]+[!?]|N\/?[AVD]\b|##+[,;\t]))(?:#+|%|\/\/|!)([ \t])?/u;
const WITH_UNIT = /^(.*[\d.])\s*(°|%|deg|rad|[mcuµμk]?m|in|ft|[kM]?Hz)$/i;
/** 1,234 or 1.234, whose mark may be a thousands separator. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function lineError(name: string, line: number, cause: string): InputError {
  return new InputError(`${name}, line ${line}: ${cause}`);
}

export function tooManyRows(name: string, mostRows: number): InputError {
  return new InputError(`${name} has over ${mostRows.toLocaleString('en-US')} rows, the limit.`);
}

export function shown(cell: string): string {
  return JSON.stringify(cell.slice(0, 40));
}

export function isNumber(cell: string): boolean {
  return NUMBER.test(cell);
}

/** Parts such as 90° or 15 mm into its number and its unit. */
export function withoutUnit(cell: string): [number: string, unit: string] {
  const [, number, unit] = WITH_UNIT.exec(cell) ?? [];
  return unit && isNumber(number) ? [number, unit] : [cell, ''];
}

export function isValue(cell: string): boolean {
  return isNumber(withoutUnit(cell)[0]) || /^(?:[+-]?(?:nan|inf)|[\d.,e+-]*\d[ij])$/i.test(cell);
}

/** The rows that are not empty. */
export function splitCells(
  name: string,
  bytes: Uint8Array,
  mostRows: number,
): { rows: TextRow[]; delimiter: string } {
  if (bytes.length > MOST_TABLE_BYTES)
    throw new InputError(`${name} is over ${MOST_TABLE_BYTES / 1e6} MB, the most for a table.`);
  const plain = toPlainText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (plain.includes(0)) throw new InputError(`${name} is not a text table. Save it as CSV.`);
  if (linesWithDigits(plain) > mostRows + MOST_OTHER_LINES) throw tooManyRows(name, mostRows);
  // The letter keeps the empty lines at the top, which count.
  const text = decodeName(Buffer.concat([Buffer.from('a'), plain]))
    .slice(1)
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)))
    .replaceAll('\u2212', '-')
    .replace(/[\u200b\ufeff]/g, '')
    .replaceAll('\u001a', '');
  const sample = text.slice(-20_000).split('\n').slice(-SAMPLE_LINES).join('\n');
  const scores = DELIMITERS.map((delimiter) =>
    split(sample, delimiter)
      .data.flat()
      .reduce((score, cell) => score + (isValue(cell.trim()) ? 2 : /\d/.test(cell) ? -1 : 0), 0),
  );
  const delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))];
  const { data, errors } = split(text, delimiter);
  const rows: TextRow[] = [];
  const lines = text.split('\n');
  let line = 1;
  data.forEach((raw, index) => {
    if (index === errors[0]?.row) throw lineError(name, line, 'a quotation mark is not closed.');
    const cells = raw.map((cell) => cell.trim());
    while (cells.at(-1) === '') cells.pop();
    const mark = MARK.exec(lines[line - 1]);
    if (mark?.[1] && cells.length > 0) cells[0] = cells[0].replace(MARK, '').trim();
    if (cells.length > 0)
      rows.push({ line, cells, ...(mark && { mark: mark[1] ? 'apart' : 'touching' }) });
    line += raw.join().split('\n').length;
  });
  return { rows, delimiter };
}

/** Counts without the memory that the cells would take. */
function linesWithDigits(bytes: Uint8Array): number {
  let [count, isCounted] = [0, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === 0x0a || byte === 0x0d) isCounted = false;
    else if (!isCounted && byte >= 0x30 && byte <= 0x39) [count, isCounted] = [count + 1, true];
  }
  return count;
}

function split(text: string, delimiter: string): Papa.ParseResult<string[]> {
  if (delimiter !== ' ') return Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  // A run of spaces is one gap, and a unit in brackets stays with its name.
  const tidy = text
    .replace(/[^\S\n]+/g, ' ')
    .replace(/^ ?(?:(?:#+|%|\/\/|!) )?/gm, '')
    .replace(/ (?=[([])/g, '');
  return Papa.parse<string[]>(tidy, { delimiter, newline: '\n' });
}

/** Refuses a table in which a point or a comma may be a thousands separator. */
export function checkDecimalMark(name: string, rows: TextRow[], delimiter: string): void {
  const find = (test: (cell: string) => boolean): { line: number; cell: string } | undefined => {
    const row = rows.find(({ cells }) => cells.some(test));
    return row && { line: row.line, cell: row.cells.filter(test)[0] };
  };
  const [point, comma] = ['.', ','].map((mark) => find((cell) => cell.includes(mark)));
  if (point && comma) {
    const cause = `${shown(comma.cell)} has a comma, but ${shown(point.cell)} on line ${point.line} has a point.`;
    throw lineError(name, comma.line, `${cause} Use one decimal mark and no thousands separator.`);
  }
  // Semicolons go with decimal commas, and every other delimiter with points.
  const unusual = delimiter === ';' ? point : comma;
  if (unusual && !find((cell) => /[.,]/.test(cell) && !GROUPED.test(cell))) {
    const cause = `${shown(unusual.cell)} may have a decimal mark or a thousands separator.`;
    throw lineError(name, unusual.line, `${cause} Remove the separator, or add a decimal place.`);
  }
}
