import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { app, dialog } from 'electron';
import * as z from 'zod';
import { failureOf, Session } from '../main/frontends/app/session.js';
import { dataFolder } from '../main/frontends/app/data-folder.js';
import { secureBeforeReady, secureWhenReady } from './security.js';
import { openWindow, type AppWindow } from './window.js';

const launchSchema = z.object({ path: z.string() });

/** The file on the command line. Unless packaged, the app's own folder comes before it. */
function launchedFile(): string | undefined {
  const words = process.argv.slice(1).filter((word) => !word.startsWith('-'));
  const word = words.at(app.isPackaged ? 0 : 1);
  return word && resolve(word);
}

async function start(firstPath?: string): Promise<void> {
  let window: AppWindow | undefined = undefined;
  function present(path?: string): void {
    if (window) window.present(path);
    else firstPath = path ?? firstPath;
  }
  // macOS sends a double-clicked file this way, and before the app is ready if it starts it.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    present(path);
  });
  // Chromium rearranges the arguments of a second instance, so its file comes as data.
  app.on('second-instance', (_, __, ___, data) => present(launchSchema.safeParse(data).data?.path));
  app.on('window-all-closed', () => app.quit());
  secureBeforeReady();

  await app.whenReady();
  secureWhenReady();
  const session = new Session({ dataFolder: dataFolder() });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void session.close().finally(() => app.exit());
  });
  window = openWindow(session);
  if (firstPath) window.present(firstPath);
}

// The lock is kept in this folder, so each ECHOLU_DATA has an instance of its own.
mkdirSync(dataFolder(), { recursive: true });
app.setPath('userData', resolve(dataFolder()));
const path = launchedFile();
if (app.requestSingleInstanceLock(path ? { path } : {})) {
  // Not awaited, since the app becomes ready only after this module has finished.
  start(path).catch((error: unknown) => {
    dialog.showErrorBox('EchoLU cannot start', failureOf(error).message);
    app.exit(1);
  });
} else {
  app.quit();
}
