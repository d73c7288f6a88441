import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findDesktop } from '../../build/electron-runtime.js';
import { softwareGraphics } from '../../build/served-app.js';
import { projectRoot } from '../support/project-root.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { walk } from './walk.js';

test('the window goes from a mesh to the exact far field of a sphere', async ({ skip }) => {
  const { runtime, obstacle } = findDesktop(process.env, () => undefined);
  if (process.env.ECHOLU_REQUIRE_ELECTRON) expect(obstacle).toBeUndefined();
  skip(!runtime, obstacle);

  const folder = scratchFolder();
  const app = await _electron.launch({
    executablePath: runtime,
    args: [projectRoot, ...softwareGraphics],
    env: { ...process.env, ECHOLU_DATA: join(folder, 'data') },
  });
  onTestFinished(async () => {
    // A window that is closed in the usual way would ask about its unsaved work.
    await app.evaluate(({ app }) => app.removeAllListeners('window-all-closed') && undefined);
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].destroy());
    await app.close();
  });

  // Playwright cannot reach a native dialog or a menu bar, so it acts in the main process.
  const answerDialogs = (path: string) =>
    app.evaluate(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, path);
  const menu = (name: string) =>
    app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), name);

  await walk({
    page: await app.firstWindow(),
    folder,
    newProject: () => menu('new'),
    async pick(path, action) {
      await answerDialogs(path);
      await action();
    },
    async exported(action) {
      const path = join(scratchFolder(), 'exported');
      await answerDialogs(path);
      await action();
      await expect.poll(() => existsSync(path), { timeout: 60_000 }).toBe(true);
      return readFileSync(path);
    },
    async saveAs(name) {
      await answerDialogs(join(folder, `${name}.echolu`));
      await menu('saveAs');
    },
  });
});
