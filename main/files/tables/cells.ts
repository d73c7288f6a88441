import Papa from 'papaparse';
import { InputError } from '../../../common/input-error.js';
import { decodeText, toPlainText } from '../../../geometry/formats/text-encoding.js';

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
/** What a spreadsheet leaves in place of a number, in any language: #REF!, #¡DIV/0!, #N/A, #NV and so on. */
const ERROR_CODE = String.raw`#(?:[¡¿]?\p{Lu}[\p{Lu}_./0]*[!?]|\p{L}/\p{L}|N[AVD]|YOK|HIÁNYZIK|NEDOSTUPNÝ|\p{Lu}+(?:_\p{Lu}+)+)`;
/** A column that is too narrow is filled with hashes, or by Fortran with stars. */
const SPOILT_CELL = new RegExp(String.raw`^(?:${ERROR_CODE}|#{3,}|\*{3,})$`, 'u');
const SPOILT_START = new RegExp(
  String.raw`^[ \t]*(?:${ERROR_CODE}[ ]*(?:[,;|\t]|$|[ ][-+.\d#])|[#*]{3,}(?:[,;|\t]| +[-+]?[.\d][-+\d.,eE \t#*]*$))`,
  'u',
);
const MARK = /^[ \t]*(?:#+|%|\/\/|!|\*(?!\*))([ \t])?/;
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

export function isSpoilt(cell: string): boolean {
  return SPOILT_CELL.test(cell);
}

/** At least half of the cells are values. */
export function isData({ cells }: Pick<TextRow, 'cells'>): boolean {
  return 2 * cells.filter(isValue).length >= cells.filter(Boolean).length;
}

/** The mark that makes a line a comment. A spoilt cell is none. */
function markOf(line: string): RegExpExecArray | null {
  return SPOILT_START.test(line) ? null : MARK.exec(line);
}

function isValue(cell: string): boolean {
  return (
    isSpoilt(cell) ||
    isNumber(withoutUnit(cell)[0]) ||
    /^(?:[+-]?(?:nan|inf)|[\d.,e+-]*\d[ij])$/i.test(cell)
  );
}

/** With plain line ends and signs. */
export function tableText(name: string, bytes: Uint8Array, mostRows: number): string {
  if (bytes.length > MOST_TABLE_BYTES)
    throw new InputError(`${name} is over ${MOST_TABLE_BYTES / 1e6} MB, the most for a table.`);
  const plain = toPlainText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (plain.includes(0)) throw new InputError(`${name} is not a text table. Save it as CSV.`);
  if (linesWithDigits(plain) > mostRows + MOST_OTHER_LINES) throw tooManyRows(name, mostRows);
  return decodeText(plain)
    .trimEnd()
    .replaceAll('\u2212', '-')
    .replace(/[\u200b\ufeff]/g, '')
    .replaceAll('\u001a', '');
}

/** Empties the lines of free text, for a format whose comments mean nothing. A spoilt row stays. */
export function withoutRemarks(text: string, isRemark: (line: string) => boolean): string {
  return text.replace(/^.+$/gm, (line) => (isRemark(line) && !SPOILT_START.test(line) ? '' : line));
}

/** The one that makes the most numbers of the last rows. Comments and titles have no say. */
function delimiterOf(text: string): string {
  const cellsOf = (line: string, delimiter: string): string[] =>
    split(line, delimiter)
      .data.flat()
      .map((cell) => cell.trim());
  const lines = text
    .slice(-20_000)
    .split('\n')
    .filter((line) => /\d/.test(line));
  const plain = lines.filter((line) => !markOf(line)).slice(-SAMPLE_LINES);
  const data = plain.filter((line) =>
    DELIMITERS.some((each) => isData({ cells: cellsOf(line, each) })),
  );
  const sample = (data.length > 0 ? data : lines.slice(-SAMPLE_LINES)).join('\n');
  const scores = DELIMITERS.map((delimiter) =>
    cellsOf(sample, delimiter).reduce(
      (score, cell) => score + (isValue(cell) ? 2 : /\d/.test(cell) ? -1 : 0),
      0,
    ),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** The rows that are not empty. */
export function splitCells(name: string, text: string): { rows: TextRow[]; delimiter: string } {
  const delimiter = delimiterOf(text);
  const { data, errors } = split(text, delimiter);
  const rows: TextRow[] = [];
  const lines = text.split('\n');
  let line = 1;
  data.forEach((raw, index) => {
    if (index === errors[0]?.row) throw lineError(name, line, 'a quotation mark is not closed.');
    const cells = raw.map((cell) => cell.trim());
    while (cells.at(-1) === '') cells.pop();
    const mark = markOf(lines[line - 1]);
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
    .replace(/^.+$/gm, (line) => (markOf(line)?.[1] ? line.replace(MARK, '') : line.trimStart()))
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
