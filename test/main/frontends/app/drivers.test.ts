// A response follows the drivers on screen, with no new solve.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { quantityOf } from '../../../../main/contract/dataset.js';
import { newDriver, typedDrivers, type DriverForm } from '../../../../main/contract/driver-form.js';
import { media } from '../../../../main/contract/media.js';
import { isLong } from '../../../support/long.js';
import { lumpedBox } from '../../../support/lumped-box.js';
import { cliOutput, parseCsv } from '../../../support/run-cli.js';
import { asCsv, start } from './start-session.js';

type App = ReturnType<typeof start>;

/** 5 cm along each edge, with its top as the cone. */
const CUBE = `${[0, 0.05].flatMap((z) => ['0 0', '0.05 0', '0.05 0.05', '0 0.05'].map((xy) => `v ${xy} ${z}\n`)).join('')}g cone\nf 5 6 7 8\ng box\nf 1 4 3 2\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;
const figures = { re: '6', fs: '60', qms: '3', qes: '0.5', mms: '20', sd: '25', backVolume: '1' };
const woofer: DriverForm = { ...newDriver('woofer', 'cone'), figures };
const box = { re: 6, fs: 60, qms: 3, qes: 0.5, mms: 0.02, sd: 0.0025, volume: 0.001 };
const frequencies = [30, 50];

function type({ ask }: App, driver: DriverForm, gesture: number) {
  const source = { azimuth: 0, elevation: 0 };
  const rest = { source, pointSources: [], withDirect: true, velocities: [] };
  const excitation = { ...rest, kind: 'drivers', drivers: [driver] };
  return ask('setPage', { forms: { excitation }, gesture });
}

async function open(mesh = CUBE) {
  const app = start();
  writeFileSync(join(app.folder, 'body.obj'), mesh);
  await app.ask('openFile', app.grant('body.obj', 'read'));
  const settings = { ...app.session.state.settings, medium: media.air, frequency: 50 };
  await app.ask('setPage', { settings: { ...settings, accuracy: 0.05 } });
  return app;
}

async function compute(app: App, driver: DriverForm) {
  await type(app, driver, Math.random());
  const excitation = { kind: 'drivers', drivers: typedDrivers([driver]) };
  const questions = [{ excitation, result: { kind: 'drivers' }, convention: 'physics' }];
  await app.ask('runResponse', { frequencies, questions });
}

const csvOf = async ({ ask, session }: App, at = 0) =>
  Buffer.from(
    (await ask('exportResult', { ...asCsv, id: session.state.results[at].id })).bytes,
  ).toString();

/** `gain` is that of the filters, in dB. */
async function expectLumped(
  app: App,
  changes = {},
  gain: (hertz: number) => number = () => 0,
  at = 0,
) {
  const rows = parseCsv(await csvOf(app, at));
  expect(rows.map((row) => row.frequency_hz)).toEqual(frequencies);
  for (const { frequency_hz: hertz, level_at_1m_db: level, impedance_ohm: ohms } of rows) {
    const exact = lumpedBox({ ...box, ...changes }, hertz);
    expect(Math.abs(level - exact.level - gain(hertz))).toBeLessThan(0.1);
    expect(Math.abs(ohms / exact.impedance - 1)).toBeLessThan(0.01);
  }
}

const highPass = (frequency: number): DriverForm => ({
  ...woofer,
  filters: [{ kind: 'highPass', shape: 'butterworth', order: 2, frequency }],
});
const butterworth = (corner: number) => (hertz: number) =>
  -10 * Math.log10(1 + (corner / hertz) ** 4);

it.runIf(isLong)(
  'takes each edit of its drivers into its values, its words, its study and its project',
  async () => {
    let app = await open();
    await compute(app, woofer);
    const result = (at = 0) => app.session.state.results[at];
    const { costs } = result();
    await expectLumped(app);

    // One drag is one step, which takes the result with it.
    for (const corner of [60, 80, 100]) await type(app, highPass(corner), 1);
    await expectLumped(app, {}, butterworth(100));
    expect(result().facts['Filters of woofer']).toBe('high pass Butterworth 2 at 100 Hz');
    await app.ask('undo');
    await expectLumped(app);
    expect((await app.ask('getPage')).excitation.drivers).toEqual([woofer]);
    await app.ask('redo');
    await expectLumped(app, {}, butterworth(100));

    // A figure is no number on the way, and another region would need a solve.
    for (const driver of [
      { ...woofer, figures: { ...figures, mms: '3e' } },
      { ...woofer, figures: { ...figures, mms: '0.01' } },
      { ...woofer, regions: [{ region: 'box', share: '1' }] },
    ]) {
      await type(app, driver, 2);
      expect(result().following).toBe('behind');
      await expectLumped(app, {}, butterworth(100));
    }
    const heavier = { ...woofer, figures: { ...figures, mms: '30', vas: '90', volts: '28.3' } };
    await type(app, heavier, 2);
    await expectLumped(app, { mms: 0.03 }, () => 20);
    expect(result()).toMatchObject({ following: 'live', costs });
    expect(result().notes.join()).toContain('Mms of 30 g');
    expect(result().notes.join()).not.toContain('Mms of 20 g');
    const { warnings } = await app.ask('getDataset', { id: result().id, index: 0 });
    expect(warnings).toEqual([expect.stringContaining('Vas is given as 90 L')]);

    const { name, text } = await app.ask('getStudy', { id: result().id, convention: 'physics' });
    writeFileSync(join(app.folder, name), `project = "command.echolu"\n${text}`);
    await cliOutput(['run', name], app.folder);
    const csv = await csvOf(app);
    expect(readFileSync(join(app.folder, name.replace(/toml$/, 'csv')), 'utf8')).toBe(csv);

    await app.ask('save', app.grant('saved.echolu', 'write'));
    app = start(app.folder);
    await app.ask('openFile', app.grant('saved.echolu', 'read'));
    expect(await csvOf(app)).toBe(csv);

    // Computing again leaves the first as it is, to compare with.
    await compute(app, heavier);
    await type(app, woofer, 3);
    expect(await csvOf(app)).toBe(csv);
    await expectLumped(app, {}, undefined, 1);
    expect(result(1).costs).toEqual(costs);
    // A duplicate is the start of a variant, which no result follows.
    await app.ask('recallResult', { id: result().id });
    await type(app, highPass(40), 4);
    expect([result().following, result(1).following]).toEqual(['able', 'able']);

    // A command's response never had any forms.
    await app.ask('openFile', app.grant('command.echolu', 'read'));
    await app.ask('recallResult', { id: result().id, isFollowing: true });
    const [recalled] = (await app.ask('getPage')).excitation.drivers;
    expect(recalled.figures).toEqual(heavier.figures);
    await type(app, { ...recalled, figures }, 5);
    await expectLumped(app);
  },
);

it.runIf(isLong)('follows an edit while it runs, and an undo from before it', async () => {
  const app = await open();
  await type(app, highPass(100), 1);
  const running = compute(app, woofer);
  await expect.poll(() => app.session.state.results, { interval: 1 }).toHaveLength(1);
  await type(app, { ...woofer, figures: { ...figures, mms: '30' } }, 2);
  expect(app.session.state.results[0].isComplete).toBe(false);
  await running;
  await expectLumped(app, { mms: 0.03 });
  expect(app.session.state.results[0].notes.join().match(/Mms of \d+ g/g)).toEqual(['Mms of 30 g']);
  await app.ask('undo');
  await app.ask('undo');
  await expectLumped(app, {}, butterworth(100));

  // The live view has them too.
  await app.factor();
  const { pattern } = await app.ask('probe', {
    excitation: { kind: 'drivers', drivers: typedDrivers([woofer]) },
    result: { kind: 'levels', receivers: { azimuths: [0], elevations: [0] } },
    convention: 'physics',
  });
  const [level] = quantityOf(pattern, 'level_at_1m').values;
  expect(Math.abs(level - lumpedBox(box, 50).level)).toBeLessThan(0.1);
});

it.runIf(isLong)('follows on a plate, which the run thickens', async () => {
  const corners = ['0 0', '0.05 0', '0.05 0.05', '0 0.05'].map((xy) => `v ${xy} 0\n`).join('');
  const app = await open(`${corners}g cone\nf 1 2 3 4\n`);
  const dipole = { ...woofer, axis: '+z', figures: { ...figures, backVolume: '' } };
  await compute(app, dipole);
  const levels = async () => parseCsv(await csvOf(app)).map((row) => row.level_at_1m_db);
  const before = await levels();
  await type(app, { ...dipole, filters: [{ kind: 'gain', gain: -6 }] }, 1);
  expect(await levels()).toEqual(before.map((level) => expect.closeTo(level - 6, 3)));
});

it('says before any solve what a run would say, and reads a filter', async () => {
  const app = await open();
  const check = (driver: DriverForm) =>
    app.ask('checkDrivers', { drivers: typedDrivers([driver]) });
  await expect(check({ ...newDriver('woofer', 'dome'), figures })).rejects.toThrow(
    /^Driver "woofer": .*dome/,
  );
  expect((await check({ ...woofer, figures: { ...figures, sd: '50' } })).warnings).toEqual([
    expect.stringMatching(/Sd is 50 cm², but .* move 25 cm²/),
  ]);
  const bytes = new TextEncoder().encode('* bench\n100 -3 10\n1000 0 -20\n');
  const { filter } = await app.ask('readFilter', { name: 'eq.frd', bytes });
  expect(filter).toEqual({
    kind: 'measured',
    name: 'eq.frd',
    rows: [
      [100, -3, 10],
      [1000, 0, -20],
    ],
  });
  await expect(check({ ...woofer, filters: [filter] })).rejects.toThrow(/covers 100 Hz to 1 kHz/);
});
