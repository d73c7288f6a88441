import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { splitMesh } from '../../../../geometry/planes/split-mesh.js';
import {
  boxMesh,
  flatMesh,
  icosphere,
  joinMeshes,
  objText,
  translateMesh,
} from '../../../support/mesh-writers.js';
import { projectRoot } from '../../../support/project-root.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../../support/run-cli.js';
import { sharedScratchFolder } from '../../../support/scratch-folder.js';
import { isLong } from '../../../support/long.js';

const folder = sharedScratchFolder();
const inspected = async (line: string) =>
  JSON.parse(await cliOutput(`inspect ${line} --json`, folder));
const half = splitMesh(boxMesh(2, 1, 1), { axis: 0, offset: 0, sign: 1 }).front;
const stations = [0, 0.01, 0.03, 0.06, 0.1, 0.14, 0.17, 0.19, 0.2];
/** Of the ellipsoid with half axes of 0.1, 0.01 and 0.02 m. */
const ellipsoid = stations.map((x) => [
  x,
  ...[0.02, 0.02, -0.02].map(
    (size) =>
      size * Math.sqrt(Math.abs(1 - (x / 0.1 - 1) ** 2) > 1e-12 ? 1 - (x / 0.1 - 1) ** 2 : 0),
  ),
]);

beforeAll(() => {
  const files = {
    'half.obj': objText(half),
    'lifted.obj': objText(translateMesh(half, [0.02, 0, 0])),
    'sheet.obj': objText(flatMesh([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], [0, 1, 2, 0, 2, 3])),
    'flesh.obj': objText(boxMesh(1)),
    'bladder.obj': objText(icosphere(0.2, 2)),
    'astride.obj': objText(translateMesh(icosphere(0.2, 2), [0.5, 0, 0])),
    'both.obj': objText(joinMeshes(boxMesh(1), icosphere(0.2, 2))),
    'under.csv': 'x,y,z\n0,0,-3\n',
    'bands.csv': 'frequency_hz,alpha\n125,0.2\n250,0.75\n',
    'fish.csv': `x_b,w_b,z_bU,z_bL\n${ellipsoid.join('\n')}\n`,
    'bad.csv': 'x_b,w_b,z_bU,z_bL\n0,0,0,0\n1,1,-1,1\n2,0,0,0\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
});

const ball = 'shape:sphere,radius=1 --frequency 100';
const echo = '--monostatic --azimuth 0';

it.each([
  ['factor half.obj --frequency 100 --dry-run', /half model.*--mirror x/],
  ['factor sheet.obj --frequency 100 --ground=-1 --dry-run', /--thicken auto/],
  [
    'factor lifted.obj --mirror x --frequency 100 --dry-run',
    /misses the mirror plane x = 0.* by 20 mm, at \(0.02,/,
  ],
  ['factor lifted.obj --baffle x=0 --frequency 100 --dry-run', /misses the plane x = 0.* by 20 mm/],
  ['factor flesh.obj --mirror x --frequency 100 --dry-run', /reaches 500 mm across that plane/],
  ['factor lifted.obj --interior --frequency 100 --dry-run', /leaks through an opening at \(0.02,/],
  [`factor ${ball} --ground 2 --dry-run`, /at \(.*\) m, lies on the wrong side of the plane z = 2/],
  [`factor ${ball} --ground -2 --sea-surface 2 --dry-run`, /at most one across each axis/],
  [
    `sweep ${ball} --ground -2 ${echo} --elevation -30`,
    /source at azimuth 0°, elevation -30° is on the wrong side/,
  ],
  [
    `sweep ${ball} --ground -2 --source 0,30 --points under.csv`,
    /point at \(0, 0, -3\) m is on the wrong side/,
  ],
  [
    `sweep ${ball} --sea-surface 2 --point-source 0,0,3 --azimuth 0`,
    /source at \(0, 0, 3\) m is on the wrong side/,
  ],
  [`sweep ${ball} --interior ${echo}`, /No plane wave reaches an interior/],
  [`factor ${ball} --boundary fluid:-1,1500 --dry-run`, /density must be a positive/],
  [`factor ${ball} --boundary fluid:1000,0 --dry-run`, /sound speed must be a positive/],
  [`factor ${ball} --boundary fluid:1000,1500,-1 --dry-run`, /gain energy/],
  ['factor shape:sphere,radius=1 --frequency 100 --boundary fluid:1000,0.2 --dry-run', /memory/],
  [
    'factor flesh.obj astride.obj --frequency 100 --boundary flesh --dry-run',
    /cross or touch at \(0.5,/,
  ],
  [
    'factor shape:sphere,radius=1 --frequency 1000 --boundary absorption:bands.csv --dry-run',
    /covers 125 to 250 Hz/,
  ],
  ['inspect bad.csv', /at x_b = 1 .* the upper curve lies under the lower/],
])('refuses %s', async (line, cause) => expectRefusal(await runCli(line, folder), cause));

it('takes a lone sheet in open space for a thin plate, and says so', async () => {
  expect(await cliOutput('factor sheet.obj --frequency 100 --dry-run', folder)).toMatch(/thick/);
  await cliOutput('export sheet.obj --frequency 100 -o plate.msh', folder);
  expect(await inspected('plate.msh')).toMatchObject({ closed: true, area: expect.closeTo(2, 1) });
});

it('reports the whole of a mirrored half, and keeps a filled hole apart', async () => {
  expect(await inspected('half.obj --mirror x')).toMatchObject({
    area: expect.closeTo(10),
    volume: expect.closeTo(2),
    problems: [],
  });
  expect((await inspected('half.obj --fill-holes')).regions).toMatchObject([
    { area: expect.closeTo(5) },
    { name: 'filled', area: expect.closeTo(1) },
  ]);
});

it('finds the nesting of several files, and warns of a surface that has no effect', async () => {
  expect((await inspected('flesh.obj bladder.obj')).nesting).toMatchObject([
    { regions: ['flesh'] },
    { regions: ['bladder'], inside: 0 },
  ]);
  const { stderr } = await runCli(
    'factor flesh.obj bladder.obj --boundary bladder=soft --frequency 100 --dry-run',
    folder,
  );
  expect(stderr).toMatch(/WARNING: .*"bladder" .* no effect/);
});

it('makes a smooth body of an outline', async () => {
  const { volume, bounds, problems } = await inspected('fish.csv');
  expect(volume / ((4 / 3) * Math.PI * 0.1 * 0.01 * 0.02)).toBeCloseTo(1, 1.5);
  expect([bounds.min[0], bounds.max[0], problems]).toEqual([
    expect.closeTo(-0.2),
    expect.closeTo(0),
    [],
  ]);
  expect((await inspected(join(projectRoot, 'assets/examples/herring.toml'))).nesting).toHaveLength(
    2,
  );
});

it('names the model of a lining, and warns outside its range', async () => {
  const { stdout, stderr } = await runCli(
    'factor shape:sphere,radius=1 --medium air --frequency 50 --boundary lining:20000,50mm --dry-run',
  );
  expect(stdout).toContain("by Miki's model");
  expect(stderr).toContain('outside its range, which is 200 to 20000 Hz');
});

it('takes an absorption, an admittance and an impedance for the same wall', async () => {
  const echoes = [];
  for (const wall of ['absorption:bands.csv', `admittance:${1 / 3},0`, 'impedance:3,0'])
    echoes.push(
      parseCsv(
        await cliOutput(
          `sweep shape:sphere,radius=1 --frequency 250 --order 3 --points-per-wavelength 20 --boundary ${wall} ${echo}`,
          folder,
        ),
      )[0].amplitude_re_m,
    );
  expect(echoes.slice(0, 2)).toEqual([expect.closeTo(echoes[2], 9), expect.closeTo(echoes[2], 9)]);
});

it.each(
  [
    ['half.obj --mirror x --ground -1', '--source 30,40 --azimuth 0:180:45 --elevation 20'],
    ['half.obj --mirror x --every-parity', '--point-source 2,1,0 --totals'],
    [
      'flesh.obj bladder.obj --boundary flesh --boundary bladder=gas:10',
      '--source 30,40 --slice z=0,2,5',
    ],
  ].slice(0, isLong ? undefined : 2),
)('answers from a saved project of %s as from a study', async (job, question) => {
  const settings = `${job} --frequency 300 --order 2 --points-per-wavelength 25`;
  await cliOutput(`factor ${settings} -o a.echolu`, folder);
  const saved = parseCsv(await cliOutput(`solve a.echolu ${question}`, folder));
  await cliOutput(`sweep ${settings} ${question} -o b.csv --save-study b.toml`, folder);
  const swept = readFileSync(join(folder, 'b.csv'), 'utf8');
  expect(saved).toEqual(
    parseCsv(swept).map((row) =>
      Object.fromEntries(
        Object.entries(row).map(([name, value]) => [name, expect.closeTo(value, 4)]),
      ),
    ),
  );
  await cliOutput('run b.toml', folder);
  expect(readFileSync(join(folder, 'b.csv'), 'utf8')).toBe(swept);
});
