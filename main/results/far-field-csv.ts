import {
  directionAt,
  directionCount,
  type Direction,
  type DirectionGrid,
} from '../contract/directions.js';

export interface FarField {
  /** Hz. */
  frequency: number;
  /** Absent for a monostatic sweep, where each receiver is its own source. */
  source?: Direction;
  receivers: DirectionGrid;
  /** re, im of the scattering amplitude f in metres, per receiver. */
  amplitudes: Float64Array;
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

const rowsPerChunk = 4096;

/**
 * The CSV in pieces, as millions of rows do not fit in one string. Each number is the shortest
 * text that reads back as the same double. Throws before the first piece if any is not finite.
 */
export function* farFieldCsv(field: FarField): Generator<string> {
  const count = directionCount(field.receivers);
  if (field.amplitudes.length !== 2 * count) {
    throw new Error(`There are ${field.amplitudes.length / 2} amplitudes for ${count} directions.`);
  }
  for (let index = 0; index < count; index++) {
    const column = rowAt(field, index).findIndex((value) => !Number.isFinite(value));
    if (column < 0) continue;
    const { azimuth, elevation } = directionAt(field.receivers, index);
    throw new Error(
      `The result is not finite: ${columns[column]} at azimuth ${azimuth}°, elevation ${elevation}°.`,
    );
  }

  yield `${columns.join(',')}\n`;
  for (let start = 0; start < count; start += rowsPerChunk) {
    const length = Math.min(rowsPerChunk, count - start);
    yield Array.from({ length }, (_, row) => `${rowAt(field, start + row).join(',')}\n`).join('');
  }
}

function rowAt(field: FarField, index: number): number[] {
  const receiver = directionAt(field.receivers, index);
  const source = field.source ?? receiver;
  const re = field.amplitudes[2 * index];
  const im = field.amplitudes[2 * index + 1];
  const crossSection = re * re + im * im;
  return [
    field.frequency,
    source.azimuth,
    source.elevation,
    receiver.azimuth,
    receiver.elevation,
    re,
    im,
    crossSection,
    4 * Math.PI * crossSection,
    10 * Math.log10(crossSection),
  ];
}
