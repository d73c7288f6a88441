// One study through the flags, a study file, the API and the app.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { csvOf } from '../../../main/files/writers/csv.js';
import { run } from '../../../main/frontends/api/index.js';
import { observables } from '../../../main/observables/observables.js';
import { readStudyFile } from '../../../main/study/study-file.js';
import { withLong } from '../../support/long.js';
import { boxMesh, objText, translateMesh } from '../../support/mesh-writers.js';
import { runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { start } from '../frontends/app/start-session.js';

const box = boxMesh(0.4, 0.2, 0.2);
const regions = box.regions.map((_, face) => {
  const ends = [...box.triangles.subarray(3 * face, 3 * face + 3)].map((vertex) => vertex & 1);
  return ends.every((end) => end === ends[0]) ? 1 + ends[0] : 0;
});
const named = { ...box, regions, regionNames: ['wall', 'back', 'front'] };
const FILES = {
  'box.obj': objText(named),
  'raised.obj': objText(translateMesh(named, [0, 0, 0.3])),
  'half.obj': 'v 0 0 0\nv .3 0 0\nv 0 0 .3\nv 0 .2 0\nf 1 4 2\nf 2 4 3\nf 3 4 1\n',
  'sheet.obj': 'v 0 0 0\nv 0 .2 0\nv 0 .2 .2\nv 0 0 .2\nf 1 2 3\nf 1 3 4\n',
  'outside.csv': 'x,y,z\n1,0.2,0.5\n',
  'inside.csv': 'x,y,z\n0.05,0.02,0.01\n',
  'cone.toml':
    '[[drivers]]\nname = "a"\nregions = ["front"]\nre = 6\nfs = 60\nqms = 4\nqes = 0.5\nmms = "60 g"\nsd = "300 cm2"\n',
  'velocities.csv':
    'x,y,z,vn_re,vn_im\n0.2,0.05,0.05,1,0\n0.2,-0.05,0.05,1,0\n0.2,0.05,-0.05,1,0\n0.2,-0.05,-0.05,1,0\n',
};

// So coarse a surface is quick, and has warnings to compare.
const COARSE = '--medium air --order 2 --points-per-wavelength 12 --errors';
const [ONE, THREE] = ['--frequency 300', '--frequency 200:300:50'];
const always = [
  `box.obj ${THREE} --monostatic --azimuth 0:90:5`,
  `box.obj ${ONE} --source 0:90:45,0 --totals --boundary front=impedance:1,-1`,
  `raised.obj ${ONE} --ground 0 --point-source 1,0,1 --points outside.csv --contributions`,
  `box.obj ${THREE} --vibrate front=0.01@30 --convention engineering --cta2034`,
  `box.obj ${ONE} --interior --transmission-loss back,front`,
  `half.obj ${ONE} --mirror y --piston 0.01,0,0 --azimuth 0,90 --levels`,
  `sheet.obj ${ONE} --source 10,0 --azimuth 0,180`,
  `box.obj ${ONE} --drivers cone.toml`,
];
const long = [
  `box.obj ${ONE} --source 0,0 --slice z=0,2,9`,
  `box.obj ${ONE} --source 0,0 --surface --boundary soft`,
  `box.obj --frequency 250 --bands 1/3 --velocities velocities.csv --power`,
  `box.obj ${ONE} --vibrate front=0.01 --beamwidth`,
  `box.obj ${ONE} --tilt 0,10 --boundary fluid:2,400`,
  `box.obj ${ONE} --interior --point-source 0.1,0,0 --points inside.csv --boundary absorption:0.3`,
  `raised.obj ${ONE} --sea-surface 2 --source 0,-30 --azimuth 0 --elevation -30`,
  `sheet.obj ${ONE} --baffle x=0 --vibrate 0.01 --power`,
  `box.obj --pulse 300,10ms --monostatic --azimuth 0`,
  `box.obj --frequency 100:400:100 --source 0,0 --points outside.csv --sample-rate 1600`,
];

it('has a study for each kind of result', async () => {
  const text = [...always, ...long].join(' ').toLowerCase().replaceAll('-', '');
  const others = { farField: 'azimuth', tiltMean: 'tilt', impulseResponses: 'samplerate' };
  for (const kind of observables.keys()) expect(text).toContain(others[kind] ?? kind.toLowerCase());
});

it.each(withLong(always, long))('gives the same numbers and warnings for %s', async (line) => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const throughCommand = async (command: string) => {
    const { status, stderr } = await runCli(`${command} --threads 1`, folder);
    expect(status, stderr).toBe(0);
    const warnings = stderr.split('\n').flatMap((each) => /^WARNING: (.*)/.exec(each)?.[1] ?? []);
    return { csv: readFileSync(join(folder, 'out.csv'), 'utf8'), warnings };
  };
  const fromFlags = await throughCommand(
    `sweep ${line} ${COARSE} -o out.csv --save-study job.toml`,
  );
  expect(fromFlags.csv.split('\n').length).toBeGreaterThan(2);

  const [dataset] = await run(join(folder, 'job.toml'), { threads: 1 });
  expect({ csv: [...csvOf([dataset], true)].join(''), warnings: dataset.warnings }).toEqual(
    fromFlags,
  );
  expect(await throughCommand('run job.toml')).toEqual(fromFlags);

  const { body, settings, outputs, frequencies, bands } = await readStudyFile(
    join(folder, 'job.toml'),
  );
  const [{ question }] = outputs;
  const { session, ask, grant } = start(folder);
  await ask('openFile', grant(line.split(' ')[0], 'read'));
  if (body.mirror) await ask('setShapeOptions', { mirror: body.mirror });
  await ask('setPage', {
    settings: { ...settings, boundary: settings.boundary ?? 'rigid', frequency: 300 },
  });
  await ask('runResponse', { frequencies, bands, questions: [question] });
  const result = { id: session.state.results[0].id, index: 0 };
  const { bytes } = await ask('exportResult', {
    ...result,
    format: 'csv',
    convention: question.convention,
    errors: true,
  });
  const { warnings } = await ask('getDataset', result);
  expect({ csv: Buffer.from(bytes).toString(), warnings }).toEqual(fromFlags);
});
