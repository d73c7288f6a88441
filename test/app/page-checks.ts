import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';

/** Collects console errors, uncaught exceptions and whatever the content policy blocks. */
export function watchErrors(page: Page): string[] {
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  return errors;
}

export async function expectAccessible(page: Page): Promise<void> {
  // The other mode opens a second page, which Electron cannot.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  expect.soft(serious).toEqual([]);
}

/** The share of a picture's middle third, clear of legends and axes, that has a strong hue. */
export function colouredShare(page: Page, png: Buffer): Promise<number> {
  return page.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const [width, height] = [image.width, image.height].map((side) => Math.floor(side / 3));
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(image, -width, -height);
    const { data } = context.getImageData(0, 0, width, height);
    let coloured = 0;
    for (let at = 0; at < data.length; at += 4) {
      const channels = data.subarray(at, at + 3);
      if (Math.max(...channels) - Math.min(...channels) > 40) coloured++;
    }
    return coloured / (width * height);
  }, png.toString('base64'));
}
