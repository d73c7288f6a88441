import { expect, test } from 'vitest';
import { octahedronStl } from '../main/frontends/cli/octahedron.js';
import { openApp } from './open-app.js';
import { isLong } from '../support/long.js';

test.runIf(isLong)(
  'patterns stay in sight, outlast a reload, and are never drawn round another body',
  async () => {
    const { page, button, field, enter, choose, pick, openStep, errors } = await openApp();
    const legend = page.getByRole('list', { name: 'Legend and read-out' });
    const rows = page.getByRole('list', { name: 'Results' }).getByRole('listitem');
    const sweep = async (directions: string) => {
      const count = await rows.count();
      await choose('Directions', directions);
      await button('Run sweep').click();
      await rows.nth(count).waitFor();
    };
    await pick('first.stl', octahedronStl(0.25), () => button('Import mesh…').click());
    await enter('Points per wavelength', '30');
    await button('Factor').click();
    await enter('Source azimuth', '35');
    await field('Azimuths').press('Enter');
    await sweep('Azimuth circle');
    expect(await rows.count()).toBe(2);
    await sweep('Vertical circle');
    await page.getByRole('slider', { name: /against elevation/ }).waitFor();
    await button('Bistatic').click();
    for (const directions of ['Azimuth circle', 'Vertical circle', 'Whole sphere'])
      await sweep(directions);
    await page.getByRole('img', { name: /Target strength/ }).waitFor();
    const [plot, newest, list] = await Promise.all(
      [page.getByRole('slider', { name: /^Cursor/ }), rows.last(), rows.last().locator('..')].map(
        (part) => part.boundingBox(),
      ),
    );
    expect(plot.height).toBeGreaterThan(240);
    expect(newest.y + newest.height).toBeLessThan(Math.min(list.y + list.height, 720) + 1);

    await rows.nth(1).getByRole('checkbox').uncheck();
    await button('Copy as command').click();
    await button('Close').click();
    await page.reload();
    await legend
      .getByText(/Source: monostatic/)
      .first()
      .waitFor();
    expect([
      await field('Source azimuth').inputValue(),
      await rows.nth(1).getByRole('checkbox').isChecked(),
    ]).toEqual(['35', false]);

    await button('Slice').click();
    await choose('Plane', 'At any angle');
    await page.getByRole('slider', { name: 'Slice normal' }).press('ArrowUp');
    expect(await field('Normal’s elevation').inputValue()).toBe('50');
    await page.getByRole('img', { name: /Total pressure/ }).waitFor();

    await openStep('Physics');
    await choose('Surroundings', 'Ground or walls');
    await button('Paint a region…').click();
    await page.getByRole('button', { name: 'Make region' }).waitFor();
    const make = await button('Make region').boundingBox();
    expect(
      await page.evaluate(({ x, y }) => document.elementFromPoint(x + 9, y + 9).textContent, make),
    ).toBe('Make region');
    await page.getByRole('application', { name: '3D view' }).press('Enter');
    await button('Make region').click();
    await page.getByRole('group', { name: 'Region region-1' }).waitFor();
    await page.getByRole('slider', { name: 'Plane across z handle' }).press('ArrowDown');
    await expect.poll(async () => Number(await field('At z =').inputValue())).toBeLessThan(-0.5);

    await openStep('Body');
    await pick('second.stl', octahedronStl(0.3), async () => {
      await button('Import mesh…').click();
      await button('Replace').click();
    });
    await page.getByTitle('second.stl').first().waitFor();
    expect(await button('Lobes').isDisabled()).toBe(true);
    expect(errors).toEqual([]);
  },
);
