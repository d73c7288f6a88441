import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Session } from '../../../../main/frontends/app/session.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { settingsAt } from '../../../support/settings.js';

it('keeps a stopped frequency sweep and a driven result in the project, and resumes', async () => {
  const folder = scratchFolder();
  const session = new Session({ dataFolder: join(folder, 'data'), threads: 1 });
  onTestFinished(() => session.close());
  async function ask(name: string, parameters?: unknown) {
    const outcome = await session.request(name, parameters);
    if ('failure' in outcome) throw new Error(outcome.failure.message);
    return outcome.reply;
  }
  const grant = (use: 'read' | 'write') => ({
    token: session.grant({ path: join(folder, 'a.echolu'), use }),
  });
  const settings = settingsAt(1, 'rigid', { order: 3, pointsPerWavelength: 10 });
  await ask('openExample', { id: 'sphere' });
  await ask('setSettings', { settings });

  const sweep = { source: { azimuth: 10, elevation: 0 }, frequencies: [100, 120, 140, 160, 180] };
  const stopListening = session.subscribe(
    ({ frequencySweep }) => frequencySweep && void ask('cancel'),
  );
  await expect(ask('sweepFrequencies', sweep)).rejects.toThrow('Cancelled.');
  stopListening();
  const stopped = session.state.frequencySweep;
  expect(stopped?.echoes.length).toBeLessThan(5);

  await ask('factor');
  await expect.poll(() => session.state.factorization, { timeout: 60_000 }).toBeDefined();
  const excitation = { kind: 'vibration', velocities: [{ velocity: { re: 0, im: 1 } }] };
  const id = await ask('sweep', {
    name: 'pulse',
    drive: { excitation, convention: 'engineering' },
    receivers: { azimuths: [0, 90], elevations: [0] },
  });
  const driven = await ask('getResult', id);
  await ask('save', grant('write'));
  await ask('newProject');
  await ask('openFile', grant('read'));
  expect(await ask('getResult', id)).toEqual(driven);
  expect(session.state.frequencySweep).toEqual({ ...stopped, isOutOfDate: false });

  const [first] = session.state.frequencySweep?.echoes ?? [];
  await ask('sweepFrequencies', sweep);
  const { echoes = [] } = session.state.frequencySweep ?? {};
  expect(echoes.map(({ frequency }) => frequency)).toEqual(sweep.frequencies);
  expect(echoes).toContainEqual(first);

  await ask('setSettings', { settings: { ...settings, boundary: 'soft' } });
  expect(session.state.frequencySweep?.isOutOfDate).toBe(true);
});
