import { coordinatesOf, rowCount, type Dataset, type Quantity } from '../../contract/dataset.js';
import { csvTable, ERROR_COLUMN, type Cell } from './csv-table.js';

interface Column {
  name: string;
  at: (row: number) => Cell;
}

/** These keep the columns that they were released with, unless errors are asked for. */
const RELEASED_KINDS = ['farField', 'points', 'slice', 'surface', 'totals'];
const NOT_IN_TOTALS = ['radiation_efficiency', 'radiation_impedance'];

export function plainName(region: string): string {
  return region.replace(/[^\p{L}\d.-]/gu, '_');
}

/** Such as `velocity_re_m_s`. */
export function columnName(
  { name, unit, region }: Pick<Quantity, 'name' | 'unit' | 'region'>,
  part?: string,
  regionName = plainName,
): string {
  // A far field has always been headed in metres, whatever made it.
  const suffix = (name === 'amplitude' ? 'm' : unit)
    .toLowerCase()
    .replace('²', '2')
    .replace(/[/·]/, '_');
  return [name, region && regionName(region), part, suffix].filter(Boolean).join('_');
}

/** Regions that differ only in their punctuation keep it, so that their columns differ too. */
function regionNamer(quantities: Quantity[]): (region: string) => string {
  const counts = new Map<string, number>();
  for (const region of new Set(quantities.flatMap((each) => each.region ?? [])))
    counts.set(plainName(region), (counts.get(plainName(region)) ?? 0) + 1);
  return (region) => (counts.get(plainName(region)) === 1 ? plainName(region) : region);
}

/** A region's name may also end as another's column does. */
export function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let own = name;
    for (let number = 2; taken.has(own); number++) own = `${name}_${number}`;
    taken.add(own);
    return own;
  });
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
  const regionName = regionNamer(quantities);
  const isMark = ({ name }: Column): boolean => name === 'interpolated';
  const values = quantities.flatMap((quantity): Column[] =>
    quantity.isComplex
      ? ['re', 'im'].map((part, offset) => ({
          name: columnName(quantity, part, regionName),
          at: (row) => quantity.values[2 * row + offset],
        }))
      : [{ name: columnName(quantity, undefined, regionName), at: (row) => quantity.values[row] }],
  );
  const errors = quantities.flatMap((quantity): Column[] =>
    quantity.errors && !isReleased
      ? [{ name: columnName(quantity, 'error', regionName), at: (row) => quantity.errors?.[row] }]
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
  let isFirst = true;
  for (const part of parts) {
    const columns = columnsOf(part, listsErrors);
    const rowAt = (row: number): Cell[] =>
      columns.map(({ at }) => at(row)).map((cell) => (Number.isNaN(cell) ? undefined : cell));
    yield* csvTable(distinct(columns.map(({ name }) => name)), rowCount(part), rowAt, isFirst);
    isFirst = false;
  }
}
