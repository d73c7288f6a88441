import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run, toCsv } from '../../../main/frontends/api/index.js';
import { readStudyFile } from '../../../main/study/study-file.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { projectRoot } from '../../support/project-root.js';
import { cliOutput, expectRefusal, parseCsv, runCli, startCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { start } from '../frontends/app/start-session.js';
import { isLong } from '../../support/long.js';

const study = `frequencies = "100:400:20log"

[body]
source = "shape:sphere,radius=1"

[settings]
boundary = "soft"
order = 4
pointsPerWavelength = 24

[[outputs]]
file = "echo.csv"
errors = true
excitation = { kind = "monostatic" }
result = { kind = "farField", receivers = { azimuths = 0, elevations = 0 } }
`;

it('gives the same numbers through the command line, a file, the API and the app', async () => {
  const folder = scratchFolder();
  const text = (name: string) => readFileSync(join(folder, name), 'utf8');
  const flags =
    '--boundary soft --order 4 --points-per-wavelength 24 --monostatic --azimuth 0 --errors';
  await cliOutput(
    `sweep shape:sphere,radius=1 --frequency 100:400:20log ${flags} -o flags.csv --save-study saved.toml`,
    folder,
  );
  const csv = text('flags.csv');
  const rows = parseCsv(csv);
  expect(rows.filter((row) => row.interpolated).length).toBeGreaterThan(7);
  for (const row of rows) {
    const { re, im } = sphereFarField('soft', (2 * Math.PI * row.frequency_hz) / 1500, 1, -1);
    expect(Math.hypot(row.amplitude_re_m - re, row.amplitude_im_m - im)).toBeLessThan(
      0.01 * Math.hypot(re, im),
    );
  }

  writeFileSync(join(folder, 'study.toml'), study);
  await cliOutput('run study.toml', folder);
  expect(text('echo.csv')).toBe(csv);
  const [dataset] = await run(join(folder, 'saved.toml'));
  expect(toCsv(dataset, { errors: true })).toBe(csv);

  // The app opens the project that the run kept, and solves it afresh.
  const { session, ask, grant } = start(folder);
  await ask('openFile', grant('study.echolu', 'read'));
  const exported = async () =>
    Buffer.from(
      (
        await ask('exportResult', {
          id: session.state.results[0].id,
          index: 0,
          format: 'csv',
          convention: 'physics',
          errors: true,
        })
      ).bytes,
    ).toString();
  expect(await exported()).toBe(csv);
  const { settings } = session.state;
  const { frequencies, outputs } = await readStudyFile(join(folder, 'study.toml'));
  await ask('openExample', { id: 'sphere' });
  await ask('setPage', { settings });
  await ask('runResponse', { frequencies, questions: [outputs[0].question] });
  expect(await exported()).toBe(csv);
  writeFileSync(
    join(folder, 'app.toml'),
    (
      await ask('getStudy', {
        id: session.state.results[0].id,
        convention: 'physics',
        errors: true,
      })
    ).text,
  );
  expect(await readStudyFile(join(folder, 'app.toml'))).toMatchObject({
    frequencies,
    settings: { boundary: 'soft', order: 4 },
    outputs: [{ question: outputs[0].question }],
  });
});

it.runIf(isLong)(
  'resumes a killed study from its project, and makes it denser without repeating work',
  async () => {
    const folder = scratchFolder();
    const write = (range: string) =>
      writeFileSync(join(folder, 'a.toml'), study.replace('100:400:20log', range));
    write('100:400:100');
    const { child, result } = startCli('run a.toml --threads 1', folder);
    child.stderr.on('data', (text) => text.includes('100 Hz done') && child.kill('SIGKILL'));
    await result;
    const frameOf = () =>
      readFileSync(join(folder, 'a.echolu'), 'latin1')
        .match(/response\/\w+\/100",\d+/g)
        .at(-1);
    const first = frameOf();
    write('100:400:50');
    await cliOutput('run a.toml', folder);
    expect(frameOf()).toBe(first);
    expect(parseCsv(readFileSync(join(folder, 'echo.csv'), 'utf8'))).toHaveLength(7);
  },
);

it.each([
  ['order = 4', 'order = 40', /line 8: settings.order: The order must be/],
  ['order = 4', 'ordre = 4', /line 8: settings.ordre: There is no such option/],
  ['order = 4', 'order = = 4', /line 8, column \d+/],
  ['100:400:20log', '400:100:20log', /line 1: frequencies: A range must rise/],
  ['echo.csv', 'echo.sofa', /line 12: .*SOFA is for/],
  ['"monostatic"', '"vibration", pistons = [{ region = "cone", velocity = [1, 0, 0] }]', /cone/],
])('locates the fault of %s as %s', async (right, wrong, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.toml'), study.replace(right, wrong));
  expectRefusal(await runCli('run a.toml', folder), message);
});

it('publishes the schema that it checks', async () => {
  expect(JSON.parse(readFileSync(join(projectRoot, 'docs/study.schema.json'), 'utf8'))).toEqual(
    JSON.parse(await cliOutput('run --schema')),
  );
});
