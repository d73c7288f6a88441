import { coordinatesOf, rowCount, type Dataset, type Quantity } from '../contract/dataset.js';
import { csvTable, ERROR_COLUMN, type Cell } from './csv-table.js';

interface Column {
  name: string;
  at: (row: number) => Cell;
}

/** These keep the columns that they were released with, unless errors are asked for. */
const RELEASED_KINDS = ['farField', 'points', 'slice', 'surface', 'totals'];
const NOT_IN_TOTALS = ['radiation_efficiency', 'radiation_impedance'];

/** Such as `velocity_re_m_s`. */
export function columnName(
  { name, unit, region }: Pick<Quantity, 'name' | 'unit' | 'region'>,
  part?: string,
): string {
  // A far field has always been headed in metres, whatever made it.
  const suffix = (name === 'amplitude' ? 'm' : unit)
    .toLowerCase()
    .replace('²', '2')
    .replace(/[/·]/, '_');
  return [name, region?.replace(/[^\p{L}\d.-]/gu, '_'), part, suffix].filter(Boolean).join('_');
}

function columnsOf(dataset: Dataset, listsErrors: boolean): Column[] {
  const isReleased = RELEASED_KINDS.includes(dataset.kind);
  const isBanded = coordinatesOf(dataset).some(({ name }) => name === 'band_low');
  const quantities = dataset.quantities.filter(
    ({ name }) => dataset.kind !== 'totals' || !NOT_IN_TOTALS.includes(name),
  );
  const coordinates = coordinatesOf(dataset).map((each): Column => ({
    name: columnName(each),
    at: each.at,
  }));
  const isMark = ({ name }: Column): boolean => name === 'interpolated';
  const values = quantities.flatMap((quantity): Column[] =>
    quantity.isComplex
      ? ['re', 'im'].map((part, offset) => ({
          name: columnName(quantity, part),
          at: (row) => quantity.values[2 * row + offset],
        }))
      : [{ name: columnName(quantity), at: (row) => quantity.values[row] }],
  );
  const errors = quantities.flatMap((quantity): Column[] =>
    quantity.errors && !isReleased
      ? [{ name: columnName(quantity, 'error'), at: (row) => quantity.errors?.[row] }]
      : [],
  );
  return [
    ...coordinates.filter((column) => !isMark(column)),
    ...values,
    ...errors,
    ...(listsErrors
      ? [{ name: ERROR_COLUMN, at: (row: number) => quantities[0].errors?.[row] }]
      : []),
    ...(listsErrors || isBanded || !isReleased ? coordinates.filter(isMark) : []),
  ];
}

/** One header, as a piece of its own, and then the rows of each part. */
export function* csvOf(parts: Iterable<Dataset>, listsErrors = false): Generator<string> {
  let columnsWritten = false;
  for (const part of parts) {
    const columns = columnsOf(part, listsErrors);
    const rowAt = (row: number): Cell[] =>
      columns.map(({ at }) => at(row)).map((cell) => (Number.isNaN(cell) ? undefined : cell));
    let isHeader = columnsWritten;
    for (const piece of csvTable(
      columns.map(({ name }) => name),
      rowCount(part),
      rowAt,
    )) {
      if (isHeader && piece) isHeader = false;
      else yield piece;
    }
    columnsWritten = true;
  }
}
