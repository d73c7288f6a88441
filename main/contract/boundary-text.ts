import { partsOf } from '../../solver/boundaries/boundary.js';
import type { ImpedanceTable } from '../../solver/boundaries/impedance.js';
import type { TableKind } from '../../solver/boundaries/kind.js';
import type { Boundary, Settings } from '../../solver/settings.js';
import { formatCount, formatFrequency, formatNumber } from './format.js';

export { boundaryKinds, partsOf, withValue } from '../../solver/boundaries/boundary.js';

/** In words. An impedance is as the solver holds it: Z/ρc for e^(−iωt). */
export function boundaryText(boundary: Boundary): string {
  const wording = { number: formatNumber, complex: complexWords, rows: tableWords };
  return partsOf(boundary).kind.describe(boundary, wording);
}

function complexWords({ re, im }: { re: number; im: number }): string {
  return `(${formatNumber(re)} ${im < 0 ? '-' : '+'} ${formatNumber(Math.abs(im))}i)`;
}

function tableWords(table: { frequency: number }[]): string {
  const [first, last] = [table[0], table[table.length - 1]].map(({ frequency }) =>
    frequency < 1 ? `${frequency} Hz` : formatFrequency(frequency),
  );
  return `table (${formatCount(table.length)} rows, ${first} to ${last})`;
}

/** A phrase for each thing that bounds the fluid beside the body. */
export function describeSurroundings({
  planes = [],
  baffle,
  interior,
}: Pick<Settings, 'planes' | 'baffle' | 'interior'>): string[] {
  return [
    ...(interior ? ['interior'] : []),
    ...(baffle ? [`baffle at ${baffle.axis} = ${baffle.offset} m`] : []),
    ...planes.map(
      ({ axis, offset, side, condition }) =>
        `${side} a ${condition} plane at ${axis} = ${offset} m`,
    ),
  ];
}

export function describeJob(
  name: string,
  { boundary, regionBoundaries, ...rest }: Omit<Settings, 'frequency'>,
): string {
  return [
    name,
    regionBoundaries?.length ? 'materials by region' : boundaryText(boundary),
    ...describeSurroundings(rest),
  ].join(', ');
}

export interface BoundaryTable {
  kind: TableKind;
  /** As CSV, for e^(−iωt). */
  text: string;
}

export function tableOf(boundary: Boundary): BoundaryTable | undefined {
  const { kind, rows } = partsOf(boundary);
  if (!rows || !kind.table) return undefined;
  const { holds } = kind.table;
  const { inRayls, holdsEnds } = boundary as Partial<ImpedanceTable>;
  // Mesh2HRTF's keyword keeps the end rows held when the table is read again.
  const keyword = holdsEnds ? `${holds.slice(0, 4).toUpperCase()}\n` : '';
  const header = kind.isComplex ? (inRayls ? 're_rayl,im_rayl' : 're,im') : 'alpha';
  const keys = kind.isComplex ? ['frequency', 're', 'im'] : ['frequency', 'share'];
  const lines = rows.map((row: Record<string, number>) => keys.map((key) => row[key]));
  return { kind: holds, text: `${keyword}frequency_hz,${header}\n${lines.join('\n')}\n` };
}

/** What the table of a region, or of the whole body, is exported as. */
export function tableFileName({ kind }: BoundaryTable, region?: string): string {
  const suffix = region === undefined ? '' : `-${region.replace(/[^\p{L}\d-]/gu, '_')}`;
  return `${kind}${suffix}.csv`;
}
