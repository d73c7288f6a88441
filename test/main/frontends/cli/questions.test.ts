import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { polar, times, type Complex } from '../../../../common/complex.js';
import {
  capModes,
  outgoingField,
  planeWaveModes,
  pointSourceModes,
  scatteredModes,
} from '../../../support/exact-radiation.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../../support/run-cli.js';
import { hasShared, sharedDirectory } from '../../../support/shared.js';
import { octahedronStl } from './octahedron.js';
import { isLong } from '../../../support/long.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'echolu-test-'));
const run = (line: string) => cliOutput(line, folder);
const rowsOf = async (line: string) => parseCsv(await run(line));
const write = (name: string, text: string) => fs.writeFileSync(join(folder, name), text);
const cosine = (degrees: number) => Math.cos((degrees * Math.PI) / 180);
const conjugate = ({ re, im }: Complex) => ({ re, im: -im });
const cell = (row: Record<string, number>, name: string, unit: string) => ({
  re: row[`${name}_re_${unit}`],
  im: row[`${name}_im_${unit}`],
});

function expectNear(value: Complex, exact: Complex) {
  const error = Math.hypot(value.re - exact.re, value.im - exact.im);
  expect(error / Math.hypot(exact.re, exact.im)).toBeLessThan(0.01);
}

function vtuArray(file: string, name: string) {
  const text = fs.readFileSync(join(folder, file), 'utf8');
  const [, type, data] = new RegExp(`type="(\\w+)" Name="${name}"[^>]*>([^<]*)`).exec(text) ?? [];
  const { buffer } = Uint8Array.from(Buffer.from(data, 'base64').subarray(4));
  return [...(type === 'Int32' ? new Int32Array(buffer) : new Float64Array(buffer))];
}

const impedance = { re: 2, im: 1 };
const plane = scatteredModes(planeWaveModes, 1, impedance);
const sphere = 'factor shape:sphere,radius=1 --wavenumber 1';

beforeAll(async () => {
  write('points.csv', 'x,y,z\n0,2,0\n0.1,0,0\n');
  write('z.csv', 'frequency,re,im\n100,2,-1\n400,2,-1\n');
  await run(`${sphere} --convention engineering --boundary impedance:z.csv -o lined.echolu`);
  await run(`${sphere} --medium air -o rigid.echolu`);
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

describe('an impedance sphere', () => {
  it('has the exact source-by-receiver matrix', async () => {
    write('from.csv', 'azimuth,elevation\n200,0\n');
    const rows = await rowsOf(
      'solve lined.echolu --source 0:40:40,0 --sources from.csv --azimuth 0,130 --convention physics',
    );
    expect(rows.map((row) => row.source_azimuth_deg)).toEqual([0, 0, 40, 40, 200, 200]);
    for (const row of rows) {
      const between = cosine(row.source_azimuth_deg - row.receiver_azimuth_deg);
      expectNear(cell(row, 'amplitude', 'm'), outgoingField(plane, 1, Infinity, between));
    }
  });

  it('has the exact cross sections', async () => {
    const [row] = await rowsOf('solve lined.echolu --source 10,20 --totals');
    let scattering = 0;
    for (let n = 0; n < 10; n++)
      scattering += (4 * Math.PI * (plane(n).re ** 2 + plane(n).im ** 2)) / (2 * n + 1);
    const extinction = 4 * Math.PI * outgoingField(plane, 1, Infinity, -1).im;
    expect(row.scattering_cross_section_m2 / scattering).toBeCloseTo(1, 2);
    expect(row.extinction_cross_section_m2 / extinction).toBeCloseTo(1, 2);
    expect(row.absorption_cross_section_m2 / (extinction - scattering)).toBeCloseTo(1, 2);
  });

  it('takes an array and gives pressures for e^(+jωt), as it was factored', async () => {
    write('array.csv', 'x,y,z,re,im\n3,0,0,1,2\n');
    const text = await run('solve lined.echolu --array array.csv --points points.csv');
    const [header, , inside] = text.split('\n');
    expect(header).toBe(
      'frequency_hz,x_m,y_m,z_m,scattered_re_pa,scattered_im_pa,total_re_pa,total_im_pa,level_db',
    );
    expect(inside).toMatch(/,0\.1,0,0,,,,,$/);
    const [row] = parseCsv(text);
    const field = outgoingField(scatteredModes(pointSourceModes(1, 3), 1, impedance), 1, 2, 0);
    const direct = polar(1 / Math.sqrt(13), Math.sqrt(13));
    const driven = (value: Complex) => times({ re: 1, im: 2 }, conjugate(value));
    const total = driven({ re: field.re + direct.re, im: field.im + direct.im });
    expectNear(cell(row, 'scattered', 'pa'), driven(field));
    expectNear(cell(row, 'total', 'pa'), total);
    expect(row.level_db).toBeCloseTo(20 * Math.log10(Math.hypot(total.re, total.im)) + 116.99, 1);
  });

  it('gives a point source its far field, with no source angles', async () => {
    const text = await run(
      'solve lined.echolu --point-source 3,0,0 --azimuth 0 --with-direct --convention physics',
    );
    expect(text.split('\n')[1]).toMatch(/^[\d.]+,,,0,0,/);
    const modes = scatteredModes(pointSourceModes(1, 3), 1, impedance);
    const [field, direct] = [outgoingField(modes, 1, Infinity, 1), polar(1, -3)];
    expectNear(cell(parseCsv(text)[0], 'amplitude', 'm'), {
      re: field.re + direct.re,
      im: field.im + direct.im,
    });
  });

  it('writes its surface as VTU', async () => {
    await run('solve lined.echolu --source 0,0 --surface -o surface.vtu --convention physics');
    const [points, re, im] = ['Points', 'total_re_pa', 'total_im_pa'].map((name) =>
      vtuArray('surface.vtu', name),
    );
    for (let vertex = 0; vertex < re.length; vertex += 97) {
      const x = points[3 * vertex];
      const field = outgoingField(plane, 1, 1, x);
      const error = [re[vertex] - field.re - Math.cos(x), im[vertex] - field.im + Math.sin(x)];
      expect(Math.hypot(...error)).toBeLessThan(0.02);
    }
  });
});

describe('a pulsating sphere in air', () => {
  const exact = (range: number) =>
    times({ re: 343 * 1.204, im: 0 }, outgoingField(capModes(1, -1), 1, range, 1));

  it('has the exact surface field', async () => {
    const rows = await rowsOf('solve rigid.echolu --vibrate 0,1 --surface');
    expect(rows.reduce((sum, row) => sum + row.area_m2, 0)).toBeCloseTo(4 * Math.PI, 2);
    for (const row of rows.filter((_, node) => node % 13 === 0)) {
      expectNear(cell(row, 'total', 'pa'), times({ re: 0, im: 1 }, exact(1)));
      expectNear(cell(row, 'velocity', 'm_s'), { re: 0, im: 1 });
    }
  });

  it('has the exact slice, as CSV and as VTU', async () => {
    const rows = await rowsOf('solve rigid.echolu --vibrate 1 --slice y=0,4,3');
    expect(rows.slice(0, 4).map((row) => [row.x_m, row.y_m, row.z_m].join())).toEqual([
      '-2,0,-2',
      '0,0,-2',
      '2,0,-2',
      '-2,0,0',
    ]);
    const { re, im } = exact(2);
    expectNear(cell(rows[1], 'total', 'pa'), exact(2));
    expect(rows[1].level_db).toBeCloseTo(20 * Math.log10(Math.hypot(re, im)) + 90.97, 1);

    await run('solve rigid.echolu --vibrate 1 --slice 0,0,1:4,0,0:0,0,2:3,2 -o slice.vtu');
    expect(vtuArray('slice.vtu', 'connectivity')).toEqual([0, 1, 4, 3, 1, 2, 5, 4]);
    const values = vtuArray('slice.vtu', 'total_re_pa');
    expect(values[1]).toBeNaN();
    expect(values[4] / re).toBeCloseTo(1, 2);
  });

  it('radiates the exact power', async () => {
    const totals = JSON.parse(await run('solve rigid.echolu --vibrate 1 --totals --json'));
    // ½ρc v² S (ka)²/(1 + (ka)²)
    expect(totals.radiatedPower / (343 * 1.204 * Math.PI)).toBeCloseTo(1, 2);
    expect(totals.directivityIndex).toBeCloseTo(0, 1);
  });
});

it('logs each region, warns of a negative resistance, and defuses a name', async () => {
  write('named.stl', octahedronStl(1).replaceAll('octahedron', '=SUM(A1)'));
  const { stderr } = await runCli(
    'factor named.stl --wavenumber 0.1 --order 2 --boundary =SUM(A1)=impedance:-3,1 -o named.echolu',
    folder,
  );
  expect(stderr).toMatch(/=SUM\(A1\): impedance \(-3 \+ 1i\) ρc.*, 6\.928 m²/);
  const solved = await runCli('solve named.echolu --source 0,0 --surface', folder);
  expect(solved.stdout).toContain('SUM(A1)');
  expect(solved.stdout).not.toMatch(/,"?=/);
  expect(solved.stderr).toMatch(/WARNING: .*negative resistance/);
});

it.each([
  [`${sphere} --dry-run --boundary lid=soft`, /no region "lid"\. The body has "/],
  ['solve rigid.echolu --vibrate 1 --totals -o a.vtu', /VTU is for/],
  ['solve rigid.echolu --vibrate 1 --points points.csv -o points.csv', /same file as the input/],
])('refuses %s', async (line, cause) => {
  expectRefusal(await runCli(line, folder), cause);
});

it.each([
  ['--point-source 0.5,0,0', /inside the body/],
  ['--vibrate 1 --vibrate 0', /Nothing radiates/],
])('refuses %s once the factors are loaded', async (excitation, cause) => {
  expect(await runCli(`solve rigid.echolu ${excitation} --totals --json`, folder)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});

it.runIf(isLong && hasShared)('makes a monopole of a real loudspeaker at 10 Hz', async () => {
  const mesh = join(sharedDirectory, 'meshes', 'Loudspeaker.msh');
  const options = '--medium air --frequency 10 --order 1 --json -o speaker.echolu'.split(' ');
  const { body } = JSON.parse(await cliOutput(['factor', mesh, ...options], folder));
  const [row] = await rowsOf('solve speaker.echolu --vibrate 2=0.1 --vibrate 3=0.1 --totals');
  const flow = 0.1 * (body.regions[1].area + body.regions[2].area);
  const power = (1.204 * (2 * Math.PI * 10 * flow) ** 2) / (8 * Math.PI * 343);
  expect(Math.abs(row.radiated_power_w / power - 1)).toBeLessThan(0.01);
  expect(row.directivity_index_db).toBeCloseTo(0, 1);
});
