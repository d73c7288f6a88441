import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sphereFarField } from '../../../support/exact-sphere.js';
import { fixturePath } from '../../../support/fixtures.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

const solve = (words: string) => runCli(['solve', fixturePath('sphere-v1'), ...words.split(' ')]);
const header = (csv: string) => csv.slice(0, csv.indexOf('\n'));

it.each([
  '--source 0,0 --azimuth 0:180:60',
  '--monostatic --azimuth 0:350:10',
  '--point-source 3,0,0 --slice z=0,6,5',
  '--source 0,0 --surface',
  '--source 0,0 --totals',
  '--point-source 3,0,0 --totals',
])('checks %s on a version 1 project, and adds a column only for --errors', async (question) => {
  const [plain, listed, hasty] = await Promise.all(
    ['', ' --errors', ' --unchecked'].map((option) => solve(question + option)),
  );
  expect(header(plain.stdout)).toBe(header(hasty.stdout));
  expect(header(listed.stdout)).toBe(`${header(plain.stdout)},error_estimate`);
  expect(parseCsv(listed.stdout)[0].error_estimate).toBeGreaterThan(0);
  expect(plain.stderr).toContain('The answer is checked');
  expect(hasty.stderr).toContain('The answer is not checked.');
});

it('corrects a coarse project to the accuracy that is asked of it', async () => {
  const { stdout, stderr } = await solve(
    '--source 0,0 --azimuth 0:180:30 --accuracy 0.05% --errors',
  );
  expect(stderr).toContain('checked, within');
  for (const row of parseCsv(stdout)) {
    const cosine = -Math.cos((row.receiver_azimuth_deg * Math.PI) / 180);
    const { re, im } = sphereFarField('soft', 1, 1, cosine);
    const error = Math.hypot(row.amplitude_re_m - re, row.amplitude_im_m - im);
    expect(error / Math.hypot(re, im)).toBeLessThan(5e-4);
  }
});

it.each([
  ['--accuracy 0', /accuracy/i],
  ['--accuracy 5', /accuracy/i],
  ['--accuracy fine', /accuracy/i],
  ['--errors --unchecked', /--errors.*--unchecked/],
  ['--accuracy 1% --unchecked', /--accuracy.*--unchecked/],
])('refuses %s', async (words, cause) =>
  expectRefusal(await solve(`--monostatic --azimuth 0 ${words}`), cause),
);

it("keeps the app's work beside a project that factor replaces, and nothing else", async () => {
  const folder = scratchFolder();
  const command = 'factor shape:sphere,radius=1 --wavenumber 1 --order 2 -o a.echolu';
  copyFileSync(fixturePath('sphere-v1'), join(folder, 'a.echolu'));
  const { status, stderr } = await runCli(command, folder);
  expect(status).toBe(0);
  expect(stderr).toContain('That project is kept as a.backup.echolu.');
  await cliOutput(command, folder);
  expect(readdirSync(folder)).toEqual(['a.backup.echolu', 'a.echolu']);
  const kept = readFileSync(join(folder, 'a.backup.echolu'));
  expect(kept.equals(readFileSync(fixturePath('sphere-v1')))).toBe(true);
});
