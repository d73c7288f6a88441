// Spaces, sheets and parts, as a user sets them.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modulus } from '../../common/complex.js';
import { silencer, turnedMesh } from '../support/ducts.js';
import { ductTransmission, mikiFluid } from '../support/ring-elements.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { openApp } from './open-app.js';
import { expectAccessible } from './page-checks.js';
import { isLong } from '../support/long.js';

type App = Awaited<ReturnType<typeof openApp>>;

const typed = (app: App, name: string) =>
  expect.poll(() => app.field(name).inputValue(), { timeout: 10_000 });
const group = ({ page }: App, name: string) => page.getByRole('group', { name, exact: true });

async function command({ button, field }: App) {
  await button('Copy as command').click();
  const text = await field('Command').inputValue();
  await button('Close').click();
  return text;
}

/** Z/ρc of 3 mm holes in a 1 mm plate that is a quarter open, by Maa (1998) with Fok's function. */
function plateImpedance(frequency: number) {
  const [rate, viscosity] = [2 * Math.PI * frequency, 1.506e-5];
  const x = 0.0015 * Math.sqrt(rate / viscosity);
  const fok = 1 - 1.40925 / 2 + 0.33818 / 8 + 0.06793 / 32;
  const friction = Math.sqrt(1 + x ** 2 / 32) + (3 * Math.SQRT2 * x) / 32;
  const length = 0.001 * (1 + 1 / Math.sqrt(9 + x ** 2 / 2) + 0.85 * 3 * fok);
  return {
    re: (32 * viscosity * 0.001 * friction) / (0.25 * 343 * 0.003 ** 2),
    im: (-rate * length) / (0.25 * 343),
  };
}

test.runIf(isLong)(
  'the silencer job lists and cuts its spaces, and gives the loss that finite elements do',
  async () => {
    const app = await openApp();
    const { page, button, field, exported, openStep, enter } = app;
    await button(/^Silencer/).click();
    await button('Compute the response').waitFor();
    await button('Spaces').click();
    await page.getByRole('img', { name: /Spaces: Medium \(1\), Fibres \(2\)/ }).waitFor();
    await openStep('Physics');
    // The ring between the radii, π (0.075² − 0.025²) 0.3, is 0.004712 m³.
    await group(app, 'Space 2')
      .getByText(/0\.00471\d m³/)
      .waitFor();
    await group(app, 'Space 2')
      .getByText(/absorber of 5000.*open to space 1 \(perforate\)/)
      .waitFor();
    await enter('Porosity', '1.5');
    await page
      .getByRole('alert')
      .getByText(/at most 1, and not 1\.5/)
      .waitFor();
    await enter('Porosity', '25%');
    await typed(app, 'Porosity').toBe('0.25');
    await expectAccessible(page);

    await openStep('Response');
    await field('Frequencies').fill('250,1000');
    await button('Compute the response').click();
    await page.getByText('2 of 2 frequencies').waitFor();
    const rows = parseCsv(String(await exported('Export the result as CSV')));
    expect(rows).toHaveLength(2);
    for (const { frequency_hz: frequency, transmission_loss_db: loss } of rows) {
      const [bore, chamber] = silencer(0.025, 0.075, 0.3).blocks;
      const ratio = ductTransmission((2 * Math.PI * frequency) / 343, {
        blocks: [bore, { ...chamber, fluid: mikiFluid(frequency, 5000) }],
        sheet: () => plateImpedance(frequency),
        hasPorts: true,
        cells: [0.015, 0.001],
      });
      expect(Math.abs(loss + 20 * Math.log10(modulus(ratio)))).toBeLessThan(0.1);
    }

    await page.keyboard.press('Control+Enter');
    await button('Run sweep').waitFor();
    await button('Slice').click();
    await enter('Slice width', '0.36');
    await enter('Points per side', '19');
    await button('Keep the slice').click();
    await page.getByRole('list', { name: 'Results' }).getByText(/Slice/i).waitFor();
    const slice = parseCsv(String(await exported('Export the result as CSV')));
    // Across the middle of the chamber, every 20 mm: three points lie in the pipe, and four in the wool.
    const heard = slice.filter((row) => Math.abs(row.x_m - 0.2) < 1e-6 && row.total_re_pa);
    expect(heard.map((row) => Math.round(1000 * row.y_m))).toEqual([-60, -40, -20, 0, 20, 40, 60]);

    expect(app.errors).toEqual([]);
  },
);

/** A silencer in millimetres, with other names than the job's. */
function ownSilencer() {
  const { vertices, triangles, regions, regionNames } = turnedMesh(silencer(20, 50, 100).profiles, {
    flat: 0,
  });
  const triple = (values: ArrayLike<number>, at: number, first = 0) =>
    [0, 1, 2].map((part) => values[3 * at + part] + first).join(' ');
  return [
    ...Array.from({ length: vertices.length / 3 }, (_, at) => `v ${triple(vertices, at)}`),
    ...Array.from(
      regions,
      (region, at) => `g my-${regionNames[region]}\nf ${triple(triangles, at, 1)}`,
    ),
  ].join('\n');
}

test.runIf(isLong)(
  'the silencer job asks about the user’s own mesh, whose fill follows its unit',
  async () => {
    const app = await openApp(undefined, ['--threads', '1']);
    const { page, button, choose, openStep, enter, pick } = app;
    await button(/^Silencer/).click();
    await button('Compute the response').waitFor();
    await openStep('Body');
    await pick('own.obj', ownSilencer(), async () => {
      await button('Import mesh…').click();
      await page.getByText('The fills will be dropped.').waitFor();
      await button('Replace').click();
    });
    for (const name of ['Inlet', 'Outlet', 'Perforate'])
      await choose(name, `my-${name.toLowerCase()}`);
    expect(await button('Done').isDisabled()).toBe(true);
    // A decagon has the area 5 r² sin 36°, so the chamber holds 617,200 cubic units.
    const wool = page.getByRole('combobox', { name: 'Space with wool' });
    await wool.selectOption({
      label: await wool.getByText(/6\.172e\+?5|617,?[12]\d\d/).textContent(),
    });
    await openStep('Physics');
    await enter('Flow resistivity', '12000');
    await openStep('Body');
    await choose('Unit of the file', 'Millimetres');
    await expect
      .poll(() => wool.locator(':checked').textContent(), { timeout: 10_000 })
      .toMatch(/6\.172e-4 m³/);
    await button('Done').click();

    await openStep('Physics');
    await page.getByText(/absorber of 12,?000/).waitFor();
    await page.getByLabel('Viscous and thermal losses at rigid walls').click();
    await enter('Loss in the medium', '0.02');
    const sheet = group(app, 'Region my-perforate');
    for (const [label, name, written] of [
      ['Cloth', 'Flow resistance', 'cloth = 2'],
      ['Limp sheet', 'Mass per area', 'limp = 2'],
      ['Transfer impedance', 'Resistance', 'transfer]\nre = 2'],
    ]) {
      await sheet.getByLabel('Condition').selectOption({ label });
      await sheet.getByLabel(name, { exact: true }).fill('2');
      expect(await command(app)).toContain(written);
    }
    await sheet.getByLabel('Condition').selectOption('Open (no wall)');
    const study = await command(app);
    for (const written of [
      'wallLosses = true',
      'loss = 0.02',
      'boundary = "open"',
      'resistivity = 12000',
    ])
      expect(study).toContain(written);
    expect(study.match(/\[\[settings\.fills\]\]/g)).toHaveLength(1);

    await page
      .getByRole('group', { name: /^Space/ })
      .filter({ hasText: 'absorber' })
      .getByLabel('Fill', { exact: true })
      .selectOption('Not filled');
    await app.field('Flow resistivity').waitFor({ state: 'detached' });
    await button(/^Undo/).click();
    await page.reload();
    await typed(app, 'Flow resistivity').toMatch(/^12,?000$/);
    expect(app.errors).toEqual([]);
  },
);

/** 4 by 2 by 2 m, about the origin. */
const BOX = `${[-1, 1].flatMap((z) => ['-2 -1', '2 -1', '2 1', '-2 1'].map((xy) => `v ${xy} ${z}\n`)).join('')}g floor\nf 1 4 3 2\ng sides\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;

async function drag({ page }: App, label: string, right: number, up: number) {
  const handle = page.getByLabel(label, { exact: true });
  await handle.hover();
  const { x, y, width, height } = await handle.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + right, y + height / 2 - up, { steps: 2 });
  await page.mouse.up();
}

test.runIf(isLong)('parts are added, placed and hidden, and a project keeps them', async () => {
  const app = await openApp(undefined, ['--threads', '1']);
  const { page, button, field, enter, pick, choose, folder } = app;
  const size = (text: string) => page.getByText(`${text} m`, { exact: true }).waitFor();
  await pick('hull.obj', BOX, () => button('Import mesh…').click());
  await button('Add a shape…').click();
  await field('Shape').fill('box,x=1,y=0.5,z=0.5');
  await button('Add it').click();
  await page.getByRole('list', { name: 'Regions of hull' }).getByText('hull.floor').waitFor();
  await button('Place box').click();
  await enter('Move', '3, 0, 0');
  await size('5.5 × 2 × 2');

  // Seen from +z, a quarter of the way round the ring is a right angle about the part's own middle.
  await button('View from +z').click();
  await drag(app, 'Turn box handle', -56, 56);
  await typed(app, 'Turn').toBe('z=90');
  await typed(app, 'Move').toBe('3, 0, 0');
  await size('5.25 × 2 × 2');
  await drag(app, 'Part box handle', 40, 0);
  await typed(app, 'Move').toMatch(/^3\.\d+, 0, 0$/);
  await button(/^Undo/).click();
  await typed(app, 'Move').toBe('3, 0, 0');
  await enter('Copies', '3: 1, 0, 0');
  await size('7.25 × 2 × 2');

  const picture = () => page.getByRole('application', { name: '3D view' }).screenshot();
  const before = await picture();
  await button('Hide part hull').click();
  await button('Show region hull.floor').waitFor();
  await expect.poll(async () => (await picture()).equals(before)).toBe(false);
  await expectAccessible(page);
  expect(await command(app)).toMatch(
    /\[\[body\.parts\]\]\nsource = "shape:box[^]*move = \[ 3, 0, 0 \]/,
  );

  await page.keyboard.press('Control+s');
  await page.getByRole('dialog').getByRole('textbox').fill('parts.echolu');
  await page.keyboard.press('Enter');
  await page.getByText('Unsaved').waitFor({ state: 'hidden' });
  const listed = await cliOutput('inspect parts.echolu', folder);
  expect(
    listed
      .match(/^Space .*: [\d.]+ m³/gm)
      .map((line) => line.split(': ')[1])
      .sort(),
  ).toEqual(['0.25 m³', '0.25 m³', '0.25 m³', '16 m³']);

  rmSync(join(folder, 'hull.obj'));
  await pick('copy.echolu', readFileSync(join(folder, 'parts.echolu')), () =>
    button('Import mesh…').click(),
  );
  await page.getByText('copy', { exact: true }).waitFor();
  await button('Show part hull').waitFor();
  await choose('Unit of the file', 'Centimetres');
  await size('0.0725 × 0.02 × 0.02');
  await button('Remove part box').click();
  await size('0.04 × 0.02 × 0.02');
  await button('Show region floor').waitFor();
  expect(app.errors).toEqual([]);
});
