// Each job at a small size, against the real engine and an independent value.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { modulus } from '../../common/complex.js';
import { nestedSpheres } from '../support/exact-cases.js';
import { rigidPressure } from '../support/exact-radiation.js';
import { sphereFarField } from '../support/exact-sphere.js';
import { lumpedBox } from '../support/lumped-box.js';
import { gmshFile, icosphere } from '../support/mesh-writers.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { openApp } from './open-app.js';
import { expectAccessible } from './page-checks.js';
import { isLong } from '../support/long.js';

type App = Awaited<ReturnType<typeof openApp>>;

const ball = (radius: number) => gmshFile(icosphere(radius, 4, 2));
const decibels = (size: number) => 20 * Math.log10(size);

async function startJob(name: RegExp, frequencies: string) {
  const app = await openApp();
  await app.button(name).click();
  await app.field('Frequencies').fill(frequencies);
  return app;
}

async function importBall(
  { openStep, pick, button, page }: App,
  name: string,
  radius: number,
  asks: boolean,
) {
  await openStep('Body');
  await pick(name, ball(radius), async () => {
    await button('Import mesh…').click();
    if (asks) await button('Replace').click();
  });
  await page.getByTitle(name, { exact: true }).waitFor();
}

/** Reloads while it runs, and gives the CSV, which its study file must repeat. */
async function finish(app: App, count: number) {
  const { page, button, exported, openStep, folder } = app;
  await openStep('Response');
  const typed = await app.field('Frequencies').inputValue();
  await button('Compute the response').click();
  await page.getByRole('list', { name: 'Results' }).getByRole('checkbox').waitFor();
  await page.reload();
  expect(await app.field('Frequencies').inputValue()).toBe(typed);
  await page.getByText(`${count} of ${count} frequencies`).waitFor();
  const csv = String(await exported('Export the result as CSV'));
  const study = String(await exported('Export the study file'));
  writeFileSync(join(folder, 'job.toml'), study);
  await Promise.all([expectAccessible(page), cliOutput('run job.toml', folder)]);
  expect(readFileSync(join(folder, /file = "(.*)"/.exec(study)[1]), 'utf8')).toBe(csv);
  expect(app.errors).toEqual([]);
  return parseCsv(csv);
}

test('a loudspeaker goes from its half to a live crossover, FRD files, a comparison and a report', async () => {
  const app = await startJob(/^Loudspeaker/, '84,120');
  const { page, button, field, choose, exported, pick } = app;
  const rows = await finish(app, 2);
  // The lumped model knows neither the port's friction nor the true load of the air.
  const { level: exact } = lumpedBox(
    {
      ...{ re: 5.6, le: 2e-4, fs: 80, qms: 3.2, qes: 0.42, mms: 0.0045, sd: 0.00385 },
      volume: 0.0017,
      port: { area: Math.PI * 0.011 ** 2, length: 0.095 },
    },
    84,
  );
  expect(Math.abs(rows[0].sound_power_db - exact)).toBeLessThan(0.5);

  // A third of the plot is a decade, which takes the shelf from 460 Hz to 46 Hz.
  const legend = page.getByRole('list', { name: 'Legend and read-out' });
  const reading = () => legend.locator('b').first().textContent().then(parseFloat);
  const status = page.getByRole('status').filter({ hasText: 'frequencies' });
  const handle = button('woofer, filter 2: High shelf handle');
  const before = await reading();
  await handle.hover();
  const [own, area] = await Promise.all(
    [handle, page.locator('.crossover-area')].map((each) => each.boundingBox()),
  );
  await page.mouse.down();
  await page.mouse.move(own.x + own.width / 2 - area.width / 3, own.y + own.height / 2, {
    steps: 5,
  });
  await expect.poll(reading).toBeLessThan(before - 3);
  await page.mouse.up();
  await button('Figures of woofer').click();
  const shelf = page.getByRole('group', { name: 'Filter 2: High shelf' });
  const [corner, gain] = await Promise.all(
    ['At', 'Gain'].map((name) => shelf.getByRole('textbox', { name }).inputValue().then(Number)),
  );
  expect(corner).toBeCloseTo(46, 0);
  /** Of a second-order shelf with Q = 1/√2, in dB at 84 Hz. */
  const shelved = (hertz: number, decibel: number) => {
    const [half, fourth] = [10 ** (decibel / 20), (84 / hertz) ** 4];
    return 10 * Math.log10((1 + half * fourth) / (1 + fourth / half));
  };
  const [moved] = parseCsv(String(await exported('Export the result as CSV')));
  expect(moved.sound_power_db - rows[0].sound_power_db).toBeCloseTo(
    shelved(corner, gain) - shelved(460, -3.5),
    2,
  );
  expect(await status.textContent()).toContain('from 2 factorizations');
  await button(/^Undo/).click();
  await expect.poll(reading).toBe(before);
  await handle.press('ArrowRight');
  expect(await shelf.getByRole('textbox', { name: 'At' }).inputValue()).toBe('487');
  await field('Re').fill('-1');
  await page.getByText('Driver "woofer": Correct “Re”').waitFor();
  await expectAccessible(page);
  await field('Re').press('Escape');

  await choose('Output', 'Impedance and excursion');
  await legend
    .getByText(/^\d.* Ω$/)
    .first()
    .waitFor();
  expect(Object.keys(unzipSync(await exported('Export the result as ZMA')))).toHaveLength(2);
  await choose('Output', 'Level at 1 m, horizontal');
  await button('Curve').click();
  expect(Object.keys(unzipSync(await exported('Export the result as FRD')))).toContainEqual(
    expect.stringMatching(/^Loudspeaker-.* hor 30\.frd$/),
  );

  await pick('<i>bench.frd', `* measured\n10 0 0\n84 ${exact + 3} 0\n85 0 0\n200 0 0\n`, () =>
    button('Measured curve…').click(),
  );
  await button('Difference').click();
  await legend.getByText(/^[23]\.\d\d dB$/).waitFor();
  await button('Map').click();
  await choose('Output', 'CTA-2034 curves');
  await legend.getByText(/Listening window/).waitFor();

  await button('Compute the response').click();
  await page.getByRole('checkbox', { name: /more \(2\)/ }).waitFor();
  await field('Voltage').fill('2');
  await legend
    .getByText(/Voltage of woofer: 2 V/)
    .first()
    .waitFor();

  const report = String(await exported('Report'));
  expect(report).toMatch(/EchoLU \d.*image\/svg.*image\/png.*\[\[outputs\]\]/s);
  expect(report).not.toContain('<i>');
  await page.getByRole('slider', { name: /^Cursor on the plot/ }).press('Enter');
  await page.getByRole('img', { name: /Total pressure/ }).waitFor();
  await choose('Excitation', 'Vibration');
  await field('Velocity 1').fill('0,005');
  await page.getByText('Write a decimal point').waitFor();
  await button('Physics step').click();
  expect(await page.getByLabel('Time convention').inputValue()).toBe('engineering');
  expect(app.errors).toEqual([]);
});

test.runIf(isLong)(
  'a sonar target from a file of the user’s lies half under the sea surface',
  async () => {
    const app = await startJob(/^Sonar target/, '300,400');
    await app.button('Remove output 2').click();
    await importBall(app, 'hull.msh', 1, true);
    await app.choose('Coated region', 'None');
    await app.openStep('Physics');
    await app.enter('At z =', '0');
    for (const row of await finish(app, 2)) {
      const of = (cosine: number) =>
        sphereFarField('rigid', (2 * Math.PI * row.frequency_hz) / 1500, 1, cosine);
      const [direct, image] = [of(-1), of(-Math.cos((20 * Math.PI) / 180))];
      expect(
        Math.abs(
          row.target_strength_db - decibels(Math.hypot(direct.re - image.re, direct.im - image.im)),
        ),
      ).toBeLessThan(0.1);
    }
  },
);

test.runIf(isLong)('a fish comes from two files', async () => {
  const app = await startJob(/^Fish/, '10kHz');
  const { page, pick, button, openStep, exported, choose } = app;
  await importBall(app, 'flesh.msh', 0.03, true);
  await pick('bladder.msh', ball(0.01), () => button('Add a file to the body…').click());
  await page.getByTitle('flesh.msh + bladder.msh').waitFor();
  await choose('Swimbladder', 'bladder');
  await openStep('Physics');
  const bladder = page.getByRole('group', { name: 'Region bladder' });
  await bladder.getByText('Inside flesh').waitFor();
  await bladder.getByLabel('Condition').selectOption('Soft (p = 0)');
  const { series } = nestedSpheres(
    (2 * Math.PI * 10_000) / 1500,
    [[0.03, 1070 / 1026, 1570 / 1500]],
    { radius: 0.01, condition: 'soft' },
  );
  const exact = decibels(modulus(series.amplitude(-1)));
  for (const row of await finish(app, 1))
    expect(Math.abs(row.target_strength_db - exact)).toBeLessThan(0.1);
  await choose('Output', 'Mean echo over tilt');
  expect(
    Math.abs(
      parseCsv(String(await exported('Export the result as CSV')))[0].mean_target_strength_db -
        exact,
    ),
  ).toBeLessThan(0.1);
});

test.runIf(isLong)('a head gives its transfer functions, and SOFA', async () => {
  const app = await startJob(/^Head/, '400:1200:400');
  await importBall(app, 'head.msh', 0.09, false);
  await app.field('Left ear').fill('0, 0.09, 0');
  // The impulse responses need an eighth of that step.
  for (const row of await finish(app, 24)) {
    const exact = rigidPressure(
      (2 * Math.PI * row.frequency_hz * 0.09) / 343,
      Math.sin((row.source_azimuth_deg * Math.PI) / 180),
    );
    expect(
      Math.abs(decibels(Math.hypot(row.total_re_pa, row.total_im_pa) / modulus(exact))),
    ).toBeLessThan(0.1);
  }
  await app.choose('Output', 'Impulse responses');
  expect((await app.exported('Export the result as SOFA')).toString('latin1', 1, 4)).toBe('HDF');
  await app.button('Microphone 1 handle').press('ArrowUp');
  expect(await app.field('Microphones').inputValue()).not.toBe('0, 0.09, 0');
  await app.button(/^Undo/).click();
  await expect.poll(() => app.field('Microphones').inputValue()).toBe('0, 0.09, 0');
});

test.runIf(isLong)('a muffler gives its transmission loss', async () => {
  const rows = await finish(await startJob(/^Muffler/, '286,560'), 2);
  // From a solver for bodies of revolution.
  expect(rows.map((row) => row.transmission_loss_db)).toEqual([
    expect.closeTo(13.202, 1),
    expect.closeTo(0.671, 1),
  ]);
});
