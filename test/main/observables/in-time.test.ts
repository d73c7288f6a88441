import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { signalAt } from '../../../main/observables/signal.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { isLong } from '../../support/long.js';

it.runIf(isLong)("gives a small soft sphere's echo of a chirp", async () => {
  const signal = { start: 2000, stop: 6000, duration: 0.002 };
  const rows = parseCsv(
    await cliOutput(
      'sweep shape:sphere,radius=0.05 --boundary soft --monostatic --azimuth 0 --pulse 2kHz:6kHz,2ms',
      scratchFolder(),
    ),
  );
  // The Fourier integral of the series, by a plain sum that repeats only after 50 ms.
  const terms = Array.from({ length: 1000 }, (_, bin) => {
    const rate = 2 * Math.PI * 20 * (bin + 0.5);
    const [re, im] = [Math.cos, Math.sin].map((wave) =>
      Array.from(
        { length: 400 },
        (_, at) => signalAt(signal, at * 5e-6) * wave(rate * at * 5e-6) * 5e-6,
      ).reduce((a, b) => a + b),
    );
    const echo = sphereFarField('soft', rate / 1500, 0.05, -1);
    return { rate, re: re * echo.re - im * echo.im, im: re * echo.im + im * echo.re };
  });
  expect(rows.length).toBeGreaterThan(100);
  for (const { time_s: time, echo_pa_m: echo } of rows) {
    const exact = terms.reduce(
      (sum, { rate, re, im }) =>
        sum + 40 * (re * Math.cos(rate * time) + im * Math.sin(rate * time)),
      0,
    );
    expect(Math.abs(echo - exact)).toBeLessThan(0.01 * 0.05);
  }
});

it('averages the echo over tilt as a plain sum over directions does', async () => {
  const folder = scratchFolder();
  await cliOutput(
    'factor shape:spheroid,major=1,minor=0.2 --wavenumber 5 --boundary soft -o a.echolu',
    folder,
  );
  const [mean] = parseCsv(await cliOutput('solve a.echolu --tilt 10,8', folder));
  await cliOutput(
    'solve a.echolu --monostatic --azimuth 0 --elevation 40:120:0.5 -o all.csv',
    folder,
  );
  const sum = parseCsv(readFileSync(join(folder, 'all.csv'), 'utf8')).reduce(
    (total, row) =>
      total +
      (0.5 *
        row.differential_cross_section_m2 *
        Math.exp(-0.5 * ((row.receiver_elevation_deg - 80) / 8) ** 2)) /
        (8 * Math.sqrt(2 * Math.PI)),
    0,
  );
  expect(mean.mean_target_strength_db).toBeCloseTo(10 * Math.log10(sum), 1);
  expectRefusal(
    await runCli('solve a.echolu --monostatic --azimuth 0 --pulse 1kHz,5ms', folder),
    /many frequencies/,
  );
});
