import { Command } from 'commander';
import { expect, it } from 'vitest';
import { settingsFrom, settingsOptions } from '../../../../main/frontends/cli/settings-options.js';

function settingsOf(line: string) {
  const command = new Command().exitOverride().configureOutput({ outputError() {} });
  for (const option of settingsOptions()) command.addOption(option);
  return settingsFrom(command.parse(line.split(' '), { from: 'user' }).opts());
}

it('defaults to a rigid body in sea water', () => {
  expect(settingsOf('--frequency 38kHz')).toEqual({
    frequency: 38000,
    medium: { soundSpeed: 1500, density: 1026 },
    boundary: 'rigid',
    tolerance: 1e-4,
  });
});

it('takes every option', () => {
  const medium = '--medium air --sound-speed 1.482km/s --density 998';
  const accuracy = '--tolerance 5e-7 --order 4 --points-per-wavelength 8.5';
  expect(settingsOf(`--frequency 100 --boundary soft ${medium} ${accuracy}`)).toEqual({
    frequency: 100,
    medium: { soundSpeed: 1482, density: 998 },
    boundary: 'soft',
    tolerance: 5e-7,
    order: 4,
    pointsPerWavelength: 8.5,
  });
});

it('turns a wavenumber into a frequency in the chosen medium', () => {
  expect(settingsOf(`--wavenumber ${2 * Math.PI} --medium air`).frequency).toBeCloseTo(343, 10);
});

it.each([
  ['--frequency -5kHz', /^--frequency -5kHz: .*positive/],
  ['--wavenumber 1e308', /frequency must be a positive, finite/],
  ['--wavenumber 1 --frequency 1', /cannot be used with/],
])('refuses %s', (line, cause) => {
  expect(() => settingsOf(line)).toThrow(cause);
});

it('lets a later boundary win, and conjugates an engineering impedance', () => {
  const entries = ['lid=rigid', 'soft', 'a=b=impedance:2,3'].map((text) => `--boundary ${text}`);
  expect(settingsOf(`--frequency 1 ${entries.join(' ')} --convention engineering`)).toMatchObject({
    boundary: 'soft',
    regionBoundaries: [{ region: 'a=b', boundary: { impedance: { re: 2, im: -3 } } }],
  });
});
