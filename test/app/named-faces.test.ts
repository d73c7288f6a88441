import { expect, test } from 'vitest';
import { octahedronStl } from '../main/frontends/cli/octahedron.js';
import { isLong } from '../support/long.js';
import { openApp } from './open-app.js';
import { expectAccessible } from './page-checks.js';

test.runIf(isLong)('a face is named by a point, and the command repeats it', async () => {
  const { page, button, field, pick, openStep, errors } = await openApp(undefined, [
    '--threads',
    '1',
  ]);
  await pick('body.stl', octahedronStl(0.25), () => button('Import mesh…').click());
  await openStep('Body');
  await button('Name a face…').click();
  await field('Region').fill('driver');
  await field('Near the point').fill('1, 1, 1');
  await expectAccessible(page);
  await button('Name it').click();
  // One face has the area √3/32.
  await page
    .getByRole('list', { name: 'Regions' })
    .getByText(/0\.0541/)
    .waitFor();
  await button('Copy as command').click();
  expect(await field('Command').inputValue()).toContain('name = "driver"\nat = [ 1, 1, 1 ]');
  await button('Close').click();
  await button('Remove driver=at:1,1,1').click();
  await page.getByRole('list', { name: 'Regions' }).waitFor({ state: 'detached' });
  expect(errors).toEqual([]);
});
