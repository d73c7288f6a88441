import type { Boundary, Settings } from '../../solver/settings.js';
import { formatCount, formatFrequency, formatNumber } from './format.js';

/** In words. An impedance is as the solver holds it: Z/ρc for e^(−iωt). */
export function boundaryText(boundary: Boundary): string {
  if (typeof boundary === 'string') return boundary;
  if ('impedance' in boundary) return `impedance ${complexWords(boundary.impedance)} ρc`;
  if ('table' in boundary)
    return `${tableWords('impedance', boundary.table)}${boundary.inRayls ? ' in Pa·s/m' : ''}`;
  if ('admittance' in boundary)
    return Array.isArray(boundary.admittance)
      ? tableWords('admittance', boundary.admittance)
      : `admittance ${complexWords(boundary.admittance)} / ρc`;
  if ('absorption' in boundary)
    return Array.isArray(boundary.absorption)
      ? tableWords('absorption', boundary.absorption)
      : `absorption ${formatNumber(boundary.absorption)} at normal incidence`;
  if ('lining' in boundary)
    return `lining of ${formatNumber(boundary.lining.resistivity)} Pa·s/m², ${formatNumber(1000 * boundary.lining.thickness)} mm thick, by Miki's model`;
  if ('porous' in boundary)
    return `absorber of ${formatNumber(boundary.porous.resistivity)} Pa·s/m², by Miki's model`;
  const { density, soundSpeed, loss } = boundary.fluid;
  return `fluid of ${formatNumber(density, 6)} kg/m³ and ${formatNumber(soundSpeed, 6)} m/s${loss ? `, losing ${formatNumber(loss)} dB a wavelength` : ''}`;
}

function complexWords({ re, im }: { re: number; im: number }): string {
  return `(${formatNumber(re)} ${im < 0 ? '-' : '+'} ${formatNumber(Math.abs(im))}i)`;
}

function tableWords(kind: string, table: { frequency: number }[]): string {
  const [first, last] = [table[0], table[table.length - 1]].map(({ frequency }) =>
    frequency < 1 ? `${frequency} Hz` : formatFrequency(frequency),
  );
  return `${kind} table (${formatCount(table.length)} rows, ${first} to ${last})`;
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
  kind: 'impedance' | 'admittance' | 'absorption';
  /** As CSV, for e^(−iωt). */
  text: string;
}

export function tableOf(boundary: Boundary): BoundaryTable | undefined {
  if (typeof boundary === 'string') return undefined;
  // Mesh2HRTF's keyword keeps the end rows held when the table is read again.
  const keyword = 'holdsEnds' in boundary ? ('table' in boundary ? 'IMPE\n' : 'ADMI\n') : '';
  const written = (
    kind: BoundaryTable['kind'],
    header: string,
    rows: number[][],
  ): BoundaryTable => ({ kind, text: `${keyword}frequency_hz,${header}\n${rows.join('\n')}\n` });
  if ('absorption' in boundary && Array.isArray(boundary.absorption))
    return written(
      'absorption',
      'alpha',
      boundary.absorption.map(({ frequency, share }) => [frequency, share]),
    );
  const rows =
    'table' in boundary ? boundary.table : 'admittance' in boundary && boundary.admittance;
  if (!Array.isArray(rows)) return undefined;
  return written(
    'table' in boundary ? 'impedance' : 'admittance',
    'inRayls' in boundary && boundary.inRayls ? 're_rayl,im_rayl' : 're,im',
    rows.map(({ frequency, re, im }) => [frequency, re, im]),
  );
}

/** What the table of a region, or of the whole body, is exported as. */
export function tableFileName({ kind }: BoundaryTable, region?: string): string {
  const suffix = region === undefined ? '' : `-${region.replace(/[^\p{L}\d-]/gu, '_')}`;
  return `${kind}${suffix}.csv`;
}
