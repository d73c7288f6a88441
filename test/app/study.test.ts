// What the user sets: its undo, its keeping, and what becomes of it when the body changes.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lumpedBox } from '../support/lumped-box.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { openApp } from './open-app.js';
import { expectAccessible } from './page-checks.js';
import { isLong } from '../support/long.js';

type App = Awaited<ReturnType<typeof openApp>>;

/** From the origin to this corner. Its ends are the regions `low` and `high`. */
function box([x, y, z]: number[], low = 'low', high = 'high') {
  const corners = [0, z].flatMap((top) => [
    `0 0 ${top}`,
    `${x} 0 ${top}`,
    `${x} ${y} ${top}`,
    `0 ${y} ${top}`,
  ]);
  return `${corners.map((corner) => `v ${corner}\n`).join('')}g ${low}\nf 1 4 3 2\ng ${high}\nf 5 6 7 8\ng sides\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;
}

const select = ({ page }: App, name: string) => page.getByRole('combobox', { name, exact: true });
const chosen = (app: App, name: string) =>
  expect.poll(() => select(app, name).locator(':checked').textContent(), { timeout: 10_000 });
const typed = (app: App, name: string) =>
  expect.poll(() => app.field(name).inputValue(), { timeout: 10_000 });

async function importMesh(app: App, name: string, text: string, asks = false) {
  await app.openStep('Body');
  await app.pick(name, text, async () => {
    await app.button('Import mesh…').click();
    if (asks) await app.button('Replace').click();
  });
  await app.page.getByTitle(name, { exact: true }).waitFor();
}

/** Upward, with a pause on the way. Gives how far the handle ends from the pointer. */
async function drag({ page }: App, label: string, up: number) {
  const handle = page.getByLabel(label, { exact: true });
  const centre = () =>
    handle.boundingBox().then(({ x, y, width, height }) => [x + width / 2, y + height / 2]);
  await handle.hover();
  const [x, y] = await centre();
  await page.mouse.down();
  for (const share of [0.5, 1]) {
    await page.mouse.move(x, y - share * up);
    await page.waitForTimeout(900);
  }
  const end = await centre();
  await page.mouse.up();
  return Math.hypot(end[0] - x, end[1] - y + up);
}

test('a template asks about the user’s own mesh, and then does its own job', async () => {
  const app = await openApp(undefined, ['--threads', '1']);
  const { page, button, choose, enter, openStep } = app;
  const startJob = async (name: RegExp) => {
    await button('File').click();
    await page.getByRole('menuitem', { name: 'New project' }).click();
    await button('Discard').click();
    await button(name).click();
    await app.field('Frequencies').waitFor();
  };
  await button(/^Loudspeaker/).click();
  await enter('Frequencies', '20');
  await button('Figures of woofer').click();
  await enter('Mms', '500');
  await enter('Sd', '100');
  await importMesh(app, 'box.obj', box([0.1, 0.1, 0.1]));
  await openStep('Response');
  await page.getByText('still needs “Woofer” and “Tweeter” and “Mouth of the port”').waitFor();
  expect(await button('Compute the response').isDisabled()).toBe(true);
  await button('Figures of woofer').click();
  await chosen(app, 'Region 1').toBe('woofer (not in this body)');
  await expectAccessible(page);
  await choose('Woofer', 'high');
  await choose('Tweeter', 'None');
  await choose('Mouth of the port', 'None');
  await choose('The drivers face', '+z');
  await button('Done').click();
  await button('Compute the response').click();
  await page.getByText('1 of 1 frequencies').waitFor();
  // So far below its size it is a monopole, and its filters are far above.
  const sheet = { re: 5.6, le: 2e-4, fs: 80, qms: 3.2, qes: 0.42, mms: 0.5, sd: 0.01 };
  const [row] = parseCsv(String(await app.exported(/^Export .* as CSV/)));
  expect(row.sound_power_db).toBeCloseTo(lumpedBox({ ...sheet, volume: 0.0017 }, 20).level, 1);

  await startJob(/^Fish/);
  await importMesh(app, 'fish.obj', box([0.1, 0.1, 0.1], 'swimbladder'), true);
  await chosen(app, 'Swimbladder').toBe('swimbladder');
  await openStep('Physics');
  const bladder = page.getByRole('group', { name: 'Region swimbladder' });
  expect(await bladder.getByLabel('Depth in m').inputValue()).toBe('20');

  await startJob(/^Muffler/);
  await importMesh(app, 'pipe.obj', box([0.1, 0.1, 0.3]), true);
  await choose('Inlet', 'sides');
  await choose('Inlet', 'low');
  await choose('Outlet', 'high');
  await button('Done').click();
  await enter('Frequencies', '200');
  await button('Compute the response').click();
  await page.getByText('1 of 1 frequencies').waitFor();
  // A straight pipe lets all through.
  expect(
    parseCsv(String(await app.exported(/^Export .* as CSV/)))[0].transmission_loss_db,
  ).toBeCloseTo(0, 1);
  expect(app.errors).toEqual([]);
});

test.runIf(isLong)('each edit is one step to undo, and is kept as it was typed', async () => {
  const app = await openApp(undefined, ['--threads', '1']);
  const { page, button, field, choose, enter, openStep, folder } = app;
  const undo = () => page.keyboard.press('Control+z');
  await button(/^Cabinet/).click();
  await importMesh(app, 'cube.obj', box([20, 20, 20]));

  await openStep('Physics');
  await enter('Frequency', '10');
  await choose('Surroundings', 'Ground or walls');
  await typed(app, 'At z =').toBe('-10');
  await openStep('Body');
  await choose('Unit of the file', 'Millimetres');
  await openStep('Physics');
  await typed(app, 'At z =').toBe('-0.01');
  await choose('Surroundings', 'Free space');
  await enter('Tolerance', '1e-4');
  await button('Draft').click();
  await typed(app, 'Accuracy').toBe('5');
  await typed(app, 'Tolerance').toBe('1e-4');
  await enter('Wavenumber', '20');
  await choose('Medium', 'Sea water at depth');
  await enter('Depth in m', '500');
  await enter('Depth in m', '700');
  await typed(app, 'Depth in m').toBe('700');
  await undo();
  await typed(app, 'Depth in m').toBe('500');
  await typed(app, 'Wavenumber').toBe('20');

  await openStep('Solve');
  await choose('Excitation', 'Point sources');
  const first = await field('Position 1').inputValue();
  await field('Position 1').fill('0.05,');
  await page.waitForTimeout(900);
  await field('Position 1').pressSequentially(' 0, 0');
  await field('Position 1').press('Enter');
  await undo();
  await typed(app, 'Position 1').toBe(first);
  await field('Position 1').fill('nowhere');
  await field('Position 1').press('Escape');
  await typed(app, 'Position 1').toBe(first);
  expect(await drag(app, 'Source 1 handle', 260)).toBeLessThan(4);
  await undo();
  await typed(app, 'Position 1').toBe(first);
  await button('Add source').click();
  await button('Remove source 1').click();
  await button('Add source').click();
  expect(await field('Position 2').inputValue()).not.toBe(await field('Position 1').inputValue());

  await app.pick('array.csv', 'nothing\n', () => button('Array CSV…').click());
  await page.getByText(/array\.csv/).waitFor();
  await choose('Excitation', 'Plane wave');
  await choose('Excitation', 'Point sources');
  expect(await page.getByText(/array\.csv/).count()).toBe(0);
  await choose('Excitation', 'Plane wave');

  await button('Factor').click();
  await button('Sweep').or(button('Run sweep')).first().waitFor();
  await page.setViewportSize({ width: 1024, height: 720 });
  await button('Slice').click();
  const edge = await page.getByRole('region', { name: 'View' }).boundingBox();
  const last = await button('Lobes').boundingBox();
  expect(last.x + last.width).toBeLessThan(edge.x + edge.width);
  await enter('Points per side', '5');
  expect(await drag(app, 'Source direction', 20)).toBeLessThan(4);
  await enter('Slice position', '0.015');
  await drag(app, 'Slice handle', 30);
  await typed(app, 'Slice position').not.toBe('0.015');
  await undo();
  await typed(app, 'Slice position').toBe('0.015');
  await importMesh(app, 'other.obj', box([0.03, 0.03, 0.03]));
  await undo();
  await page.getByTitle('cube.obj', { exact: true }).waitFor();
  await button('Slice').click();
  await typed(app, 'Slice position').toBe('0.015');

  await page.keyboard.press('Control+s');
  await page.getByRole('dialog').getByRole('textbox').press('Enter');
  await page.getByText('Unsaved').waitFor({ state: 'hidden' });
  await enter('Slice width', '0.1');
  await page.getByText('Unsaved').waitFor();
  await page.reload();
  await typed(app, 'Slice width').toBe('0.1');

  const [project, copy] = ['cube.echolu', 'copy.echolu'].map((name) => join(folder, name));
  copyFileSync(project, copy);
  await cliOutput('factor cube.obj --unit mm --frequency 10 --threads 1 -o cube.echolu', folder);
  await page.keyboard.press('Control+s');
  await page.getByText('Save under another name?').waitFor();
  await button('Cancel').click();
  await openStep('Body');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button('Import mesh…').click(),
  ]);
  await chooser.setFiles(copy);
  await page.getByText('Save your changes first?').waitFor();
  await button('Discard').click();
  await page.getByText('Unsaved').waitFor({ state: 'hidden' });
  await openStep('Physics');
  await chosen(app, 'Medium').toBe('Sea water at depth');
  await typed(app, 'Depth in m').toBe('500');

  await openStep('Body');
  await app.pick('made.echolu', readFileSync(project), () => button('Import mesh…').click());
  await button('Run sweep').waitFor();
  await openStep('Body');
  await chosen(app, 'Unit of the file').toBe('Millimetres');
  expect(app.errors).toEqual([]);
});
