import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, serve } from '../../build/served-app.js';
import { octahedronStl } from '../main/frontends/cli/octahedron.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { expectAccessible, watchErrors } from './page-checks.js';
import { isLong } from '../support/long.js';

test.runIf(isLong)('a face is painted and given an impedance', async () => {
  const folder = scratchFolder();
  const [server, browser] = await Promise.all([
    serve(folder, ['--threads', '1']),
    launchChromium(),
  ]);
  onTestFinished(() => server.stop());
  onTestFinished(() => browser.close());
  const viewport = { width: 1280, height: 800 };
  const page = await (await browser.newContext({ viewport, reducedMotion: 'reduce' })).newPage();
  const errors = watchErrors(page);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  async function pick(name: string, text: string, action: () => Promise<unknown>) {
    writeFileSync(join(folder, name), text);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
    await chooser.setFiles(join(folder, name));
  }
  await page.goto(server.address);
  await pick('body.stl', octahedronStl(0.25), () => button('Import mesh…').click());
  await button('Physics step').click();
  await button('Paint a region…').click();
  await page.getByRole('img', { name: /Conditions: Rigid/ }).waitFor();
  await page.getByRole('application', { name: '3D view' }).click();
  await page.getByText('1 triangle chosen').waitFor();
  await page.getByLabel('Region name').fill('liner');
  await button('Make region').click();

  const liner = page.getByRole('group', { name: 'Region liner' });
  // One face has the area √3/32.
  await liner.getByText(/0\.0541/).waitFor();
  await page.getByLabel('Time convention').selectOption('e^(+jωt)');
  await liner.getByLabel('Condition').selectOption('Impedance');
  await liner.getByLabel('Resistance').fill('-2');
  await liner.getByLabel('Reactance').fill('0.5');
  await page.keyboard.press('Enter');
  await page.getByRole('region', { name: 'Forecast' }).getByText('negative resistance').waitFor();
  await page.getByRole('img', { name: /Impedance of liner/ }).waitFor();
  await expectAccessible(page);

  async function command() {
    await button('Copy as command').click();
    const text = await page.getByRole('textbox', { name: 'Command' }).inputValue();
    await button('Close').click();
    return text;
  }
  expect(await command()).toMatch(
    /Save the project first[^]*region = "liner"[^]*re = -2\nim = -0.5/,
  );
  await pick('z.csv', 'f (kHz);re;im\n0,5;1;2\n2;3;4', () =>
    liner.getByLabel('Condition').selectOption('Impedance table…'),
  );
  await liner.getByText('2 rows').waitFor();
  expect(await command()).toMatch(/region = "liner"[^]*re = 1\nim = -2\nfrequency = 500/);
  expect(errors).toEqual([]);
});
