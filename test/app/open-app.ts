import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { launchChromium, serve } from '../../build/served-app.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { watchErrors } from './page-checks.js';

/** The served app in Chromium, at 1280 × 720, with the ways in which a user acts on it. */
export async function openApp(folder = scratchFolder(), args: string[] = []) {
  const [server, browser] = await Promise.all([serve(folder, args), launchChromium()]);
  onTestFinished(() => server.stop());
  onTestFinished(() => browser.close());
  const page = await (
    await browser.newContext({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' })
  ).newPage();
  page.on('dialog', (dialog) => dialog.accept());
  page.setDefaultTimeout(45_000);
  const errors = watchErrors(page);
  await page.goto(server.address);

  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const field = (name: string) => page.getByRole('textbox', { name, exact: true });
  return {
    page,
    folder,
    errors,
    button,
    field,
    choose: (name: string, label: string) =>
      page.getByRole('combobox', { name, exact: true }).selectOption({ label }),
    async openStep(title: string) {
      if ((await button(`${title} step`).getAttribute('aria-expanded')) === 'false')
        await button(`${title} step`).click();
    },
    async enter(name: string, text: string) {
      await field(name).fill(text);
      await field(name).press('Enter');
    },
    /** Writes the file, and gives it to the dialog that `action` opens. */
    async pick(name: string, content: string | Uint8Array, action: () => Promise<unknown>) {
      writeFileSync(join(folder, name), content);
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
      await chooser.setFiles(join(folder, name));
    },
    async exported(name: string | RegExp) {
      const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return readFileSync(await download.path());
    },
  };
}
