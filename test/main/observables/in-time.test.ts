import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { signalAt } from '../../../main/observables/pulse.js';
import { rigidPressure } from '../../support/exact-radiation.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';

it.skipIf(!existsSync('/usr/bin/mysofa2json'))("writes a rigid sphere's impulse responses as SOFA, which libmysofa reads", async () => {
  const [folder, radius] = [scratchFolder(), 0.0875];
  writeFileSync(join(folder, 'ears.csv'), `x,y,z\n0,${radius},0\n0,${-radius},0\n`);
  await cliOutput(`sweep shape:sphere,radius=${radius} --medium air --frequency 200:4kHz:200 --source 0:355:5,0 --points ears.csv -o head.sofa`, folder);
  const { Variables, Attributes } = JSON.parse(execFileSync('mysofa2json', ['-c', 'head.sofa'], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 }));
  expect(Attributes.SOFAConventions).toBe('SimpleFreeFieldHRIR');
  const [sources, ears, length] = Variables['Data.IR'].Dimensions;
  expect([sources, ears]).toEqual([72, 2]);
  const [rate] = Variables['Data.SamplingRate'].Values;
  const origin = Number(/sample (\d+)/.exec(Attributes.Comment)[1]);
  for (let source = 0; source < sources; source++) {
    const cosine = Math.sin((Variables.SourcePosition.Values[3 * source] * Math.PI) / 180);
    const left = Variables['Data.IR'].Values.slice(2 * source * length, (2 * source + 1) * length);
    for (let frequency = 200; frequency <= 4000; frequency += 200) {
      const [re, im] = [Math.cos, Math.sin].map((wave) => left.reduce((sum, value, at) => sum + value * wave((2 * Math.PI * frequency * (at - origin)) / rate), 0));
      const exact = rigidPressure((2 * Math.PI * frequency * radius) / 343, cosine);
      // 1.15 % is 0.1 dB, and here holds the phase too.
      expect(Math.hypot(re - exact.re, im - exact.im) / Math.hypot(exact.re, exact.im), `${source} ${frequency}`).toBeLessThan(0.0115);
    }
    if (cosine < 0.5) continue;
    // A lit ear hears the wave as it passes, and only the band's own ringing before.
    const arrival = origin - (rate * radius * cosine) / 343;
    expect(Math.abs(left.indexOf(Math.max(...left)) - arrival)).toBeLessThan(2);
    const energy = (values: number[]) => values.reduce((sum, value) => sum + value * value, 0);
    expect(energy(left.slice(0, arrival - rate / 4000)) / energy(left)).toBeLessThan(0.01);
  }
});

it("gives a small soft sphere's echo of a chirp", async () => {
  const signal = { start: 2000, stop: 6000, duration: 0.002 };
  const rows = parseCsv(await cliOutput('sweep shape:sphere,radius=0.05 --boundary soft --monostatic --azimuth 0 --pulse 2kHz:6kHz,2ms', scratchFolder()));
  // The Fourier integral of the series, by a plain sum.
  const terms = Array.from({ length: 400 }, (_, bin) => {
    const rate = 2 * Math.PI * 50 * (bin + 0.5);
    const [re, im] = [Math.cos, Math.sin].map((wave) => Array.from({ length: 400 }, (_, at) => signalAt(signal, at * 5e-6) * wave(rate * at * 5e-6) * 5e-6).reduce((a, b) => a + b));
    const echo = sphereFarField('soft', rate / 1500, 0.05, -1);
    return { rate, re: re * echo.re - im * echo.im, im: re * echo.im + im * echo.re };
  });
  expect(rows.length).toBeGreaterThan(100);
  for (const { time_s: time, echo_pa_m: echo } of rows) {
    const exact = terms.reduce((sum, { rate, re, im }) => sum + 100 * (re * Math.cos(rate * time) + im * Math.sin(rate * time)), 0);
    expect(Math.abs(echo - exact)).toBeLessThan(0.01 * 0.05);
  }
});

it('averages the echo over tilt as a plain sum over directions does', async () => {
  const folder = scratchFolder();
  await cliOutput('factor shape:spheroid,major=1,minor=0.2 --wavenumber 5 --boundary soft -o a.echolu', folder);
  const [mean] = parseCsv(await cliOutput('solve a.echolu --tilt 10,8', folder));
  await cliOutput('solve a.echolu --monostatic --azimuth 0 --elevation 40:120:0.5 -o all.csv', folder);
  const sum = parseCsv(readFileSync(join(folder, 'all.csv'), 'utf8')).reduce(
    (total, row) => total + (0.5 * row.differential_cross_section_m2 * Math.exp(-0.5 * ((row.receiver_elevation_deg - 80) / 8) ** 2)) / (8 * Math.sqrt(2 * Math.PI)),
    0,
  );
  expect(mean.mean_target_strength_db).toBeCloseTo(10 * Math.log10(sum), 1);
  expectRefusal(await runCli('solve a.echolu --monostatic --azimuth 0 --pulse 1kHz,5ms', folder), /many frequencies/);
});
