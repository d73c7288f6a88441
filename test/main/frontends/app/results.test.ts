import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliOutput } from '../../../support/run-cli.js';
import { asCsv, coarse, pattern, start } from './start-session.js';

it('keeps a stopped response beside the finished one that it widens, and resumes it on its own body', async () => {
  const { session, folder, ask, grant, importBody } = start();
  await importBody();
  const request = { everyFrequency: true, questions: [pattern()] };
  await ask('runResponse', { ...request, frequencies: [100, 120] });
  await ask('save', grant('a.echolu', 'write'));
  const saved = readFileSync(join(folder, 'a.echolu'));
  const first = { id: session.state.results[0].id, index: 0 };
  const finished = await ask('getDataset', first);

  const frequencies = Array.from({ length: 12 }, (_, step) => 100 + 10 * step);
  const stopListening = session.subscribe(
    ({ results }) => results[1]?.solved > 2 && void ask('cancel'),
  );
  await expect(ask('runResponse', { ...request, frequencies })).rejects.toThrow('Cancelled.');
  stopListening();
  expect(readFileSync(join(folder, 'a.echolu')).equals(saved)).toBe(true);
  const [, { id }] = session.state.results;
  expect((await ask('exportResult', { id, ...asCsv })).name).toMatch(/-2-unfinished\.csv$/);

  await ask('setUnit', { unit: 'cm' });
  await ask('renameResult', { id: first.id, name: 'narrow' });
  await ask('save', {});
  const { results } = session.state;
  expect(results).toMatchObject([{ isComplete: true }, { isComplete: false, isOfBody: false }]);
  await ask('newProject');
  await ask('openFile', grant('a.echolu', 'read'));
  expect(session.state.results).toEqual(results);

  await ask('resumeResult', { id });
  expect(await ask('getDataset', first)).toEqual(finished);
  const wide = await ask('getDataset', { id, index: 0 });
  expect([...wide.axes[0].coordinates[0].values]).toEqual(frequencies);
  expect(wide.quantities[0].values.slice(0, 10)).toEqual(
    finished.quantities[0].values.slice(0, 10),
  );

  await ask('recallResult', { id });
  expect(session.state).toMatchObject({ body: { unit: 'm' }, settings: coarse });
  expect(session.state.results[1].isCurrent).toBe(true);
});

it('fills in the forms from a response that a command made', async () => {
  const { session, folder, ask, grant } = start();
  const options = '--frequency 20,30 --order 2 --points-per-wavelength 10 --threads 1';
  await cliOutput(
    `sweep shape:sphere,radius=1 ${options} --vibrate 0.5,2 --levels --azimuth 0:90:30 --project a.echolu`,
    folder,
  );
  await ask('openFile', grant('a.echolu', 'read'));
  await ask('recallResult', { id: session.state.results[0].id });
  expect(await ask('getPage')).toMatchObject({
    excitation: { kind: 'vibration', velocities: [{ velocity: '0.5, 2' }] },
    response: {
      frequencies: '20,30',
      outputs: [{ kind: 'levels', texts: { azimuths: '0:90:30' } }],
    },
  });
});

it('keeps every one of many totals, also in the project', async () => {
  const { session, ask, grant, importBody, factor } = start();
  await importBody();
  await factor();
  for (let azimuth = 0; azimuth < 21; azimuth++)
    await ask('computeResult', {
      ...pattern({ azimuth, elevation: 0 }),
      result: { kind: 'totals' },
      unchecked: true,
    });
  await ask('save', grant('a.echolu', 'write'));
  await ask('newProject');
  await ask('openFile', grant('a.echolu', 'read'));
  expect(session.state.results.map(({ facts }) => facts.Source)).toEqual(
    Array.from({ length: 21 }, (_, azimuth) => `az ${azimuth}°, el 0°`),
  );
});
