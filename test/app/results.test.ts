// Every kind of result goes through one list, one plot and one export, and keeps its own study.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { splitMesh } from '../../geometry/planes/split-mesh.js';
import { boxMesh, objText } from '../support/mesh-writers.js';
import { cliOutput, cliPath, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { openApp } from './open-app.js';
import { expectAccessible } from './page-checks.js';
import { isLong } from '../support/long.js';

const patience = { timeout: 30_000 };

test.runIf(isLong)('results keep their own study, whatever the forms say since', async () => {
  const folder = scratchFolder();
  const project = join(folder, 'half.echolu');
  const half = splitMesh(boxMesh(20), { axis: 1, offset: 0, sign: 1 }).front;
  writeFileSync(join(folder, 'half.obj'), objText(half));
  await cliOutput(
    'factor half.obj --unit mm --mirror y --frequency 500 --accuracy 5% --threads 1 -o half.echolu',
    folder,
  );
  const app = await openApp(folder, [project, '--threads', '1']);
  const { page, button, field, enter, choose, pick, openStep } = app;
  const rows = page.getByRole('list', { name: 'Results' }).getByRole('listitem');
  const legend = page.getByRole('list', { name: 'Legend and read-out' });
  const panel = page.getByRole('region', { name: 'Results', exact: true });
  const plot = (name: RegExp) => page.getByRole('slider', { name }).waitFor();
  async function add(name: string) {
    const count = await rows.count();
    await button(name).click();
    await rows.nth(count).getByRole('checkbox', { checked: true }).waitFor();
  }
  async function download(name: string) {
    const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }
  const csv = async () => String((await download('Export the result as CSV')).bytes);

  // The command has the unit, the mirror and the result's own frequency, and spares the project.
  await button('Geometry').click();
  await openStep('Solve');
  await legend.getByText(/Live pattern/).waitFor();
  await enter('Azimuths', '0:330:30');
  await add('Run sweep');
  await openStep('Physics');
  await enter('Frequency', '700');
  await page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => readFileSync(project).includes('resultOrder'), patience).toBe(true);
  await button('Copy as command').click();
  const command = await field('Command').inputValue();
  await button('Close').click();
  const saved = readFileSync(project);
  execFileSync('sh', ['-ec', `echolu() { node "$0" "$@" --threads 1; }\n${command}`, cliPath], {
    cwd: folder,
    stdio: 'ignore',
  });
  expect(readFileSync(project).equals(saved)).toBe(true);
  const repeated = parseCsv(readFileSync(join(folder, /^file = "(.*)"/m.exec(command)[1]), 'utf8'));
  expect(repeated.map((row) => row.target_strength_db)).toEqual(
    parseCsv(await csv()).map((row) => expect.closeTo(row.target_strength_db, 1)),
  );

  // Another kind of source has its live pattern, and its export has the level on screen.
  await openStep('Solve');
  await choose('Excitation', 'Vibration');
  await plot(/Level at 1 m \(dB re 1 µPa\) against azimuth/);
  await add('Run sweep');
  // So far below its size it is a monopole, with p = ρωU / 4πr.
  const monopole = (hertz: number, speed = 0.001) =>
    20 * Math.log10((1026 * hertz * speed * 6 * 0.02 ** 2) / 2 / Math.SQRT2 / 1e-6);
  const [{ level_at_1m_db: level }] = parseCsv(await csv());
  expect(level).toBeCloseTo(monopole(500), 1);
  await legend
    .getByText(`${level.toFixed(2)} dB`)
    .first()
    .waitFor();

  // Totals follow the time convention, and none is dropped.
  await add('Compute totals');
  const reactances = () =>
    panel
      .getByText(/^Imaginary radiation/)
      .locator('+ dd')
      .allInnerTexts();
  await expect.poll(reactances, patience).toEqual([expect.stringMatching(/^-/)]);
  await openStep('Physics');
  await page.getByLabel('Time convention').selectOption('engineering');
  await openStep('Solve');
  await add('Compute totals');
  await expect
    .poll(async () => (await reactances()).map((text) => Math.sign(parseFloat(text))), patience)
    .toEqual([1, 1]);

  // Points outlast a visit to another step, and a slice is a map.
  await pick('points.csv', 'x,y,z\n1,0,0\n0,0,2\n', () => button('Points…').click());
  await page.getByText('points.csv: 2 points').waitFor();
  await openStep('Response');
  await openStep('Solve');
  await add('Compute at points');
  expect(parseCsv(await csv())[1].level_db).toBeCloseTo(monopole(500) - 20 * Math.log10(2), 1);
  await button('Slice').click();
  await enter('Points per side', '11');
  await add('Keep the slice');
  await plot(/against x/);
  expect(String((await download('Export the result as VTU')).bytes)).toContain('total_re_pa');
  await button('Geometry').click();

  // Two cuts of one title are paired by what they ask, and a duplicate replaces nothing.
  await openStep('Response');
  await enter('Frequencies', '100,200');
  const output = (number: number) => page.getByRole('group', { name: `Output ${number}` });
  await button('Add an output').click();
  for (const number of [1, 2]) {
    await output(number)
      .getByLabel('At azimuths')
      .fill(String(90 * number));
    await output(number).getByLabel('At elevations').fill('0,45');
  }
  await add('Compute the response');
  await panel.getByText('2 of 2 frequencies').waitFor();
  await enter('Velocity 1', '7');
  await rows
    .last()
    .getByRole('button', { name: /^Duplicate/ })
    .click();
  await expect.poll(() => field('Velocity 1').inputValue(), patience).toBe('0.001');
  await enter('Velocity 1', '0.002');
  await enter('Frequencies', '100,200,300');
  await add('Compute the response');
  await panel.getByText('3 of 3 frequencies').waitFor();
  await panel.getByText('2 of 2 frequencies').waitFor();
  await legend
    .getByText(/Frequencies: 100,200,300 Hz · Velocity of the body: 0.002/)
    .first()
    .waitFor();
  const names = [(await download('Export the result as CSV')).name];
  await page.getByRole('combobox', { name: 'Output', exact: true }).selectOption({ index: 1 });
  names.push((await download('Export the result as CSV')).name);
  expect(new Set(names).size).toBe(2);
  await button('Difference').click();
  await plot(/Difference in level/);
  const difference = parseCsv(await csv());
  expect(difference.map((row) => row.frequency_hz)).toEqual([100, 200]);
  for (const row of difference) expect(Object.values(row)[1]).toBeCloseTo(20 * Math.log10(2), 2);
  await button('Difference').click();

  // A click on the plot leaves what was typed.
  await enter('Velocity 1', '0.005');
  await page.getByRole('slider', { name: /^Cursor on the plot/ }).press('Enter');
  await page.getByRole('img', { name: /Total pressure/ }).waitFor();
  await page.getByText('The body or a setting has changed').waitFor({ state: 'detached' });
  expect(await field('Velocity 1').inputValue()).toBe('0.005');

  await pick(
    'bench.frd',
    `\uFEFF100 ${monopole(100)} -400\r\n300 ${monopole(300)} -800\r\n9000 300 -900\r\n`,
    () => button('Measured curve…').click(),
  );
  await legend.getByText(/bench\.frd/).waitFor();
  await expectAccessible(page);
  await button(/^Switch to the .* theme$/).click();

  // A stopped response says so in what it exports.
  await enter('Frequencies', '100:5000:100');
  await page.getByLabel('Factor at every frequency').check();
  await add('Compute the response');
  await panel.getByText(/Unfinished: [1-9]/).waitFor();
  await rows.last().getByRole('button', { name: /^Stop/ }).click();
  await rows.last().getByText('Unfinished').waitFor();
  const [frd] = Object.values(unzipSync((await download('Export the result as FRD')).bytes));
  expect(Buffer.from(frd).toString()).toMatch(/^\* This response is unfinished/);

  // With another body on screen, a report and new totals are still of the first.
  await openStep('Body');
  await pick('cube.obj', objText(boxMesh(0.5)), () => button('Import mesh…').click());
  await page.getByTitle('cube.obj', { exact: true }).first().waitFor();
  const report = String((await download('Report')).bytes);
  expect(report).toMatch(/Unfinished.*The body: half\.obj.*0\.02 × 0\.02 × 0\.02 m.*unit = "mm"/s);
  expect(report).not.toMatch(new RegExp(`cube|${folder}`));
  await openStep('Solve');
  await add('Compute totals');
  expect(await rows.last().innerText()).toContain('half.obj');
  expect(app.errors).toEqual([]);
});
