import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, serve } from '../../build/served-app.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { walk } from './walk.js';

async function openBrowser() {
  const folder = scratchFolder();
  const server = await serve(folder, ['--threads', '2']);
  onTestFinished(() => server.stop());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const viewport = { width: 1280, height: 720 };
  const page = await (await browser.newContext({ viewport, reducedMotion: 'reduce' })).newPage();
  page.on('dialog', (dialog) => dialog.accept());
  return { page, folder, address: server.address };
}

test('a page whose connection is cut connects again', async () => {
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
