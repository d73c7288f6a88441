import { readFileSync } from 'node:fs';
import { onTestFinished, test } from 'vitest';
import { launchChromium, serve } from '../../build/served-app.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { walk } from './walk.js';

test('a browser goes from a mesh to the exact far field of a sphere', async () => {
  const folder = scratchFolder();
  const server = await serve(folder, ['--threads', '2']);
  onTestFinished(() => server.stop());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const viewport = { width: 1280, height: 720 };
  const page = await (await browser.newContext({ viewport, reducedMotion: 'reduce' })).newPage();
  page.on('dialog', (dialog) => dialog.accept());
  await page.goto(server.address);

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
      return readFileSync(await download.path(), 'utf8');
    },
    async saveAs(name) {
      await fileMenu('Save as…');
      await page.getByLabel('Project name').fill(name);
      await page.keyboard.press('Enter');
    },
  });
});
