// Solids, shells, their loads and dry modes, against a breathing sphere and a published target strength.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { difference, norm, quotient } from '../../common/complex.js';
import { isLong } from '../support/long.js';
import { icosphere } from '../support/mesh-writers.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { openApp } from './open-app.js';
import { expectAccessible } from './page-checks.js';

type App = Awaited<ReturnType<typeof openApp>>;

const ONE_THREAD = ['--threads', '1'];
/** Per square metre of a steel sphere, 1 m in radius and 5 mm thick, as it breathes. */
const [MASS, STIFFNESS] = [7850 * 0.005, (2 * 210e9 * 0.005) / (1 - 0.3)];
const FREQUENCY = 100;

/** The outward velocity that 1 Pa gives it in water: −1 over the sum of the two impedances. */
function breathing(loss = 0): number[] {
  const omega = 2 * Math.PI * FREQUENCY;
  const ka = omega / 1500;
  const water = (1026 * 1500 * ka) / (1 + ka ** 2);
  const { re, im } = quotient(
    { re: -1, im: 0 },
    { re: water * ka + (loss * STIFFNESS) / omega, im: STIFFNESS / omega - MASS * omega - water },
  );
  return [re, im];
}

const typed = ({ field }: App, name: string) =>
  expect.poll(() => field(name).inputValue(), { timeout: 10_000 });

/** Gives the mean of the computed velocity. */
async function meanVelocity({ page, button, exported }: App): Promise<number[]> {
  await button('Compute on the surface').click();
  await page
    .getByRole('list', { name: 'Results' })
    .getByText(/Surface field/)
    .first()
    .waitFor();
  const rows = parseCsv(String(await exported('Export the result as CSV')));
  return ['re', 'im'].map(
    (part) =>
      rows.reduce((sum, row) => sum + row.area_m2 * row[`velocity_${part}_m_s`], 0) / (4 * Math.PI),
  );
}

function miss(...pair: number[][]): number {
  const [value, exact] = pair.map((parts) => Float64Array.from(parts));
  return norm(difference(value, exact)) / norm(exact);
}

async function openSphere(): Promise<App> {
  const app = await openApp(undefined, ONE_THREAD);
  await app.button('Rigid sphere').click();
  await app.openStep('Physics');
  await app.enter('Frequency', `${FREQUENCY}`);
  return app;
}

test('a steel shell breathes under a pressure, and the view shows its motion', async () => {
  const app = await openSphere();
  const { page, button, choose, enter, openStep } = app;
  await choose('Boundary', 'Elastic shell');
  await choose('Material', 'Aluminium');
  await typed(app, 'Young’s modulus').toBe('70');
  await enter('Young’s modulus', '210e9');
  await page.getByText('A bare number is in GPa').waitFor();
  await enter('Young’s modulus', '210');
  await page.getByRole('textbox', { name: 'Density' }).last().fill('7850');
  await enter('Thickness', '5');
  await page.getByRole('img', { name: /Conditions: Elastic shell/ }).waitFor();
  await page.getByRole('group', { name: 'Space 1' }).getByLabel('Fill').waitFor();

  await openStep('Solve');
  await choose('Excitation', 'Vibration');
  await button('Add pressure').click();
  await button('Factor').click();
  expect(miss(await meanVelocity(app), breathing())).toBeLessThan(0.02);
  expect(String(await app.exported('Export the result as VTU'))).toMatch(/Name="velocity/);
  await button('Wall motion').click();
  await page.getByRole('img', { name: /Normal velocity × ρc/ }).waitFor();
  expect(app.errors).toEqual([]);
});

test.runIf(isLong)('a file of dry modes breathes as the shell does, with its loss', async () => {
  const app = await openSphere();
  const { vertices } = icosphere(1, 8);
  const [frequency, shape] = [
    Math.sqrt(STIFFNESS / MASS) / (2 * Math.PI),
    1 / Math.sqrt(4 * Math.PI * MASS),
  ];
  const rows = Array.from({ length: vertices.length / 3 }, (_, at) =>
    [frequency, ...vertices.subarray(3 * at, 3 * at + 3), shape].join(),
  );
  await app.openStep('Solve');
  await app.pick('modes.csv', ['frequency_hz,x_m,y_m,z_m,un', ...rows].join('\n'), () =>
    app.button('Dry modes…').click(),
  );
  await app.enter('Modal loss factor', '0.2');
  await app.choose('Excitation', 'Vibration');
  await app.button('Add pressure').click();
  await app.button('Factor').click();
  expect(miss(await meanVelocity(app), breathing(0.2))).toBeLessThan(0.02);
  await app.button('Wall motion').click();
  // ρc |v| is 0.35 Pa, where the pressure on the wall is 0.14 Pa.
  await app.page
    .getByRole('img', { name: /Normal velocity × ρc \(magnitude, Pa\): 0 to 0\.4/ })
    .waitFor();
  await expectAccessible(app.page);

  await app.page.close();

  // A command's modes come on screen with its study, and go into the next response.
  await cliOutput(
    'sweep shape:sphere,radius=1 --frequency 100 --dry-modes modes.csv --mode-loss 0.1 --monostatic --azimuth 0 --threads 1 --project modes.echolu',
    app.folder,
  );
  const other = await openApp(app.folder, [join(app.folder, 'modes.echolu'), ...ONE_THREAD]);
  await other.button(/^Duplicate/).click();
  await typed(other, 'Modal loss factor').toBe('0.1');
  await other.enter('Modal loss factor', '0.3');
  await other.button('Compute the response').click();
  await other.page.getByText('1 of 1 frequencies').nth(1).waitFor();
  expect(String(await other.exported('Export the study file'))).toMatch(/modes\.csv"\nloss = 0\.3/);
  expect([...app.errors, ...other.errors]).toEqual([]);
});

test.runIf(isLong)(
  'the loads of a command pass through the forms and a saved project',
  async () => {
    const folder = scratchFolder();
    const project = [join(folder, 'shell.echolu'), ...ONE_THREAD];
    await cliOutput(
      'sweep shape:sphere,radius=1 --frequency 20 --boundary shell:steel,50mm --force 1,0,0=2,0,1-3i --pressure surface=4+5i --azimuth 0,90 --accuracy 5% --threads 1 --project shell.echolu',
      folder,
    );
    const first = await openApp(folder, project);
    const expected = parseCsv(String(await first.exported('Export the result as CSV')));
    await first.button(/^Duplicate/).click();
    await first.page.getByText('Unsaved').waitFor();
    await first.page.keyboard.press('Control+s');
    await first.page.getByText('Unsaved').waitFor({ state: 'hidden' });
    await first.page.close();

    const app = await openApp(folder, project);
    await app.openStep('Physics');
    await typed(app, 'Thickness').toBe('50');
    await app.openStep('Response');
    await typed(app, 'Force 1').toBe('2,0,1-3i');
    await typed(app, 'Pressure 1').toBe('4, 5');
    await app.button('Compute the response').click();
    await app.page.getByText('1 of 1 frequencies').nth(1).waitFor();
    expect(String(await app.exported('Export the study file'))).toMatch(/forces[^]*pressures/);
    const rows = parseCsv(String(await app.exported('Export the result as CSV')));
    expect(rows.map((row) => [row.pressure_at_1m_re_pa, row.pressure_at_1m_im_pa])).toEqual(
      expected.map((row) => [row.amplitude_re_m, row.amplitude_im_m]),
    );
    await app.button('Add force').click();
    await typed(app, 'Force 2').toBe('1, 0, 0');
    await expectAccessible(app.page);
    expect([...first.errors, ...app.errors]).toEqual([]);
  },
);

test.runIf(isLong)('the calibration sphere has its published target strength', async () => {
  const app = await openApp();
  await app.button(/^Calibration sphere/).click();
  await app.button('Compute the response').click();
  await app.page.getByText('3 of 3 frequencies').waitFor();
  const [, at38, at70] = parseCsv(String(await app.exported('Export the result as CSV')));
  // The default accuracy of 1 % is 0.09 dB.
  expect(Math.abs(at38.target_strength_db + 42.33)).toBeLessThan(0.09);
  expect(Math.abs(at70.target_strength_db + 41.07)).toBeLessThan(0.09);
  await app.openStep('Physics');
  await typed(app, 'Shear speed').toBe('4171');
  await expectAccessible(app.page);
  expect(app.errors).toEqual([]);
});
