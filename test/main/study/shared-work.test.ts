import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { open } from '../../../main/frontends/api/index.js';
import { frequenciesIn, readResponseHeadings } from '../../../main/study/response/project-store.js';
import { openStudy, readDocument } from '../../../main/study/document.js';
import { PartialResults } from '../../../main/study/partial-results.js';
import { ProjectResponse } from '../../../main/study/project-response.js';
import { runStudy } from '../../../main/study/run.js';
import { studyText } from '../../../main/study/study-file.js';
import { testEngine } from '../../support/engine.js';
import { cliOutput, parseCsv, startCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { start } from '../frontends/app/start-session.js';
import { farField, monopole, tetrahedronStudy } from './tetrahedron-study.js';
import { reading } from '../../../solver/storage/project-reader.js';

const { engine } = testEngine(1);
const frame = { datasets: [] };
const flags = '--order 1 --points-per-wavelength 3 --threads 1';
const asked = '--unchecked --vibrate 0.001 --azimuth 0';

/** The imaginary part of the far field at each frequency. */
async function answers(given: object): Promise<number[]> {
  const opened = await openStudy(await readDocument(given), engine);
  const { results } = await runStudy(opened.study, { ...opened, engine });
  opened.factorization?.close();
  return Array.from(results[0].parts(), ({ quantities }) => quantities[0].values[1]);
}

async function studyIn(folder: string, frequencies: number[], outputs: object[] = [farField]) {
  const document = await readDocument({ ...tetrahedronStudy(folder, frequencies), outputs });
  return (await openStudy(document, engine)).study;
}

const responsesIn = (path: string) =>
  reading(path, (reader) =>
    readResponseHeadings(reader).map(({ request, digest }) => ({
      wanted: request.frequencies,
      solved: frequenciesIn(reader, digest),
    })),
  );

it('gives jobs that share a project their own answers, and keeps them all', async () => {
  const folder = scratchFolder();
  const project = join(folder, 'a.echolu');
  const ranges = [[100], [200], [150, 250], [300]];
  const studies = ranges.map((range) => ({ ...tetrahedronStudy(folder, range), project }));
  const values = (await Promise.all(studies.map(answers))).flat();
  ranges
    .flat()
    .forEach((frequency, at) => expect(values[at] / monopole(frequency)).toBeCloseTo(1, 1));
  await answers({ ...studies[0], frequencies: [171.5] });
  const all = [100, 150, 171.5, 200, 250, 300];
  expect(responsesIn(project)).toEqual([{ wanted: all, solved: all }]);
  expect(fs.readdirSync(folder)).toEqual(['a.echolu', 'body.obj']);
  const [last] = await answers({ project, outputs: [farField] });
  expect(last / monopole(171.5)).toBeCloseTo(1, 1);
});

it('takes the body of the last job from a project, and never guesses between two', async () => {
  const { folder, ask, grant } = start();
  const project = join(folder, 'a.echolu');
  const job = (height: number) => ({ ...tetrahedronStudy(folder, [50, 100], height), project });
  const fromProject = { ...job(0.1), body: { source: project }, project: undefined };
  for (const height of [0.1, 0.2, 0.1]) {
    const own = await answers(job(height));
    expect(await answers(fromProject)).toEqual(own);
  }
  await ask('openFile', grant('a.echolu', 'read'));
  await answers({ ...job(0.1), frequencies: [70, 80] });
  await ask('save', {});
  expect(responsesIn(project).flatMap(({ solved }) => solved)).toContain(70);
  await answers(job(0.2));
  await expect(answers(fromProject)).rejects.toThrow(/of another body/);
});

it('keeps no folder of a file of velocities', async () => {
  const folder = scratchFolder();
  const [field, project] = [join(folder, 'v.csv'), join(folder, 'a.echolu')];
  fs.writeFileSync(
    field,
    'frequency_hz,x_m,y_m,z_m,vn_re,vn_im\n100,0,0,0,1,0\n100,.1,0,0,1,0\n100,0,.1,0,1,0\n',
  );
  const study = await studyIn(
    folder,
    [100],
    [{ ...farField, excitation: { kind: 'vibration', field } }],
  );
  new ProjectResponse(project, study, () => 100).write(100, frame);
  expect(fs.readFileSync(project, 'latin1')).toContain('v.csv');
  expect(fs.readFileSync(project, 'latin1')).not.toContain(folder);
});

it('removes the partial results of a finished run, once no other needs them', async () => {
  const folder = scratchFolder();
  const study = await studyIn(folder, [100]);
  const runOf = (frequencies: number[]) => {
    const store = new PartialResults(join(folder, 'a.partial'), study);
    store.enter();
    for (const frequency of frequencies) if (!store.read(frequency)) store.write(frequency, frame);
    return store;
  };
  const [first, second] = [runOf([100, 200]), runOf([200, 300])];
  runOf([900]).leave(false);
  first.leave(true);
  expect(second.read(200)).toEqual(frame);
  second.leave(true);
  expect(second.frequencies()).toEqual([900]);
  runOf([900]).leave(true);
  expect(fs.readdirSync(folder)).toEqual(['body.obj']);
});

it('remembers the time convention through every door', async () => {
  const { folder, ask, grant } = start();
  const project = join(folder, 'a.echolu');
  tetrahedronStudy(folder, []);
  await cliOutput(
    `factor body.obj ${flags} --frequency 100 --convention engineering -o a.echolu`,
    folder,
  );
  const [row] = parseCsv(await cliOutput(`solve a.echolu ${asked} --threads 1`, folder));
  expect(row.amplitude_im_m / -monopole(100)).toBeCloseTo(1, 1);
  expect(await answers({ project, outputs: [farField] })).toEqual([row.amplitude_im_m]);
  expect(await answers({ project, convention: 'physics', outputs: [farField] })).toEqual([
    -row.amplitude_im_m,
  ]);
  const opened = await open(project, { threads: 1 });
  expect(await opened.solve(farField as never)).toMatchObject({ convention: 'engineering' });
  await opened.save(join(folder, 'b.echolu'));
  await opened.close();
  await ask('openFile', grant('b.echolu', 'read'));
  expect((await ask('getPage')).convention).toEqual({ convention: 'engineering' });
});

it('saves a study with its impedances in its own convention', async () => {
  const settings = { boundary: 'impedance:2,3' };
  const document = await readDocument({
    ...tetrahedronStudy(scratchFolder(), [100]),
    convention: 'engineering',
    settings,
  });
  expect(document.settings.boundary).toEqual({ impedance: { re: 2, im: -3 } });
  expect(studyText(document)).toMatch(/convention = "engineering"[^]*im = 3/);
});

it('writes every file though the reader of standard output has gone', async () => {
  const folder = scratchFolder();
  const study = {
    ...tetrahedronStudy(folder, [100]),
    outputs: [farField, { ...farField, file: 'a.csv' }],
  };
  fs.writeFileSync(join(folder, 'a.toml'), studyText(await readDocument(study)));
  const { child, result } = startCli('run a.toml --threads 1', folder);
  child.stdout.destroy();
  expect((await result).status).toBe(0);
  expect(parseCsv(fs.readFileSync(join(folder, 'a.csv'), 'utf8'))).toHaveLength(1);
});

it('forecasts what is missing of a sweep, and lists what a project has', async () => {
  const folder = scratchFolder();
  await answers({ ...tetrahedronStudy(folder, [100, 200]), project: join(folder, 'a.echolu') });
  const forecast = await cliOutput(
    `sweep body.obj ${flags} ${asked} --frequency 100:500:100 --project a.echolu -o a.csv --dry-run --json`,
    folder,
  );
  expect(JSON.parse(forecast)).toMatchObject({
    unknowns: 4,
    frequencies: { count: 5, kept: 2 },
    factorizations: { least: 3, likely: 3, most: 3 },
  });
  expect(fs.readdirSync(folder)).toEqual(['a.echolu', 'body.obj']);
  expect(JSON.parse(await cliOutput('inspect a.echolu --json', folder))).toMatchObject({
    body: { triangles: 4 },
    responses: [{ frequencies: [100, 200] }],
  });
});
