import {
  directionAt,
  directionCount,
  type Direction,
  type DirectionGrid,
} from '../contract/directions.js';
import { csvTable, ERROR_COLUMN, type Cell } from './csv-table.js';

export interface FarField {
  /** Hz. */
  frequency: number;
  /** Absent for a monostatic sweep, where each receiver is its own source. */
  source?: Direction | Direction[] | 'none';
  receivers: DirectionGrid;
  /** re, im of the scattering amplitude f in metres, per receiver, source by source. */
  amplitudes: Float64Array;
  /** One for each amplitude, for a column of their own. */
  errors?: ArrayLike<Cell>;
}

const columns = [
  'frequency_hz',
  'source_azimuth_deg',
  'source_elevation_deg',
  'receiver_azimuth_deg',
  'receiver_elevation_deg',
  'amplitude_re_m',
  'amplitude_im_m',
  'differential_cross_section_m2',
  'sonar_cross_section_m2',
  'target_strength_db',
];

export function* farFieldCsv(field: FarField): Generator<string> {
  const { source, receivers, amplitudes } = field;
  const perSource = directionCount(receivers);
  const count = perSource * (Array.isArray(source) ? source.length : 1);
  if (amplitudes.length !== 2 * count) {
    throw new Error(`There are ${amplitudes.length / 2} amplitudes for ${count} directions.`);
  }
  const placeOf = (index: number): string => {
    const { azimuth, elevation } = directionAt(receivers, index % perSource);
    return `azimuth ${azimuth}°, elevation ${elevation}°`;
  };
  yield* csvTable(
    field.errors ? [...columns, ERROR_COLUMN] : columns,
    count,
    (index) => rowAt(field, index),
    placeOf,
  );
}

function rowAt(field: FarField, index: number): Cell[] {
  const perSource = directionCount(field.receivers);
  const receiver = directionAt(field.receivers, index % perSource);
  const source = Array.isArray(field.source)
    ? field.source[Math.floor(index / perSource)]
    : (field.source ?? receiver);
  const re = field.amplitudes[2 * index];
  const im = field.amplitudes[2 * index + 1];
  const crossSection = re * re + im * im;
  return [
    field.frequency,
    source === 'none' ? undefined : source.azimuth,
    source === 'none' ? undefined : source.elevation,
    receiver.azimuth,
    receiver.elevation,
    re,
    im,
    crossSection,
    4 * Math.PI * crossSection,
    // An exact null, as of a dipole, has no level.
    crossSection === 0 && source === 'none' ? undefined : 10 * Math.log10(crossSection),
    ...(field.errors ? [field.errors[index]] : []),
  ];
}
