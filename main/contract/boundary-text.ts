import type { Boundary, Settings } from '../../solver/settings.js';
import { formatCount, formatFrequency, formatNumber } from './format.js';

/** In words. An impedance is as the solver holds it: Z/ρc for e^(−iωt). */
export function boundaryText(boundary: Boundary): string {
  if (typeof boundary === 'string') return boundary;
  if ('impedance' in boundary) {
    const { re, im } = boundary.impedance;
    return `impedance (${formatNumber(re)} ${im < 0 ? '-' : '+'} ${formatNumber(Math.abs(im))}i) ρc`;
  }
  const { table } = boundary;
  const [first, last] = [table[0], table[table.length - 1]].map(({ frequency }) =>
    frequency < 1 ? `${frequency} Hz` : formatFrequency(frequency),
  );
  return `impedance table (${formatCount(table.length)} rows, ${first} to ${last})`;
}

export function describeJob(
  name: string,
  { boundary, regionBoundaries }: Omit<Settings, 'frequency'>,
): string {
  return `${name}, ${regionBoundaries?.length ? 'materials by region' : boundaryText(boundary)}`;
}

/** What the impedance table of a region, or of the whole body, is exported as. */
export function impedanceFileName(region?: string): string {
  const suffix = region === undefined ? '' : `-${region.replace(/[^\p{L}\d-]/gu, '_')}`;
  return `impedance${suffix}.csv`;
}
