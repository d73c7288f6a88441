import { expect, it } from 'vitest';
import { frequencyAxis } from '../../../../main/contract/dataset.js';
import { farFieldValues, withCrossSections } from '../../../../main/observables/far-field.js';
import { csvOf } from '../../../../main/files/writers/csv.js';
import { parseCsv } from '../../../support/run-cli.js';

const receivers = { azimuths: [0, 90], elevations: [-10, 10] };
const field = { frequency: 38000, receivers, amplitudes: Float64Array.of(6, -8, 1, 0, 0, 1, 1, 1) };

function farFieldCsv({ source, frequency, receivers: grid, amplitudes }) {
  const { axes, quantities } = farFieldValues(source ? [source] : 'monostatic', grid, amplitudes);
  const dataset = { kind: 'farField', axes: [frequencyAxis([frequency]), ...axes], quantities };
  return csvOf([withCrossSections(dataset)]);
}

it('writes the documented columns', () => {
  const lines = [...farFieldCsv({ ...field, source: { azimuth: -30, elevation: 5 } })]
    .join('')
    .split('\n');
  expect(lines[0]).toBe(
    'frequency_hz,source_azimuth_deg,source_elevation_deg,receiver_azimuth_deg,' +
      'receiver_elevation_deg,amplitude_re_m,amplitude_im_m,differential_cross_section_m2,' +
      'sonar_cross_section_m2,target_strength_db',
  );
  expect(lines[1]).toBe(`38000,-30,5,0,-10,6,-8,100,${400 * Math.PI},20`);
  expect(lines).toHaveLength(6);
});

it('puts a monostatic source at each receiver, with the azimuth varying fastest', () => {
  const rows = parseCsv([...farFieldCsv(field)].join(''));
  for (const end of ['source', 'receiver']) {
    expect(rows.map((row) => row[`${end}_azimuth_deg`])).toEqual([0, 90, 0, 90]);
    expect(rows.map((row) => row[`${end}_elevation_deg`])).toEqual([-10, -10, 10, 10]);
  }
});

it('loses no row between pieces', () => {
  const azimuths = Array.from({ length: 10_000 }, (_, index) => index / 100);
  const amplitudes = Float64Array.from({ length: 20_000 }, (_, index) => index);
  const pieces = farFieldCsv({ ...field, receivers: { azimuths, elevations: [0] }, amplitudes });
  const rows = parseCsv([...pieces].join(''));
  expect(rows.flatMap((row) => [row.amplitude_re_m, row.amplitude_im_m])).toEqual([...amplitudes]);
});

it.each([Infinity, 1e200])('gives no row at all when an amplitude is %d', (value) => {
  const amplitudes = Float64Array.of(1, 0, 1, 0, 1, 0, value, 0);
  expect(() => farFieldCsv({ ...field, amplitudes }).next()).toThrow(/not finite.*row 4/);
});
