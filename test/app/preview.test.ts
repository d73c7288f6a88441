import { expect, test } from 'vitest';
import { boxMesh, objText } from '../support/mesh-writers.js';
import { parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { openApp } from './open-app.js';

test('an unfinished response shows its whole band as unchecked, and exports what is solved', async () => {
  const app = await openApp(scratchFolder(), ['--threads', '1']);
  const { page, button, enter, pick, openStep, exported } = app;
  const panel = page.getByRole('region', { name: 'Results', exact: true });
  const legend = page.getByRole('list', { name: 'Legend and read-out' });
  await pick('cube.obj', objText(boxMesh(0.2)), () =>
    button(/^Import/)
      .first()
      .click(),
  );
  await page.getByTitle('cube.obj', { exact: true }).first().waitFor();
  await openStep('Response');
  await enter('Frequencies', '100:2kHz:100log');
  await page.getByLabel('Factor at every frequency').check();
  await button('Compute the response').click();
  await panel.getByText(/Unfinished: ([3-9]|\d\d) /).waitFor();
  await panel.getByRole('button', { name: /^Stop/ }).click();
  await panel.getByRole('button', { name: /^Resume/ }).waitFor();

  await legend.getByText('not checked yet').waitFor();
  const cursor = page.getByRole('slider', { name: /^Cursor on the plot/ });
  await expect.poll(() => cursor.getAttribute('aria-valuemax')).toBe('2000');
  expect(await cursor.getAttribute('aria-valuemin')).toBe('100');
  const solved = Number(/Unfinished: (\d+)/.exec(await panel.innerText())[1]);
  const rows = parseCsv(String(await exported('Export the result as CSV')));
  expect(new Set(rows.map((row) => row.frequency_hz)).size).toBe(solved);
  expect(String(await exported(/SVG/))).toContain('checked, within');
  expect(app.errors).toEqual([]);
});
