import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { sphereFarField } from '../support/exact-sphere.js';
import { gmshFile, icosphere } from '../support/mesh-writers.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { colouredShare, expectAccessible, watchErrors } from './page-checks.js';

/** What a user does differently in a browser and in the window. */
export interface Door {
  page: Page;
  /** An empty folder, in which projects are saved. */
  folder: string;
  newProject(): Promise<void>;
  /** Both answer the file dialog that `action` opens. */
  pick(path: string, action: () => Promise<void>): Promise<void>;
  exported(action: () => Promise<void>): Promise<Buffer>;
  saveAs(name: string): Promise<void>;
}

const hostileName = `<img src=x onerror=alert(1)>&amp;"ball'.msh`;
const patience = { timeout: 120_000, interval: 200 };

/** From a mesh file to exported numbers, as a user goes. */
export async function walk(door: Door): Promise<void> {
  const { page, folder } = door;
  const errors = watchErrors(page);
  page.setDefaultTimeout(patience.timeout);
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const field = (name: string) => page.getByRole('textbox', { name });
  const forecast = page.getByRole('region', { name: 'Forecast' });
  const view = page.getByRole('application', { name: '3D view' });

  async function openStep(title: string) {
    const step = button(`${title} step`);
    if ((await step.getAttribute('aria-expanded')) === 'false') await step.click();
  }
  async function enter(step: string, name: string, text: string) {
    await openStep(step);
    await field(name).fill(text);
    await field(name).press('Enter');
  }
  async function unknowns() {
    const figure = /Unknowns\s*([\d,]+)/.exec(await forecast.innerText());
    return Number(figure?.[1].replaceAll(',', ''));
  }
  async function expectColourMap(legend: RegExp) {
    await page.getByRole('img', { name: legend }).waitFor();
    const share = async () => colouredShare(page, await view.screenshot());
    await expect.poll(share, patience).toBeGreaterThan(0.3);
  }

  await page.reload();
  await button('Import mesh…').waitFor();
  await expectAccessible(page);

  // Import a sphere of radius 500 mm.
  const mesh = join(folder, hostileName);
  writeFileSync(mesh, gmshFile(icosphere(500, 3, 2)));
  await door.pick(mesh, () => button('Import mesh…').click());
  await page.getByText(hostileName, { exact: true }).first().waitFor();
  expect(await page.locator('img[src=x]').count()).toBe(0);
  await page.getByLabel('Unit of the file').selectOption({ label: 'Millimetres' });
  await page.getByText(/^3\.14\d*\sm²$/).waitFor();

  // Refine.
  await expect.poll(unknowns, patience).toBeGreaterThan(0);
  const coarse = await unknowns();
  await page.getByLabel('Uniform refinement').selectOption({ label: '4 × patches' });
  await expect.poll(unknowns, patience).toBe(4 * coarse);
  await expectColourMap(/wavelength/i);
  await expectAccessible(page);
  await page.getByLabel('Uniform refinement').selectOption({ label: 'None' });

  // A long run: reload under it, and then cancel it.
  await enter('Physics', 'Frequency', '24kHz');
  await expect.poll(unknowns, patience).toBeGreaterThan(30_000);
  await button('Factor').click();
  await page.getByRole('progressbar', { name: 'Quadrature' }).waitFor();
  await page.reload();
  await page.getByRole('progressbar').first().waitFor();
  await button('Cancel').click();
  await page.getByText('Not factored').waitFor();

  await enter('Physics', 'Frequency', '1kHz');
  await button('Factor').click();
  await button('Run sweep').waitFor();
  await expectColourMap(/pressure|\|p/i);

  // Save, close and reopen.
  const project = join(folder, 'ball.echolu');
  await door.saveAs('ball');
  await page.getByRole('banner').getByText('ball.echolu', { exact: true }).waitFor();
  await door.newProject();
  await door.pick(project, () => button('Open project…').click());
  await button('Dashboards').click();
  await page.getByRole('region', { name: 'Dashboards', exact: true }).waitFor();
  await expectAccessible(page);

  // Sweep and export.
  await openStep('Solve');
  await enter('Solve', 'Source azimuth', '30');
  await button('Bistatic').click();
  await field('Azimuths').fill('0:355:5');
  await button('Run sweep').click();
  await page.getByRole('checkbox', { name: /^Bistatic/ }).waitFor();
  const exported = (name: string | RegExp) => door.exported(() => button(name).click());
  const csv = String(await exported('Export the result as CSV'));
  expect(await colouredShare(page, await exported('View PNG'))).toBeGreaterThan(0.3);
  expect((await exported('Export the plot as PNG')).toString('latin1', 1, 4)).toBe('PNG');
  expect(String(await exported('Export the plot as SVG'))).toMatch(/<svg.*Bistatic/s);
  await expectAccessible(page);
  await button(/^Switch to the .* theme$/).click();
  await expectAccessible(page);

  const rows = parseCsv(csv);
  expect(rows).toHaveLength(72);
  let [misfit, size] = [0, 0];
  for (const row of rows) {
    // The wave travels away from its source.
    const cosAngle = -Math.cos(((row.receiver_azimuth_deg - 30) * Math.PI) / 180);
    const { re, im } = sphereFarField('rigid', (2 * Math.PI * 1000) / 1500, 0.5, cosAngle);
    misfit = Math.max(misfit, Math.hypot(row.amplitude_re_m - re, row.amplitude_im_m - im));
    size = Math.max(size, Math.hypot(re, im));
  }
  expect(misfit / size).toBeLessThan(0.01);

  await cliOutput('solve ball.echolu --source 30,0 --azimuth 0:355:5 -o ball.csv', folder);
  expect(csv).toBe(readFileSync(join(folder, 'ball.csv'), 'utf8'));
  expect(errors).toEqual([]);
}
