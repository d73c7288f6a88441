import { formatNumber } from '../../main/contract/format.js';
import type { FarFieldData } from '../../main/contract/results.js';
import { scaleFromZero, type Scale } from './chart-style.js';

/** Something to plot of the far-field amplitude f = re + i·im, in metres. */
export interface Quantity {
  name: string;
  unit: string;
  kind: 'decibels' | 'linear' | 'phase';
  of: (re: number, im: number) => number;
}

const squared = (re: number, im: number): number => re * re + im * im;

export const quantities = {
  targetStrength: {
    name: 'Target strength',
    unit: 'dB re 1 m²',
    kind: 'decibels',
    of: (re, im) => 10 * Math.log10(squared(re, im)),
  },
  differentialCrossSection: { name: 'Cross section |f|²', unit: 'm²', kind: 'linear', of: squared },
  sonarCrossSection: {
    name: 'Cross section 4π|f|²',
    unit: 'm²',
    kind: 'linear',
    of: (re, im) => 4 * Math.PI * squared(re, im),
  },
  amplitude: { name: 'Amplitude |f|', unit: 'm', kind: 'linear', of: Math.hypot },
  phase: {
    name: 'Phase',
    unit: '°',
    kind: 'phase',
    of: (re, im) => (180 / Math.PI) * Math.atan2(im, re),
  },
} satisfies Record<string, Quantity>;

export type QuantityKey = keyof typeof quantities;

/** Those that a kind of result has. The first is what to plot in place of one that it lacks. */
export type Quantities = { targetStrength: Quantity } & Partial<Record<QuantityKey, Quantity>>;

export function levelUnit(reference: number): string {
  return `dB re ${formatNumber(reference * 1e6)} µPa`;
}

/** Sources and vibration give amplitudes in Pa·m, and levels in place of target strength. */
export function quantitiesOf(
  data?: Pick<FarFieldData, 'excitation' | 'withDirect' | 'reference'>,
): Quantities {
  if (!data?.reference) return quantities;
  const { excitation, withDirect, reference } = data;
  return {
    targetStrength: {
      name: excitation.kind === 'vibration' || withDirect ? 'Source level' : 'Scattered level',
      unit: `${levelUnit(reference)}·m`,
      kind: 'decibels',
      of: (re, im) => 10 * Math.log10(squared(re, im) / (2 * reference ** 2)),
    },
    amplitude: { ...quantities.amplitude, name: 'Amplitude', unit: 'Pa·m' },
    phase: quantities.phase,
  };
}

/** dB. */
export const dynamicRanges = [10, 20, 40, 60, 80, 120];

export function quantityTitle({ name, unit }: Quantity): string {
  return `${name} (${unit})`;
}

export function formatDegrees(angle: number): string {
  return `${Number(angle.toFixed(4))}°`;
}

export function formatQuantity({ kind, unit }: Quantity, value: number): string {
  if (kind === 'phase') return `${value.toFixed(1)}°`;
  if (kind === 'linear') return `${formatNumber(value)} ${unit}`;
  return `${value === -Infinity ? '-∞' : value.toFixed(2)} ${unit}`;
}

export function quantityScale({ kind }: Quantity, highest: number, dynamicRange: number): Scale {
  if (kind === 'phase') return { min: -180, max: 180, interval: 90 };
  if (kind === 'linear') return scaleFromZero(highest);
  const interval = [2, 5, 10].find((step) => dynamicRange <= 6 * step) ?? 20;
  const rounding = Math.min(interval, 10);
  const max = Number.isFinite(highest) ? rounding * Math.ceil(highest / rounding) : 0;
  return { min: max - dynamicRange, max, interval };
}
