import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { splitMesh } from '../../../../geometry/planes/split-mesh.js';
import { quantityOf } from '../../../../main/contract/dataset.js';
import { readMeasuredCurve } from '../../../../main/files/tables/measured-curve.js';
import { asking, vibrating } from '../../../support/exact-cases.js';
import { boxMesh, objText } from '../../../support/mesh-writers.js';
import { coarse, receivers, start } from './start-session.js';

const echo = asking({ kind: 'monostatic' }, { kind: 'farField', receivers });

it('queues responses, lets the user edit and save meanwhile, and keeps them all', async () => {
  const { session, folder, ask, grant } = start();
  writeFileSync(
    join(folder, 'half.obj'),
    objText(splitMesh(boxMesh(1), { axis: 1, offset: 0, sign: 1 }).front),
  );
  await ask('openFile', grant('half.obj', 'read'));
  await ask('setShapeOptions', { mirror: ['y'] });
  await ask('setPage', { settings: coarse });
  const runs = [ask('runResponse', { frequencies: [200, 300], questions: [echo] })];
  await ask('setPage', { settings: { ...coarse, boundary: 'soft' } });
  runs.push(ask('runResponse', { frequencies: [200], questions: [echo] }));
  const dropped = ask('runResponse', {
    frequencies: [250],
    questions: [{ ...echo, accuracy: 0.1 }],
  });
  expect(session.state.queue).toHaveLength(3);
  await Promise.all([
    expect(dropped).rejects.toThrow('Cancelled.'),
    ask('stopResult', { id: session.state.queue[2].key }),
  ]);
  await ask('setPage', {
    forms: { convention: { convention: 'engineering' }, errorColumn: { errors: true } },
    gesture: 1,
  });
  await ask('save', grant('a.echolu', 'write'));
  await Promise.all(runs);
  await ask('save', {});

  rmSync(join(folder, 'half.obj'));
  await ask('newProject');
  await ask('openFile', grant('a.echolu', 'read'));
  const { results } = session.state;
  expect(results).toMatchObject([
    { solved: 2, isComplete: true, isOfBody: true, isCurrent: false },
    { solved: 1, isComplete: true, isCurrent: true },
    { solved: 0, isComplete: false },
  ]);
  expect(results.map(({ facts }) => facts.Boundary)).toEqual(['rigid', 'soft', 'soft']);
  expect(await ask('getPage')).toMatchObject({
    convention: { convention: 'engineering' },
    errorColumn: { errors: true },
  });
  await ask('setUnit', { unit: 'cm' });
  expect(session.state.body.report).toMatchObject({
    area: expect.closeTo(6e-4, 9),
    mirrors: ['y'],
  });

  await ask('newProject');
  await ask('openExample', { id: 'sphere' });
  await ask('addFromProject', grant('a.echolu', 'read'));
  expect(session.state.results).toMatchObject([
    { name: 'a: Echo, horizontal', isOfBody: false },
    { solved: 1 },
    { solved: 0 },
  ]);
});

it('undoes and redoes painting, settings, an import and a deletion, and keeps what was computed since', async () => {
  const { session, ask, importBody } = start();
  await importBody();
  const regions = () => session.state.body.report.regions.map(({ name }) => name);
  await ask('paintRegion', {
    bodyId: session.state.body.id,
    clicks: [{ triangle: 0 }],
    name: 'lid',
  });
  await ask('runResponse', {
    frequencies: [200],
    questions: [asking(vibrating('lid'), { kind: 'totals' })],
  });
  await ask('deleteResult', { id: session.state.results[0].id });
  await ask('runResponse', { frequencies: [200], questions: [echo] });
  await importBody();
  expect(regions()).toEqual(['surface']);

  while (session.state.history.undo !== 'the painting') await ask('undo');
  expect([regions(), session.state.results.length]).toEqual([['surface', 'lid'], 2]);
  await ask('undo');
  expect(regions()).toEqual(['surface']);
  await ask('undo');
  expect(session.state.settings.pointsPerWavelength).toBeUndefined();
  for (let step = 0; step < 3; step++) await ask('redo');
  expect([regions(), session.state.results.length, session.state.settings]).toEqual([
    ['surface', 'lid'],
    1,
    coarse,
  ]);
});

it('gives totals without the direct sound, as the far field beside them', async () => {
  const { ask, importBody, factor } = start();
  await importBody();
  await factor();
  const excitation = {
    kind: 'pointSources',
    sources: [{ position: [20, 0, 0], strength: { re: 1, im: 0 } }],
  };
  const power = async (withDirect: boolean) => {
    const { id } = await ask('computeResult', asking(excitation, { kind: 'totals', withDirect }));
    return quantityOf(await ask('getDataset', { id, index: 0 }), 'radiated_power').values[0];
  };
  // A source of 1 Pa at 1 m radiates 2π/ρc, and a small body far away catches little of that.
  const alone = (2 * Math.PI) / (1026 * 1500);
  expect((await power(true)) / alone).toBeCloseTo(1, 2);
  expect((await power(false)) / alone).toBeLessThan(1e-3);
});

it('reads a measured curve from FRD and from CSV', () => {
  const read = (name: string, text: string) =>
    readMeasuredCurve(name, Buffer.from(text), 'physics');
  const frd = read(
    'a.frd',
    '* Measured at 50 cm, 2.83 V\r\nFreq[Hz] dBSPL Phase[Deg]\r\n200\t81.5\t-10\r\n100\t80\t20\r\n',
  );
  expect([frd.convention, ...frd.quantities.map(({ values }) => [...values])]).toEqual([
    'engineering',
    [80, 81.5],
    [20, -10],
  ]);
  expect([
    ...read('a.csv', 'Frequency (kHz);TS (dB)\n38;-35,5\n').axes[0].coordinates[0].values,
  ]).toEqual([38_000]);
  expect(() => read('a.csv', 'f,level\n1,2\n1,3\n')).toThrow('line 3: 1 Hz is also on line 2');
});
