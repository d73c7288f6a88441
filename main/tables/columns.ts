import { METRES_PER_UNIT } from '../contract/units.js';
import type { Column } from './header.js';

export const POSITION_COLUMNS: Column[] = ['x', 'y', 'z'].map((axis) => ({
  names: [axis],
  units: { ...METRES_PER_UNIT, metres: 1, meters: 1, inch: METRES_PER_UNIT.in },
}));

const RADIAN = 180 / Math.PI;

export const DEGREES_PER_UNIT = { deg: 1, degree: 1, degrees: 1, rad: RADIAN, radians: RADIAN };

/** The names of the two parts of a complex quantity: re, Re(Z), z_real and so on. */
export function complexNames(quantities: string[]): string[][] {
  return [
    ['re', 'real', 'realpart'],
    ['im', 'imag', 'imaginary', 'imaginarypart'],
  ].map((parts) => [
    ...parts,
    ...parts.flatMap((part) => quantities.flatMap((each) => [part + each, each + part])),
  ]);
}

export const FREQUENCY_COLUMN: Column = {
  names: ['frequency', 'freq', 'f', 'band'],
  units: { hz: 1, khz: 1e3, mhz: 1e6 },
};
