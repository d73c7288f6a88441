import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { factorSummarySchema } from '../../../../main/contract/factorization.js';
import { ProjectReader } from '../../../../solver/storage/project-reader.js';
import { cliOutput, expectRefusal, parseCsv, runCli, startCli } from '../../../support/run-cli.js';
import { readProject, saveProject } from '../../../solver/storage/projects.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { sharedDirectory } from '../../../support/shared.js';
import { octahedronStl } from './octahedron.js';
import { isLong } from '../../../support/long.js';

type Row = Record<string, number>;

/** |f_a − f_b| / |f_b|. */
function difference(a: Row, b: Row) {
  const gap = Math.hypot(a.amplitude_re_m - b.amplitude_re_m, a.amplitude_im_m - b.amplitude_im_m);
  return gap / Math.hypot(b.amplitude_re_m, b.amplitude_im_m);
}

describe('inspect', () => {
  it('measures a mesh in metres', async () => {
    const folder = scratchFolder();
    fs.writeFileSync(join(folder, 'a.stl'), octahedronStl(500));
    expect(JSON.parse(await cliOutput('inspect a.stl --unit mm --json', folder))).toMatchObject({
      triangles: 8,
      bodies: 1,
      closed: true,
      area: expect.closeTo(Math.sqrt(3), 10),
      volume: expect.closeTo(1 / 6, 10),
      bounds: { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] },
      regions: expect.any(Array),
      repairs: expect.any(Array),
      problems: [],
    });
    expect(await cliOutput('inspect a.stl --unit mm', folder)).toMatch(/Size +1 × 1 × 1 m/);
  });

  it('reports an open surface, and exits 0', async () => {
    const folder = scratchFolder();
    fs.writeFileSync(join(folder, 'a.stl'), octahedronStl(1, 7));
    expect(await cliOutput('inspect a.stl', folder)).toMatch(/Closed +no[^]*PROBLEM/);
  });
});

describe('factor', () => {
  it('forecasts without writing', async () => {
    const folder = scratchFolder();
    const line = 'factor shape:sphere,radius=1 --frequency 343 --medium air --dry-run';
    const { unknowns, forecast } = JSON.parse(
      await cliOutput(`${line} --json -o a.echolu`, folder),
    );
    expect(Math.min(unknowns, forecast.peakBytes, forecast.seconds)).toBeGreaterThan(0);
    expect(await cliOutput(line, folder)).toMatch(/2 × 2 × 2 m \(2 × 2 × 2 wavelengths\)/);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it.skipIf(process.platform === 'win32')(
    'stops on Ctrl-C, and keeps the earlier file',
    async () => {
      const folder = scratchFolder();
      saveProject(join(folder, 'a.echolu'), { name: 'earlier' });
      const { child, result } = startCli(
        'factor shape:sphere,radius=1 --wavenumber 12 -o a.echolu',
        folder,
      );
      await once(child.stderr, 'data');
      child.kill('SIGINT');
      expect(await result).toMatchObject({ status: 130, stdout: '' });
      expect(fs.readdirSync(folder)).toEqual(['a.echolu']);
      expect(readProject(join(folder, 'a.echolu'))).toEqual({ name: 'earlier' });
    },
  );

  it('gives a small soft sphere its exact amplitude, and verifies it', async () => {
    const folder = scratchFolder();
    await cliOutput(
      'factor shape:sphere,radius=2 --wavenumber 0.005 --boundary soft -o a.echolu',
      folder,
    );
    const [row] = parseCsv(await cliOutput('solve a.echolu --monostatic --azimuth 0', folder));
    // The monopole, f = −exp(−ika)·sin(ka)/k; the next term is smaller by 3(ka)².
    const monopole = {
      amplitude_re_m: -200 * Math.sin(0.01) * Math.cos(0.01),
      amplitude_im_m: 200 * Math.sin(0.01) ** 2,
    };
    expect(difference(row, monopole)).toBeLessThan(0.01);
    expect(row.frequency_hz).toBeCloseTo((0.005 * 1500) / (2 * Math.PI), 12);
    const verification = JSON.parse(await cliOutput('verify a.echolu --json', folder));
    expect(verification.paperError).toBeLessThan(0.01);
    expect(verification.relativeError).toBeLessThan(0.01);
  });
});

describe('a saved project whose mesh is gone', () => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'echolu-test-'));
  const factor = 'factor a.stl --unit mm --frequency 5kHz --json';
  const sweep = '--monostatic --azimuth -90:90:15 --elevation -20,35';
  let printed: Record<string, unknown>;
  let csv: string;
  let unchecked: string;

  beforeAll(async () => {
    fs.writeFileSync(join(folder, 'a.stl'), octahedronStl(100));
    printed = JSON.parse(await cliOutput(`${factor} --threads 2 -o a.echolu`, folder));
    await cliOutput(`${factor} --threads 1 -o one.echolu`, folder);
    fs.rmSync(join(folder, 'a.stl'));
    csv = await cliOutput(`solve a.echolu ${sweep}`, folder);
    unchecked = await cliOutput(`solve a.echolu ${sweep} --unchecked`, folder);
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  it('reports what factor reported', async () => {
    expect(factorSummarySchema.parse(printed).residual).toBeLessThanOrEqual(1e-4);
    expect(JSON.parse(await cliOutput('inspect a.echolu --json', folder))).toEqual(printed);
    expect(await cliOutput('inspect a.echolu', folder)).toMatch(/5 kHz[^]*Residual[^]*root/);
  });

  it('gives the same bytes again, to a file or through /dev/stdout', async () => {
    expect(parseCsv(csv)).toHaveLength(26);
    expect(await cliOutput(`solve a.echolu ${sweep} -o a.csv`, folder)).toBe('');
    expect(fs.readFileSync(join(folder, 'a.csv'), 'utf8')).toBe(csv);
    if (process.platform === 'win32') return;
    expect(await cliOutput(`solve a.echolu ${sweep} --unchecked -o /dev/stdout`, folder)).toBe(
      unchecked,
    );
  });

  it('agrees between one thread and two', async () => {
    const single = parseCsv(await cliOutput(`solve one.echolu ${sweep} --threads 1`, folder));
    parseCsv(csv).forEach((row, index) =>
      expect(difference(single[index], row)).toBeLessThan(1e-4),
    );
  });

  it('gives the monostatic echo at the source of a bistatic pattern', async () => {
    const line = 'solve a.echolu --source -30,35 --azimuth -30,150 --elevation 35';
    const [back, away] = parseCsv(await cliOutput(`${line} --unchecked`, folder));
    const echo = parseCsv(csv).filter((row) => row.source_azimuth_deg === -30)[1];
    const own = parseCsv(unchecked);
    expect(difference(back, own.filter((row) => row.source_azimuth_deg === -30)[1])).toBeLessThan(
      1e-4,
    );
    const [checked] = parseCsv(await cliOutput(line, folder));
    const listed = parseCsv(await cliOutput(`solve a.echolu ${sweep} --errors`, folder));
    const { error_estimate } = listed.filter((row) => row.source_azimuth_deg === -30)[1];
    const size = Math.sqrt(echo.differential_cross_section_m2);
    expect(difference(checked, echo) * size).toBeLessThan(3 * error_estimate);
    expect(away).toMatchObject({ source_azimuth_deg: -30, receiver_azimuth_deg: 150 });
  });

  it('verifies', async () => {
    const verification = JSON.parse(await cliOutput('verify a.echolu --json', folder));
    expect(verification.residual).toBeLessThanOrEqual(1e-4);
    expect(verification).toMatchObject({
      errorEstimate: expect.any(Number),
      logDeterminant: { re: expect.any(Number), im: expect.any(Number) },
    });
    expect(verification).not.toHaveProperty('paperError');
  });

  it('ends quietly when the reader of its output goes away', async () => {
    const { child, result } = startCli(`solve a.echolu ${sweep} --unchecked`, folder);
    child.stdout.destroy();
    const { status, stderr } = await result;
    expect(stderr).not.toMatch(/EPIPE/);
    expect(status).toBe(0);
  });

  it('is not replaced by a CSV, nor taken for a mesh', async () => {
    expectRefusal(
      await runCli(`solve a.echolu ${sweep} -o one.echolu`, folder),
      /replace a project/,
    );
    expectRefusal(await runCli('factor a.echolu --frequency 1 --dry-run', folder), /is a project/);
  });

  it('is refused when cut or altered, with no CSV', async () => {
    const bytes = fs.readFileSync(join(folder, 'a.echolu'));
    const reader = ProjectReader.open(join(folder, 'a.echolu'));
    const largest = reader.entries.reduce((a, b) => (b.length > a.length ? b : a));
    reader.close();
    const copies = scratchFolder();
    fs.writeFileSync(join(copies, 'cut.echolu'), bytes.subarray(0, bytes.length - 1));
    bytes[largest.offset + (largest.length >> 1)] ^= 1;
    fs.writeFileSync(join(copies, 'altered.echolu'), bytes);

    expectRefusal(await runCli(`solve cut.echolu ${sweep} -o a.csv`, copies), /cut short/);
    for (const line of [`solve altered.echolu ${sweep} -o a.csv`, 'verify altered.echolu']) {
      const stderr = expect.stringContaining(`"${largest.name}" fails its checksum`);
      expect(await runCli(line, copies)).toEqual({ status: 2, stdout: '', stderr });
    }
    expect(fs.readdirSync(copies).sort()).toEqual(['altered.echolu', 'cut.echolu']);
  });
});

const ribcage = join(sharedDirectory, 'meshes', 'ribcage4-h-4.msh');

it.runIf(isLong && fs.existsSync(ribcage))(
  'solves a ribcage for a thousand directions',
  async () => {
    const folder = scratchFolder();
    const options = '--unit mm --frequency 50kHz --boundary rigid -o ribs.echolu --json'.split(' ');
    const summary = JSON.parse(await cliOutput(['factor', ribcage, ...options], folder));
    expect(summary.residual).toBeLessThanOrEqual(1e-4);
    await cliOutput('solve ribs.echolu --monostatic --azimuth 0:359.64:0.36 -o ribs.csv', folder);
    const rows = parseCsv(fs.readFileSync(join(folder, 'ribs.csv'), 'utf8'));
    expect(rows).toHaveLength(1000);
    expect(rows[999].receiver_azimuth_deg).toBe(359.64);
    expect(rows.flatMap(Object.values).every(Number.isFinite)).toBe(true);
  },
);
