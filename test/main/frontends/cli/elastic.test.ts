import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { relativeDifference } from '../../../../common/complex.js';
import { spherePoints } from '../../../../geometry/sphere-points.js';
import { solids } from '../../../../main/contract/solids.js';
import { compliance, elasticFarField } from '../../../support/elastic-sphere.js';
import { isLong } from '../../../support/long.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../../support/run-cli.js';
import { sharedScratchFolder } from '../../../support/scratch-folder.js';

const folder = sharedScratchFolder();
const run = (line: string) => cliOutput(line, folder);
const SPHERE = 'shape:sphere,radius=1';
const amplitudesOf = (csv: string) =>
  Float64Array.from(
    parseCsv(csv).flatMap((row) =>
      Object.keys(row)
        .filter((key) => /_(re|im)_/.test(key))
        .map((key) => row[key]),
    ),
  );

// From echoSMs, sphereTS and acousticTS.
test.runIf(isLong).each([
  ['tungsten-carbide', 38.1, '1026.8,1477.3', 38, -42.3297],
  ['copper', 60, '1026.8,1477.3', 38, -33.5507],
  ['tungsten-carbide', 76.2, '1027.1,1490.3', 38, -33.8964],
  ['tungsten-carbide', 38.1, '1026.8,1477.3', 70, -41.0703],
  ['tungsten-carbide', 38.1, '1026.8,1477.3', 120, -39.5026],
  ['tungsten-carbide', 38.1, '1026.8,1477.3', 200, -39.4382],
])(
  'a %s sphere of %d mm in water of %s has its published echo at %d kHz',
  async (name, diameter, water, kilohertz, published) => {
    const [re, im] = amplitudesOf(
      await run(
        `sweep shape:sphere,radius=${diameter / 2}mm --boundary solid:${name} --medium fluid:${water} --frequency ${kilohertz}kHz --monostatic --azimuth 0`,
      ),
    );
    expect(Math.abs(20 * Math.log10(Math.hypot(re, im)) - published)).toBeLessThan(0.05);
  },
);

test('a saved shell radiates for a pressure, by the command line and by a study', async () => {
  await run(
    `factor ${SPHERE} --boundary shell:7850,210GPa,0.3,20mm --frequency ${750 / Math.PI} -o shell.echolu`,
  );
  const typed = amplitudesOf(await run('solve shell.echolu --pressure 2 --azimuth 0 --unchecked'));
  // An even pressure is the first harmonic of a force, which pulls where this pushes.
  const first = (n: number) => (n === 0 ? compliance(solids.steel, 1500, 0.98)(0) : 0);
  const exact = elasticFarField(1, first, [1], 'force').map((part) => -8 * Math.PI * part);
  expect(relativeDifference(typed, exact)).toBeLessThan(0.005);
  writeFileSync(
    join(folder, 'push.toml'),
    `project = "shell.echolu"\n[[outputs]]\nunchecked = true\nexcitation = { kind = "vibration", pressures = ["2"], forces = ["1,0,0=0,0,0"] }\nresult = { kind = "farField", receivers = { azimuths = [0], elevations = [0] } }\n`,
  );
  expect(relativeDifference(amplitudesOf(await run('run push.toml')), exact)).toBeLessThan(0.005);
});

test('dry modes move a body that was factored as rigid, and too few are named', async () => {
  // A ball of 5,000 kg that can move as a whole, and breathe at 500 Hz with a modal mass of 2,000 kg.
  const points = spherePoints(800);
  const rowsOf = (frequency: number, shape: (point: number[]) => number[]) =>
    Array.from({ length: 800 }, (_, at) => [...points.subarray(3 * at, 3 * at + 3)]).map((point) =>
      [frequency, ...point, ...shape(point)].join(),
    );
  const rows = [
    ...[0, 1, 2].flatMap((axis) =>
      rowsOf(0, () => [0, 1, 2].map((each) => Number(each === axis) / Math.sqrt(5000))),
    ),
    ...rowsOf(500, (point) => point.map((part) => part / Math.sqrt(2000))),
  ];
  writeFileSync(
    join(folder, 'modes.csv'),
    ['frequency_hz,x_m,y_m,z_m,ux,uy,uz', ...rows].join('\n'),
  );
  await run(`factor ${SPHERE} --frequency ${750 / Math.PI} -o rigid.echolu`);
  const { stdout, stderr } = await runCli(
    'solve rigid.echolu --dry-modes modes.csv --source 180,0 --azimuth 0,90,180'.split(' '),
    folder,
  );
  const yields = [
    (-4 * Math.PI) / 2000 / ((1000 * Math.PI) ** 2 - 1500 ** 2),
    (4 * Math.PI) / 3 / 5000 / 1500 ** 2,
  ];
  expect(
    relativeDifference(
      amplitudesOf(stdout),
      elasticFarField(1, (n) => yields[n] ?? 0, [1, 0, -1]),
    ),
  ).toBeLessThan(0.005);
  expect(stderr).toMatch(/modes of modes.csv are too few/);
});

test.each([
  ['--boundary solid:7850,3200,5900', /longitudinal speed comes first/],
  ['--boundary shell:steel,0.3', /too thick for a shell/],
  ['--boundary shell:steel', /Give the thickness/],
  ['--boundary solid:granite', /must be one of tungsten-carbide/],
  ['--boundary solid:steel --fill 0,0,0=water', /inside a wall|given a fluid too/],
])('refuses %s', async (options, cause) => {
  expectRefusal(
    await runCli(
      `sweep ${SPHERE} --frequency 100 --monostatic --azimuth 0 ${options}`.split(' '),
      folder,
    ),
    cause,
  );
});
