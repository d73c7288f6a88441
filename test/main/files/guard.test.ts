import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from '../../../main/frontends/api/index.js';
import { FileGuard } from '../../../main/files/guard.js';
import { csvOf } from '../../../main/files/writers/csv.js';
import { saveProject } from '../../solver/storage/projects.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { start } from '../frontends/app/start-session.js';
import { farField, tetrahedronStudy } from '../study/tetrahedron-study.js';

const contentsOf = (folder: string) =>
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'latin1')]);

it('knows one file by any of its names, before it exists too', () => {
  const folder = scratchFolder();
  const at = (name: string) => `${folder}/${name}`;
  fs.symlinkSync('.', at('here'));
  fs.symlinkSync('new.csv', at('dangling.csv'));
  fs.writeFileSync(at('in.csv'), '1,2,3');
  fs.linkSync(at('in.csv'), at('hard.csv'));
  fs.symlinkSync('in.csv', at('soft.csv'));
  const guard = new FileGuard();
  guard.addInputs(at('in.csv'));
  guard.reserve(at('new.csv'), 'project');
  for (const name of ['./new.csv', 'here/new.csv', 'dangling.csv'])
    expect(() => guard.reserve(at(name), 'csv'), name).toThrow(/Two outputs/);
  for (const name of ['hard.csv', 'soft.csv', 'here/in.csv'])
    expect(() => guard.allow(at(name), 'csv'), name).toThrow(/same file as the input/);
});

it.each([
  ['csv', 'a.csv', 'anything', true],
  ['csv', 'a.txt', 'frequency_hz,level_db\n1,2\n', true],
  ['csv', 'a.txt', '', true],
  ['csv', 'Nodes.txt', '4\n0 0 0 0\n', false],
  ['csv', 'a.obj', 'v 0 0 0\n', false],
  ['frd', 'a.frd', '* Measured\n20 80 0\n', true],
  ['frd', 'a.frd', '    1C\n    1UUSER\n', false],
  ['toml', 'a.toml', '# Mine\n[body]\nsource = "a.obj"\n', true],
  ['toml', 'a.toml', '[[shape]]\nname = "cod"\n', false],
  ['stl', 'a.stl', 'solid a', true],
  ['project', 'a.echolu', 'v 0 0 0\n', false],
])('lets a %s replace %s that holds %j: %s', (kind, name, text, isAllowed) => {
  const path = join(scratchFolder(), name);
  fs.writeFileSync(path, text);
  const allow = () => new FileGuard().allow(path, kind);
  if (isAllowed) expect(allow).not.toThrow();
  else expect(allow).toThrow(/the file that is there is not/);
});

it('refuses, before any solve, a study whose outputs would replace what it reads', async () => {
  const folder = scratchFolder();
  const at = (name: string) => join(folder, name);
  const study = tetrahedronStudy(folder, [100, 200]);
  fs.writeFileSync(at('mics.csv'), 'x,y,z\n1,1,1\n2,2,2\n');
  fs.writeFileSync(at('Nodes.txt'), '4\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n');
  fs.writeFileSync(
    at('Elements.txt'),
    '4\n0 0 2 1 0 0 0\n1 0 1 3 0 0 0\n2 1 2 3 0 0 0\n3 2 0 3 0 0 0\n',
  );
  saveProject(at('a point 2.frd'), {});
  const before = contentsOf(folder);
  const points = { ...farField, result: { kind: 'points', points: at('mics.csv') } };
  for (const [change, cause] of [
    [{ outputs: [{ ...points, file: at('mics.csv') }] }, /same file as the input/],
    [{ project: study.body.source }, /same file as the input/],
    [
      { project: at('z.csv'), outputs: [{ ...farField, file: `${folder}/./z.csv` }] },
      /Two outputs/,
    ],
    [{ outputs: [{ ...points, file: at('a.frd') }] }, /point 2.frd: it would replace a project/],
    // The reader opens this one on its own.
    [
      { body: { source: at('Nodes.txt') }, outputs: [{ ...farField, file: at('Elements.txt') }] },
      /same file as the input/,
    ],
  ] as const) {
    const onProgress = () => expect.unreachable();
    await expect(run({ ...study, ...change }, { threads: 1, onProgress })).rejects.toThrow(cause);
  }
  expect(contentsOf(folder)).toEqual(before);
});

it('refuses a point that has no level after one frequency, and not after all', async () => {
  const folder = scratchFolder();
  const result = { kind: 'points', points: [0.01, 0.01, 0.01] };
  const outputs = [{ ...farField, result, file: join(folder, 'a.frd') }];
  const study = { ...tetrahedronStudy(folder, [100, 200, 300]), outputs };
  const onProgress = () => expect.unreachable();
  await expect(run(study, { threads: 1, onProgress })).rejects.toThrow(/inside the body/);
});

it('guards what the app saves and exports', async () => {
  const { session, folder, ask, grant, importBody } = start();
  const [mesh, project] = [join(folder, "it's a body.obj"), join(folder, 'a.echolu')];
  await importBody();
  await ask('save', grant('a.echolu', 'write'));
  expect(fs.readFileSync(project, 'latin1')).not.toContain(folder);
  await expect(session.exportFile(mesh, 'obj', Buffer.from('x'))).rejects.toThrow(/the input/);
  await expect(session.exportFile(project, 'csv', Buffer.from('x'))).rejects.toThrow(/a project/);
  saveProject(project, {});
  await expect(ask('save', {})).rejects.toThrow(/Another program has written/);
});

it('gives each column of a table a name of its own', () => {
  const quantities = ['coil+', 'coil*', 'a b'].map((region) => ({
    name: 'share',
    unit: '',
    region,
    values: Float64Array.of(1),
  }));
  const [header] = csvOf([{ kind: 'power', axes: [], quantities } as never]);
  expect(header).toBe('"share_coil+","share_coil*",share_a_b\n');
});
