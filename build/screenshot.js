// Writes the installers' icon, the README's picture from a real run, and the body of each worked chapter.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot } from './commands.js';
import { prepare } from './prepare.js';

await prepare(['chromium']);
const { launchChromium, serve } = await import('./served-app.js');

const folder = mkdtempSync(join(tmpdir(), 'echolu-screenshot-'));
const server = await serve(folder);
let browser;
try {
  browser = await launchChromium();
  const icon = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
  const logo = readFileSync(fromRoot('renderer/shell/logo.svg'), 'utf8');
  await icon.setContent(`<body style="margin: 100px">${logo}</body>`);
  await icon.screenshot({ path: fromRoot('build/installers/icon.png'), omitBackground: true });

  const viewport = { width: 1600, height: 900 };
  const page = await browser.newPage({ viewport, colorScheme: 'dark', reducedMotion: 'reduce' });
  page.setDefaultTimeout(300_000);
  await page.goto(server.address);
  await page.getByRole('button', { name: 'Rigid cylinder' }).click();
  await page.getByRole('button', { name: 'Factor', exact: true }).click();
  await page.getByLabel('Source azimuth').fill('50');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Run sweep' }).click();
  await page.getByRole('list', { name: 'Legend' }).getByText('Echo').first().waitFor();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(2000); // The camera and the plot come to rest.
  await page.screenshot({ path: fromRoot('docs/images/app.png') });
  await page.close();

  const jobs = {
    loudspeaker: /two-way vented box/,
    sonar: /coated hull/,
    fish: /Flesh and bladder/,
    duct: /expansion chamber/,
    silencer: /perforated pipe/,
  };
  for (const [chapter, name] of Object.entries(jobs)) {
    const own = await serve(mkdtempSync(join(folder, chapter)));
    try {
      const view = await browser.newPage({
        viewport: { width: 1280, height: 720 },
        reducedMotion: 'reduce',
      });
      await view.goto(own.address);
      await view.getByRole('button', { name }).click();
      await view.getByRole('button', { name: 'Compute the response' }).waitFor();
      if (chapter === 'silencer') await view.getByRole('button', { name: 'Spaces' }).click();
      await view.waitForTimeout(3000);
      await view.screenshot({ path: fromRoot(`docs/images/${chapter}-body.png`) });
      await view.close();
    } finally {
      await own.stop();
    }
  }
} finally {
  await browser?.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
