// What a user reads off the screen and the report, where no export would show a fault.
import { expect, test } from 'vitest';
import { openApp } from './open-app.js';
import { isLong } from '../support/long.js';

/** An octahedron of radius 0.09 m, whose face toward +x, +y and +z is the region `ear`. */
const head = `v .09 0 0\nv 0 .09 0\nv 0 0 .09\nv -.09 0 0\nv 0 -.09 0\nv 0 0 -.09
g skin\nf 2 4 3\nf 4 5 3\nf 5 1 3\nf 2 1 6\nf 4 2 6\nf 5 4 6\nf 1 5 6\ng ear\nf 1 2 3\n`;

test.runIf(isLong)(
  'a region gives an ear, levels read whole, and a report is for paper',
  async () => {
    const app = await openApp(undefined, ['--threads', '1']);
    const { page, button, field, choose, enter, openStep } = app;
    await page.emulateMedia({ colorScheme: 'dark' });
    await button(/^Head/).click();
    expect(await page.getByText('Or drag the source').count()).toBe(0);
    await button('Remove output 2').click();
    await openStep('Body');
    await app.pick('head.obj', head, () => button('Import mesh…').click());
    await choose('Left ear at a region', 'ear');
    await expect.poll(() => field('Left ear').inputValue()).toBe('0.03, 0.03, 0.03');
    await button('Done').click();
    await openStep('Physics');
    await button('Draft').click();
    await openStep('Response');
    await enter('At azimuths', '0,90');
    await enter('Frequencies', '100,100.5');
    await button('Compute the response').click();
    await page.getByText('2 of 2 frequencies').waitFor();

    // The levels span under 1 dB and the frequencies under 1 Hz, and yet no two marks read alike.
    await choose('Quantity', 'Level');
    await page.getByText(/^≤9\d/).waitFor();
    const marks = await page.locator('.chart text').allTextContents();
    expect(marks).toContain('100.5');
    expect(new Set(marks).size).toBe(marks.length);

    expect(String(await app.exported('Export the plot as SVG'))).toMatch(
      />checked, within [\d.]+\s%</,
    );

    await enter('Frequencies', '100');
    await enter('At azimuths', '0');
    await button('Compute the response').click();
    await page.getByText('1 of 1 frequencies').waitFor();
    const results = page.getByRole('list', { name: 'Results' });
    await results.getByRole('checkbox').first().uncheck();
    await page.getByText(/^9\d\.\d\d dB re 20 µPa$/).waitFor();

    const paper = await page.context().newPage();
    await paper.setContent(String(await app.exported('Report')));
    const red = await paper.getByAltText(/^The body/).evaluate((image: HTMLImageElement) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(image, 0, 0);
      return context.getImageData(0, 0, 1, 1).data[0];
    });
    expect(red).toBeGreaterThan(200);
    expect(app.errors).toEqual([]);
  },
);
