import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { pipe, silencer, turnedMesh } from '../../../support/ducts.js';
import { objText } from '../../../support/mesh-writers.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../../support/run-cli.js';
import { sharedScratchFolder } from '../../../support/scratch-folder.js';
import { hasShared, sharedDirectory } from '../../../support/shared.js';
import { isLong } from '../../../support/long.js';

const folder = sharedScratchFolder();
const run = (line: string) => cliOutput(line, folder);
const spacesOf = async (line: string) => JSON.parse(await run(`inspect ${line} --json`)).spaces;
/** Of a regular polygon with ten sides. */
const areaOf = (radius: number) => 5 * radius ** 2 * Math.sin(Math.PI / 5);
const SILENCER = 'silencer.obj --medium air --interior --boundary perforate=perforate:3mm,1mm,0.25';

beforeAll(() => {
  const save = (name: string, profiles, stretch = 1.5) =>
    writeFileSync(join(folder, name), objText(turnedMesh(profiles, { flat: 0, stretch })));
  save('silencer.obj', silencer(0.025, 0.075, 0.3).profiles);
  save('first.obj', pipe(0.025, 0.1));
  save('second.obj', pipe(0.025, 0.15), 0.7);
  save('slit.obj', pipe(0.0004, 0.004));
});

test('inspect lists each space with its volume, its fluid and its neighbours', async () => {
  const [outside, pipeSpace, chamber] = await spacesOf(
    `${SILENCER} --fill 200mm,50mm,0=porous:5000`,
  );
  expect(outside).toMatchObject({ volume: null, fluid: 'solid' });
  expect(chamber.volume).toBeCloseTo(0.3 * (areaOf(0.075) - areaOf(0.025)), 9);
  expect(pipeSpace.volume).toBeCloseTo(0.4 * areaOf(0.025), 9);
  expect([chamber.fluid, pipeSpace.fluid]).toEqual([{ porous: { resistivity: 5000 } }, 'medium']);
  expect(chamber.neighbours).toContainEqual({
    space: 1,
    regions: ['perforate'],
    passesSound: true,
  });
});

test('a body is turned, then moved, then copied', async () => {
  const text = await run(
    'inspect first.obj --rotate z=90 --move 1,0,0 --copies 3:0,0,500mm --json',
  );
  const { bounds, bodies } = JSON.parse(text);
  expect(bodies).toBe(3);
  expect(
    [bounds.min[1], bounds.max[1], bounds.max[0]].map((value) => Number(value.toFixed(9))),
  ).toEqual([0, 0.1, 1.025]);
  expect(bounds.max[2]).toBeCloseTo(1 + 0.025 * Math.sin(0.4 * Math.PI), 9);
});

test('two parts that touch are one duct, with a cloth between them', async () => {
  writeFileSync(
    join(folder, 'joined.toml'),
    `frequencies = "500"
[[body.parts]]
source = "first.obj"
[[body.parts]]
source = "second.obj"
name = "tail"
rotate = "y=180"
move = [0.25, 0, 0]
[settings]
medium = "air"
interior = true
regionBoundaries = ["first.outlet=cloth:826"]
[[outputs]]
file = "joined.csv"
result = { kind = "transmissionLoss", inlet = "first.inlet", outlet = "tail.inlet" }
`,
  );
  await run('run joined.toml');
  const [row] = parseCsv(readFileSync(join(folder, 'joined.csv'), 'utf8'));
  expect(row.transmission_loss_db).toBeCloseTo(20 * Math.log10(1 + 826 / (2 * 1.204 * 343)), 1);
});

test.runIf(isLong)('a saved assembly answers as a fresh one does', async () => {
  const job = `${SILENCER} --fill 0.2,0.05,0=porous:5000 --frequency 400`;
  await run(`factor ${job} -o saved.echolu`);
  const [[saved], [fresh]] = [
    parseCsv(await run('solve saved.echolu --transmission-loss inlet,outlet')),
    parseCsv(await run(`sweep ${job} --transmission-loss inlet,outlet`)),
  ];
  expect(fresh.transmission_loss_db).toBeGreaterThan(10);
  expect(saved.transmission_loss_db).toBeCloseTo(fresh.transmission_loss_db, 1);
});

test('a channel that is too narrow for wall losses is named', async () => {
  const { stdout, stderr } = await runCli(
    'factor slit.obj --medium air --interior --wall-losses --frequency 100 --dry-run',
    folder,
  );
  expect(stdout + stderr).toMatch(
    /The channel at \(.+\) m is .+ wide. Below \d+ Hz that is too narrow/,
  );
});

test.each([
  [
    `${SILENCER} --fill 0.2,0.05,0=water --fill 0.1,0,0.05=porous:5000`,
    /0\.2, 0\.05, 0.*leak into each other/,
  ],
  [`${SILENCER} --boundary outlet=open`, /leaks through region "outlet", at \(0\.4/],
  [`${SILENCER} --fill 0.05,0.05,0=water`, /\(0\.05, 0\.05, 0\) m lies in a wall/],
  [`${SILENCER} --fill 200,50,0=water`, /lies in no enclosed space/],
  ['shape:sphere,radius=0.1 --fill 0.05,0,0=water', /lies inside a wall/],
  ['silencer.obj --boundary perforate=perforate:3mm,1mm,25', /porosity.*25|25.*porosity/],
  ['silencer.obj shape:sphere,radius=0.06 --interior', /cross.* at \(/],
])('refuses %s', async (job, cause) => {
  expectRefusal(await runCli(`factor ${job} --frequency 500 --dry-run`, folder), cause);
});

test.skipIf(!hasShared)(
  'the spaces of a real cabinet come from its designer’s two files',
  async () => {
    const files = ['inside', 'outside-as-drawn'].map((name) =>
      join(sharedDirectory, `products/vented-sub/${name}.msh`),
    );
    const [, walls, box] = await spacesOf(
      `${files.join(' ')} --unit mm --mirror x,y --boundary inside.INTERFACE=open`,
    );
    expect([walls.fluid, box.fluid]).toEqual(['solid', 'medium']);
    const toOutside = box.neighbours.filter(({ space }) => space === 0);
    expect(toOutside.map(({ regions, passesSound }) => [regions.length, passesSound])).toEqual([
      [2, true],
      [4, false],
    ]);
  },
);
