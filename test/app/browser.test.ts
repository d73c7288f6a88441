import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, serve } from '../../build/served-app.js';
import { loadBody } from '../../geometry/load-body.js';
import { octahedronStl } from '../main/frontends/cli/octahedron.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { colouredShare, expectAccessible, watchErrors } from './page-checks.js';
import { walk } from './walk.js';
import { isLong } from '../support/long.js';

async function openBrowser(folder = scratchFolder()) {
  const server = await serve(folder, ['--threads', '2']);
  onTestFinished(() => server.stop());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const viewport = { width: 1280, height: 720 };
  const page = await (await browser.newContext({ viewport, reducedMotion: 'reduce' })).newPage();
  page.on('dialog', (dialog) => dialog.accept());
  return { page, folder, ...server };
}

test.runIf(isLong)('a page whose connection is cut connects again', async () => {
  const { page, address } = await openBrowser();
  const sockets = [];
  await page.routeWebSocket(/socket$/, (socket) => {
    socket.connectToServer();
    sockets.push(socket);
  });
  await page.goto(address);
  const example = page.getByRole('button', { name: 'Rigid sphere' });
  await example.waitFor();
  await sockets[0].close();
  await expect.poll(() => sockets.length, { timeout: 60_000 }).toBe(2);
  await example.click();
  await page.getByRole('region', { name: 'Workflow' }).waitFor();
});

test.runIf(isLong)('a factorization comes back after the server is killed', async () => {
  const { page, folder, address, stop } = await openBrowser();
  await page.goto(address);
  await page.getByRole('button', { name: 'Swimbladder' }).click();
  await page.getByRole('button', { name: 'Factor', exact: true }).click();
  const isKept = () =>
    readdirSync(folder, { recursive: true }).some(
      (name) =>
        name.endsWith('work.echolu') &&
        readFileSync(join(folder, name)).includes('"factors":"copy"'),
    );
  await expect.poll(isKept, { timeout: 120_000 }).toBe(true);
  await stop('SIGKILL');

  const next = await serve(folder);
  onTestFinished(() => next.stop());
  await page.goto(next.address);
  await page.getByText('with its factorization').waitFor();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Restore' }).click();
  await page.getByRole('list', { name: 'Legend' }).getByText('Live pattern').waitFor();
  expect(await page.getByText('was not saved').count()).toBe(0);
});

test('a browser goes from a mesh to the exact far field of a sphere', async () => {
  const { page, folder, address } = await openBrowser();
  await page.goto(address);

  async function fileMenu(name: string) {
    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name }).click();
  }

  await walk({
    page,
    folder,
    newProject: () => fileMenu('New project'),
    async pick(path, action) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
      await chooser.setFiles(path);
    },
    async exported(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return readFileSync(await download.path());
    },
    async saveAs(name) {
      await fileMenu('Save as…');
      await page.getByLabel('Project name').fill(name);
      await page.keyboard.press('Enter');
    },
  });
});

test.runIf(isLong)(
  'a hole is lit up and filled, and the surface refined at a click and exported',
  async () => {
    const { page, folder, address } = await openBrowser();
    const errors = watchErrors(page);
    const patience = { timeout: 60_000 };
    const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
    const view = page.getByRole('application', { name: '3D view' });
    const redShare = async () => colouredShare(page, await view.screenshot());
    async function importMesh() {
      const [chooser] = await Promise.all([
        page.waitForEvent('filechooser'),
        button('Import mesh…').click(),
      ]);
      await chooser.setFiles(join(folder, 'open.stl'));
    }
    // The missing face is the one toward +x, +y and +z.
    writeFileSync(join(folder, 'open.stl'), octahedronStl(-0.25, 7));
    await page.goto(address);
    await importMesh();
    await button('View from +x').click();
    await expect.poll(redShare, patience).toBeGreaterThan(0.01);
    await button(/has a hole/).click();

    await button('Fill holes').click();
    await page.getByRole('list', { name: 'Problems' }).waitFor({ state: 'detached' });
    await button('Fit').click();
    await button('Refine locally…').click();
    await view.click();
    const centre = page.getByRole('textbox', { name: 'Centre' });
    await expect.poll(() => centre.inputValue(), patience).not.toBe('');
    const point = (await centre.inputValue()).split(',').map(Number);
    expect(point.reduce((sum, value) => sum + Math.abs(value), 0)).toBeCloseTo(0.25, 3);
    await expectAccessible(page);
    await button('Refine').click();
    await page.getByRole('img', { name: /wavelength/ }).waitFor();

    await page.getByLabel('Surface, in metres').selectOption('Refined');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button('Export MSH').click(),
    ]);
    await download.saveAs(join(folder, download.suggestedFilename()));
    const { report } = await loadBody(join(folder, 'open-refined.msh'));
    expect(report.triangles).toBeGreaterThan(8);
    expect(report.area).toBeCloseTo(Math.sqrt(3) / 4, 9);

    await button('Copy as command').click();
    const command = await page.getByRole('textbox', { name: 'Command' }).inputValue();
    expect(command).toContain('fillHoles = true');
    expect(command).toContain(`centre = [ ${point.join(', ')} ]`);
    await button('Close').click();

    await page.keyboard.press('ControlOrMeta+Shift+S');
    await page.getByLabel('Project name').fill('a/b');
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').getByText('plain name').waitFor();
    await button('Cancel').click();

    await importMesh();
    await button('Fill holes').waitFor();
    expect(await page.getByRole('list', { name: 'Local refinements' }).count()).toBe(0);
    expect(errors).toEqual([]);
  },
);
