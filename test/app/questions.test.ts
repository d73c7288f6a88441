import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, serve } from '../../build/served-app.js';
import { sphereFarField } from '../support/exact-sphere.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { colouredShare, expectAccessible, watchErrors } from './page-checks.js';
import { isLong } from '../support/long.js';

test.runIf(isLong)(
  'a sphere answers for sources, vibration, a slice and a frequency sweep',
  async () => {
    const folder = scratchFolder();
    const settings = '--frequency 240 --order 3 --points-per-wavelength 10 --threads 1';
    await cliOutput(`factor shape:sphere,radius=1 ${settings} -o ball.echolu`, folder);
    const server = await serve(folder, [join(folder, 'ball.echolu'), '--threads', '1']);
    onTestFinished(() => server.stop());
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const viewport = { width: 1280, height: 720 };
    const page = await (await browser.newContext({ viewport, reducedMotion: 'reduce' })).newPage();
    const errors = watchErrors(page);
    const patience = { timeout: 60_000 };
    page.setDefaultTimeout(patience.timeout);
    const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
    const field = (name: string) => page.getByRole('textbox', { name, exact: true });
    const excite = (label: string) =>
      page.getByRole('combobox', { name: 'Excitation' }).selectOption({ label });
    const legend = (name: RegExp) => page.getByRole('img', { name }).waitFor();
    async function exported(name: string | RegExp) {
      const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return readFileSync(await download.path(), 'utf8');
    }
    async function computed(name: string, format = 'CSV') {
      const rows = page.getByRole('list', { name: 'Results' }).getByRole('listitem');
      const count = await rows.count();
      await button(name).click();
      await rows.nth(count).waitFor();
      return exported(`Export the result as ${format}`);
    }
    async function pick(name: string, text: string) {
      writeFileSync(join(folder, 'table.csv'), text);
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(name).click()]);
      await chooser.setFiles(join(folder, 'table.csv'));
    }
    await page.goto(server.address);

    await button('Matrix').click();
    await field('From azimuths').fill('0:45:180');
    await page.getByText(/For steps of 45 from 0 to 180, write 0:180:45/).waitFor();
    await field('From azimuths').fill('0:350:10');
    expect(parseCsv(await computed('Run sweep'))).toHaveLength(36 * 361);

    await excite('Point sources');
    await field('Position 1').fill('0.1, 0, 0');
    await page
      .getByRole('region', { name: 'Workflow' })
      .getByText(/inside/)
      .waitFor();
    await button('Remove source 1').click();
    await pick('Array CSV…', '2,1,0,1\n3,1,0,1\n');
    await page.getByText(/the first column may be x or a count/).waitFor();
    await pick('Array CSV…', 'x;y;z;re;im\n2;0,5;0;1;0\n2;-0,5;0;0;1\n');
    const pattern = await computed('Run sweep');
    await cliOutput(
      'solve ball.echolu --array table.csv --levels --azimuth 0:360:1 --threads 1 -o cli.csv',
      folder,
    );
    expect(pattern).toBe(readFileSync(join(folder, 'cli.csv'), 'utf8'));

    await button('Slice').click();
    await field('Points per side').fill('51');
    await field('Points per side').press('Enter');
    await legend(/Total pressure \(dB re 1 µPa\)/);
    const handle = page.getByRole('slider', { name: 'Slice handle' });
    await handle.press('ArrowUp');
    expect(await field('Slice position').inputValue()).toBe('0.1');
    await handle.hover();
    await page.mouse.down();
    const { x, y } = await handle.boundingBox();
    await page.mouse.move(x, y - 10);
    await page.mouse.up();
    expect(Number(await field('Slice position').inputValue())).toBeGreaterThan(0.2);
    const view = page.getByRole('application', { name: '3D view' });
    await expect
      .poll(async () => colouredShare(page, await view.screenshot()), patience)
      .toBeGreaterThan(0.2);
    expect(await computed('Keep the slice', 'VTU')).toContain('total_re_pa');
    await expectAccessible(page);
    await button('Wave').click();
    await legend(/real part, Pa/);
    await button('Surface field').click();

    // A pulsating sphere of radius a has |p| = ρc·v·(a/r)·ka/√(1 + (ka)²).
    await excite('Vibration');
    await pick('Points…', 'x,y,z\n0,0,2\n');
    const [point] = parseCsv(await computed('Compute at points'));
    const ka = (2 * Math.PI * 240) / 1500;
    const exact = (1026 * 1500 * 0.001 * ka) / Math.hypot(1, ka) / 2;
    expect(Math.abs(Math.hypot(point.total_re_pa, point.total_im_pa) / exact - 1)).toBeLessThan(
      0.01,
    );
    await button('Compute totals').click();
    await page.getByText(/^-?0\.0\d dB$/).waitFor();

    await excite('Plane wave');
    await button('Response step').click();
    await field('Frequencies').fill('200,240');
    await button('Compute the response').click();
    await page.getByText('2 of 2 frequencies').waitFor();
    const echoes = await exported('Export the result as CSV');
    expect(parseCsv(echoes)).toHaveLength(2);
    for (const { frequency_hz, target_strength_db } of parseCsv(echoes)) {
      const { re, im } = sphereFarField('rigid', (2 * Math.PI * frequency_hz) / 1500, 1, -1);
      expect(Math.abs(target_strength_db - 20 * Math.log10(Math.hypot(re, im)))).toBeLessThan(0.1);
    }
    await expectAccessible(page);
    expect(errors).toEqual([]);
  },
);
