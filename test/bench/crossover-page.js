// The browser's part of crossover.ts. It runs apart, since Playwright cannot be bundled.
/* global addEventListener, document, MutationObserver, requestAnimationFrame, window */
import { chromium } from 'playwright-core';
import { serve, softwareGraphics } from '../../build/served-app.js';
import { chromiumPath } from '../../build/system-packages.js';

const STEPS = 30;

/** From the next move of the pointer, until the last frame with a new chart or picture has been painted. */
function timeNextStep() {
  const chart = document.querySelector('.plot-area .chart');
  const context = document.querySelector('.map-picture canvas')?.getContext('2d');
  window.step = new Promise((resolve) => {
    let start, timer;
    addEventListener('pointermove', ({ timeStamp }) => (start = timeStamp), {
      once: true,
      capture: true,
    });
    const observer = new MutationObserver(onDrawn);
    async function onDrawn() {
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      const time = performance.now() - start;
      // A redraw of the old values must not pass for the new ones.
      clearTimeout(timer);
      timer = setTimeout(() => {
        observer.disconnect();
        resolve(time);
      }, 300);
    }
    observer.observe(chart, { subtree: true, childList: true, attributes: true });
    if (!context) return;
    context.putImageData = (...given) => {
      Object.getPrototypeOf(context).putImageData.apply(context, given);
      void onDrawn();
    };
  });
}

// As Chromium draws where there is no graphics card. An emulated one would take most of the time.
const args = [...softwareGraphics, '--disable-gpu-compositing'];
const [server, browser] = await Promise.all([
  serve(process.argv[2]),
  chromium.launch({ executablePath: chromiumPath(), args }),
]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(600_000);
  await page.goto(server.address);
  await page.getByRole('button', { name: /^Loudspeaker/ }).click();
  // A redraw takes the same time over any range, and a low one is soon solved.
  await page.getByRole('textbox', { name: 'Frequencies' }).fill('20:5kHz:300log');
  await page.getByRole('button', { name: 'Compute the response' }).click();
  await page.getByText('300 of 300 frequencies').waitFor();
  const output = page.getByRole('combobox', { name: 'Output', exact: true });
  const handle = page.getByRole('button', { name: /^woofer, .*Low pass handle/ });
  const times = {};
  for (const label of await output.locator('option').allTextContents()) {
    await output.selectOption({ label });
    await handle.hover();
    await page.waitForTimeout(1500);
    const { x, y, width, height } = await handle.boundingBox();
    await page.mouse.down();
    times[label] = [];
    for (let step = 1; step <= STEPS; step++) {
      await page.evaluate(timeNextStep);
      const away = 2 * Math.min(step, STEPS - step);
      await page.mouse.move(x + width / 2 - away, y + height / 2);
      times[label].push(await page.evaluate(() => window.step));
    }
    await page.mouse.up();
  }
  console.log(JSON.stringify(times));
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
