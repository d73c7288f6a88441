import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Session } from '../../../../main/frontends/app/session.js';
import type { Replies, RequestName } from '../../../../main/contract/requests.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { settingsAt } from '../../../support/settings.js';

const tetrahedron = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n';
export const coarse = settingsAt(2, 'rigid', { pointsPerWavelength: 30 });
export const receivers = { azimuths: [0, 30, 60, 90, 120], elevations: [10] };

/** The far field toward `receivers`: of a plane wave from `source`, or else the echo. */
export const pattern = (source?: { azimuth: number; elevation: number }) => ({
  excitation: source ? { kind: 'planeWaves', directions: [source] } : { kind: 'monostatic' },
  result: { kind: 'farField', receivers },
  convention: 'physics',
});
export const asCsv = { index: 0, format: 'csv', convention: 'physics' };

export function start(folder = scratchFolder()) {
  const session = new Session({ dataFolder: join(folder, 'data') });
  onTestFinished(() => session.close());
  const ask = async <Name extends RequestName>(name: Name, parameters?: unknown) => {
    const outcome = await session.request(name, parameters);
    if ('failure' in outcome) throw new Error(outcome.failure.message);
    return outcome.reply as Replies[Name];
  };
  const grant = (name: string, use: 'read' | 'write') => ({
    token: session.grant({ path: join(folder, name), use }),
  });
  const factor = async () => {
    await ask('factor');
    await expect.poll(() => session.state.run, { timeout: 60_000 }).toBeUndefined();
    expect(session.state.runFailure).toBeUndefined();
  };
  const importBody = async () => {
    writeFileSync(join(folder, "it's a body.obj"), tetrahedron);
    await ask('openFile', grant("it's a body.obj", 'read'));
    await ask('setPage', { settings: coarse });
  };
  return { session, folder, ask, grant, factor, importBody };
}
