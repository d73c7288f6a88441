import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { frequencyRangeText } from '../../../../main/contract/frequency-range.js';
import { sphereFarField } from '../../../support/exact-sphere.js';
import { expectRefusal, parseCsv, runCli, startCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { FolderStore } from '../../../../main/study/response/folder-store.js';

const sweep = (more) => `sweep shape:sphere,radius=1 --monostatic --azimuth 0 -o out.csv ${more}`;
const rowsIn = (folder) => parseCsv(readFileSync(join(folder, 'out.csv'), 'utf8'));

test('a range takes units, includes its end, and is sorted', () => {
  expect(frequencyRangeText.parse('12kHz:400kHz:2kHz')).toHaveLength(195);
  expect(frequencyRangeText.parse('1MHz,0.1:0.3:0.1,0.2')).toEqual([0.1, 0.2, 0.3, 1e6]);
  for (const text of ['', '0:5:1', '1:5', '1:5:0', '5:1:1', '1:1GHz:1', '12:400:2kHz'])
    expect(frequencyRangeText.safeParse(text).success, text).toBe(false);
});

test('a range may have equal ratios', () => {
  const twelfths = frequencyRangeText.parse('20:20kHz:1/12oct');
  expect([twelfths.length, twelfths[12], twelfths[108]]).toEqual([120, 40, 10_240]);
  expect(frequencyRangeText.parse('20:20kHz:4log')).toEqual([20, 200, 2000, 20_000]);
  for (const text of [
    '20:20:5log',
    '20:200:1log',
    '20:200:2.5log',
    '20:200:0oct',
    '200:20:1/3oct',
    '1:2:1/0oct',
  ])
    expect(frequencyRangeText.safeParse(text).success, text).toBe(false);
});

test('a sweep follows the exact sphere, in order of frequency', async () => {
  const folder = scratchFolder();
  const options = '--wavenumber 1,0.5 --boundary soft --order 3 --points-per-wavelength 20';
  const { status, stderr } = await runCli(sweep(`${options} --threads 2`), folder);
  expect(status, stderr).toBe(0);
  expect(readdirSync(folder)).toEqual(['out.csv']);
  const rows = rowsIn(folder);
  expect(rows).toHaveLength(2);
  [0.5, 1].forEach((wavenumber, index) => {
    const { re, im } = sphereFarField('soft', wavenumber, 1, -1);
    const error = Math.hypot(rows[index].amplitude_re_m - re, rows[index].amplitude_im_m - im);
    expect(error).toBeLessThan(0.01 * Math.hypot(re, im));
  });
});

test.each([
  ['resumes with its warnings', '', true],
  ['is not reused by a changed job', ' --boundary soft', false],
])('a killed sweep %s', async (_, change, isReused) => {
  const folder = scratchFolder();
  const job = '--order 1 --points-per-wavelength 3 --threads 1';
  const { child, result } = startCli(sweep(`${job} --frequency 200:208:1`), folder);
  child.stderr.on('data', (text) => text.includes('200 Hz done') && child.kill('SIGKILL'));
  expect((await result).status).toBeNull();

  // A marked row shows whether the rerun read it.
  const partial = join(folder, 'out.csv.partial');
  const store = new FolderStore(join(partial, readdirSync(partial)[0]));
  const frame = store.read(200);
  frame.datasets[0].quantities[0].values[0] = -200;
  store.write(200, frame);
  const { status, stderr } = await runCli(sweep(`${job} --frequency 200,500${change}`), folder);
  expect(status, stderr).toBe(0);
  expect(rowsIn(folder).map((row) => row.amplitude_re_m === -200)).toEqual([isReused, false]);
  expect(stderr).toContain('WARNING: At 200 Hz: ');
  // Each job removes its own frequencies, and no other's.
  expect(store.frequencies().includes(200)).toBe(!isReused);
});

test('one frequency that cannot fit refuses the sweep before any work', async () => {
  const folder = scratchFolder();
  const result = await runCli(sweep('--frequency 100,1MHz --memory 1GB'), folder);
  expectRefusal(result, /At 1 MHz: The job needs about/);
  expect(readdirSync(folder)).toEqual([]);
});

test('so does an impedance table that is too short', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'z.csv'), '150,1,0\n300,2,0\n');
  const result = await runCli(sweep('--frequency 100,200 --boundary impedance:z.csv'), folder);
  expectRefusal(result, /At 100 Hz: The impedance table covers/);
  expect(readdirSync(folder)).toEqual(['z.csv']);
});

test('--slurm is refused where there is no sbatch', async () => {
  const folder = scratchFolder();
  vi.stubEnv('PATH', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  expectRefusal(await runCli(sweep('--frequency 100 --slurm'), folder), /needs sbatch/);
});

test('an option for Slurm is refused without --slurm', async () => {
  const result = await runCli(sweep('--frequency 100 --partition long'), scratchFolder());
  expectRefusal(result, /--partition is for --slurm/);
});
