// The browser's part of map-cursor.ts. It runs apart, since Playwright cannot be bundled.
/* global PointerEvent, requestAnimationFrame */
import { join } from 'node:path';
import { launchChromium, serve } from '../../build/served-app.js';

const [server, browser] = await Promise.all([
  serve(process.argv[2], [join(process.argv[2], 'map.echolu')]),
  launchChromium(),
]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(server.address);
  for (const name of ['Results', 'Map'])
    await page.getByRole('button', { name, exact: true }).click();
  await page.locator('.map-picture').waitFor();
  const steps = await page.getByRole('slider', { name: /^Cursor/ }).evaluate(async (area) => {
    const { left, top } = area.getBoundingClientRect();
    const times = [];
    for (let step = 0; step < 60; step++) {
      const [start, before] = [performance.now(), area.ariaValueText];
      area.dispatchEvent(
        new PointerEvent('pointermove', {
          bubbles: true,
          clientX: left + 70 + 4 * step,
          clientY: top + 20 + 3 * step,
        }),
      );
      do await new Promise(requestAnimationFrame);
      while (area.ariaValueText === before);
      times.push(performance.now() - start);
    }
    return times;
  });
  console.log(JSON.stringify(steps));
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
