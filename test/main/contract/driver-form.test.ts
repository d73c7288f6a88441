import { expect, it } from 'vitest';
import {
  driverForms,
  newDriver,
  typedDrivers,
  withoutDriver,
  type DriverForm,
} from '../../../main/contract/driver-form.js';
import type { Driver } from '../../../main/contract/drivers.js';
import { answered, askedAgain, jobObstacle } from '../../../main/contract/job-questions.js';
import { excitationFacts, tellingFacts } from '../../../main/contract/study-facts.js';
import { TWO_WAY } from '../../../main/contract/two-way.js';
import { settingsAt } from '../../support/settings.js';

const sheet = { re: '5,6', le: '0.3', fs: '40', qms: '3', qes: '.4', mms: '12', sd: '20 in²' };
const woofer: DriverForm = { ...newDriver('w', 'cone'), figures: sheet };
const motor = { re: 4, bl: 5, mmd: 0.01 / 3, cms: 1e-3, rms: 1 };

it('reads a bare figure in the unit of a data sheet, and any other in its own', () => {
  const figures = { ...sheet, vas: '30', cms: '1.3e0', xmax: ' ', backVolume: '0.02 m3' };
  expect(typedDrivers([{ ...woofer, axis: '−z', figures }])).toEqual([
    {
      ...{ name: 'w', regions: { cone: 1 }, axis: [0, 0, -1], re: 5.6, le: 3e-4, fs: 40, qms: 3 },
      ...{ qes: 0.4, mms: 0.012, sd: 0.0129032, vas: 0.03, cms: 0.0013, backVolume: 0.02 },
    },
  ]);
});

it.each<[Partial<DriverForm>, RegExp]>([
  [{ figures: { ...sheet, re: '-1' } }, /^Driver "w": Correct “Re”. Re must be positive/],
  [{ figures: { ...sheet, mms: '9000' } }, /^Driver "w": Correct “Mms”. Mms is too large.$/],
  [{ figures: { ...sheet, qes: '' } }, /^Driver "w": Its force factor is missing/],
  [{ regions: [{ region: 'cone', share: '0' }] }, /^Driver "w": Correct “Share”/],
  [{ regions: [] }, /^Driver "w": Give the regions/],
  [{ axis: '0, 0, 0' }, /^Driver "w": Correct “Moves along”/],
  [{ count: '1.5' }, /^Driver "w": Correct “Count”/],
  [{ kind: 'port' }, /^Driver "w": Give its length/],
])('refuses %j by the driver’s name', (change, message) => {
  expect(() => typedDrivers([{ ...woofer, ...change }])).toThrow(message);
});

it('leaves out what the kind or the wiring hides', () => {
  const hidden = { ...woofer, figures: { ...sheet, volts: 'x' }, filters: TWO_WAY[0].filters };
  const [, passive, wired] = typedDrivers([
    woofer,
    { ...hidden, name: 'p', kind: 'passive' },
    { ...hidden, name: 's', wiring: { kind: 'series', to: 0 } },
  ]);
  expect(Object.keys(passive).sort().join()).toBe('fs,mms,name,passive,qms,regions,sd');
  expect([wired.series, wired.volts, wired.filters]).toEqual(['w', undefined, undefined]);
});

it('gives back any drivers from their forms, to the last digit', () => {
  const drivers: Driver[] = [
    {
      ...{ name: 'a', regions: { cone: 1, rim: 0.7 }, axis: [0, 0.6, 0.8], count: 2, ...motor },
      ...{ l2: 1e-3 / 7, r2: 2, volts: 1, backVolume: 0.004, filters: [{ kind: 'polarity' }] },
    },
    {
      name: 'b',
      regions: { b: 1 },
      ...motor,
      krm: 1e-3,
      erm: 0.7,
      kxm: 0.01,
      exm: 0.6,
      series: 'a',
    },
    { name: 'c', regions: { c: 1 }, ...motor, parallel: 'b' },
    { name: 'd', regions: { d: 1 }, ...motor, terminals: 'open', sharesBack: 'a' },
    { name: 'e', regions: { e: 1 }, mms: 0.1, fs: 20, qms: 5, passive: true, sharesBack: 'a' },
    { name: 'f', regions: { f: 1 }, portLength: 0.1, sharesBack: 'a' },
  ];
  const forms = driverForms(drivers);
  expect(typedDrivers(forms)).toEqual(drivers);
  expect(forms[0].figures).toMatchObject({ cms: '1', backVolume: '4' });
  // The third was wired to the second, and the others still share the box of the first.
  expect(typedDrivers(withoutDriver(forms, 1))).toEqual([
    drivers[0],
    { ...drivers[2], parallel: undefined },
    ...drivers.slice(3),
  ]);
});

it('names only the figure or the filter that two results differ in', () => {
  const factsOf = (form: DriverForm) =>
    excitationFacts({
      excitation: { kind: 'drivers', drivers: typedDrivers([form]) },
      convention: 'physics',
    });
  const other = { ...woofer, figures: { ...sheet, mms: '15' } };
  other.filters = [{ kind: 'peak', frequency: 1200, gain: -3, q: 2 }];
  expect(tellingFacts([woofer, other].map(factsOf))).toEqual([
    'Mms of w: 12 g · Filters of w: none',
    'Mms of w: 15 g · Filters of w: peak -3 dB at 1.2 kHz Q 2',
  ]);
});

it('puts the template’s drivers on the regions of another body', () => {
  const regions = ['box', 'tweeter', 'cone', 'vent'];
  const source = { azimuth: 0, elevation: 0 };
  const rest = { source, pointSources: [], withDirect: true, velocities: [] };
  const excitation = { ...rest, kind: 'drivers' as const, drivers: TWO_WAY };
  let study = askedAgain(
    { settings: settingsAt(1, 'rigid'), forms: { job: { id: 'loudspeaker' }, excitation } },
    regions,
  );
  const moved = () =>
    typedDrivers(study.forms.excitation.drivers).map((own) => [
      ...Object.keys(own.regions),
      own.axis ?? own.sharesBack,
    ]);
  expect(jobObstacle(study.forms.job, regions)).toMatch(/needs “Woofer” and “Mouth of the port”.$/);
  study = answered(study, { woofer: 'cone', tweeter: '', port: '', way: '−y' });
  expect(moved()).toEqual([['cone', [0, -1, 0]]]);
  study = answered(study, { port: 'cone' });
  expect(jobObstacle(study.forms.job, regions)).toMatch(/a region of its own/);
  study = answered(study, { port: 'vent' });
  expect(moved()[1]).toEqual(['vent', 'woofer']);
  expect(jobObstacle(study.forms.job, regions)).toBeUndefined();
});
