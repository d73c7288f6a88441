import { InputError } from '../../common/input-error.js';
import { checkDecimalMark, isNumber, lineError, shown, splitCells, tooManyRows } from './cells.js';
import { findHeading, type Layout } from './header.js';

export interface Table {
  /** `values` follows the layout's columns, with NaN for one that the file lacks. */
  rows: { line: number; values: number[] }[];
  hasHeader: boolean;
}

/** A table of numbers as people and spreadsheets write it. It has at least one row. */
export function readTable(name: string, bytes: Uint8Array, layout: Layout): Table {
  const { rows: all, delimiter } = splitCells(name, bytes, layout.mostRows);
  const { places, width, hasHeader, body } = findHeading(name, all, layout);
  const filled = body.filter(({ cells }) => !/^#(?:\s|$)/.test(cells[0]) || cells.some(isNumber));
  if (filled.length === 0)
    throw new InputError(`${name} has no rows of numbers. It needs ${layout.example}.`);
  if (filled.length > layout.mostRows) throw tooManyRows(name, layout.mostRows);

  const used = filled.map(({ line, cells }) => {
    if (cells.length > width) {
      const hint = delimiter === ',' ? ' With decimal commas, separate them by semicolons.' : '';
      throw lineError(name, line, `there are ${cells.length} values for ${width} columns.${hint}`);
    }
    const picked = places.map((place, column) => {
      if (!place) return '';
      const cell = cells.at(place.index);
      const [title] = layout.columns[column].names;
      if (!cell) throw lineError(name, line, `the value of ${title} is missing.`);
      if (!isNumber(cell) || !Number.isFinite(valueOf(cell) * place.scale))
        throw lineError(name, line, `${shown(cell)} is not a plain, finite number for ${title}.`);
      return cell;
    });
    return { line, cells: picked };
  });
  checkDecimalMark(name, used, delimiter);
  const rows = used.map(({ line, cells }) => ({
    line,
    values: places.map((place, column) =>
      place ? scaled(valueOf(cells[column]), place.scale) : NaN,
    ),
  }));
  return { rows, hasHeader };
}

function valueOf(cell: string): number {
  return Number(cell.replace(',', '.'));
}

/** Drops the rounding of the product, so that 1.001 kHz is 1001 Hz. */
function scaled(value: number, scale: number): number {
  return scale === 1 ? value : Number((value * scale).toPrecision(15));
}
