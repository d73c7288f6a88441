import { ANGLE_UNITS, LENGTH_UNITS } from '../../contract/quantities.js';
import type { Column } from './header.js';

/** `points0` is ParaView's name for x. */
export const POSITION_COLUMNS: Column[] = ['x', 'y', 'z'].map((axis, at) => ({
  names: [
    axis,
    `points${at}`,
    ...['pos', 'position', 'coord', 'coordinate', 'location'].flatMap((word) => [
      word + axis,
      axis + word,
    ]),
  ],
  units: LENGTH_UNITS,
}));

export const AZIMUTH_COLUMN: Column = {
  names: ['azimuth', 'az', 'azi', 'azimuths', 'azimuthangle'],
  units: ANGLE_UNITS,
};
export const ELEVATION_COLUMN: Column = {
  names: ['elevation', 'elev', 'el', 'ele', 'elevations', 'elevationangle'],
  units: ANGLE_UNITS,
};
export const PHASE_COLUMN: Column = { names: ['phase', 'angle', 'arg'], units: ANGLE_UNITS };

/** Each of `parts` alone, and before and after each of `quantities`: re, Re(Z), z_real and so on. */
export function partNames(parts: string[], quantities: string[]): string[] {
  return [
    ...parts,
    ...parts.flatMap((part) => quantities.flatMap((each) => [part + each, each + part])),
  ];
}

/** The names of the two parts of a complex quantity. */
export function complexNames(quantities: string[]): string[][] {
  return [
    ['re', 'real', 'realpart', 'realvalue'],
    ['im', 'imag', 'imaginary', 'imaginarypart', 'imaginaryvalue'],
  ].map((parts) => partNames(parts, quantities));
}

export const FREQUENCY_COLUMN: Column = {
  names: ['frequency', 'freq', 'f', 'band', 'hz'],
  units: { hz: 1, khz: 1e3, mhz: 1e6 },
};
