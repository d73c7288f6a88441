import { ticks } from 'd3-array';
import { formatNumber } from '../../main/contract/format.js';

const LENGTH_UNITS: [string, number][] = [
  ['km', 1e3],
  ['m', 1],
  ['mm', 1e-3],
  ['µm', 1e-6],
  ['nm', 1e-9],
];

/** The largest of 1, 2 or 5 times a power of ten that is at most `value`. */
export function roundBelow(value: number): number {
  const power = Math.floor(Math.log10(value));
  const candidates = [5, 2, 1].map((digit) => Number(`${digit}e${power}`));
  return candidates.find((candidate) => candidate <= value) ?? Number(`5e${power - 1}`);
}

/** Round numbers from `low` to `high`, at least three of them. */
export function ticksBetween(low: number, high: number): number[] {
  return ticks(low, high, 5);
}

export function scaleBar(
  pixelsPerMetre: number,
  mostPixels: number,
): { pixels: number; label: string } {
  const metres = roundBelow(mostPixels / pixelsPerMetre);
  const [unit, size] =
    LENGTH_UNITS.find(([, size]) => metres >= size) ?? LENGTH_UNITS[LENGTH_UNITS.length - 1];
  return { pixels: metres * pixelsPerMetre, label: `${formatNumber(metres / size)} ${unit}` };
}
