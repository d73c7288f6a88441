import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Session } from '../../main/frontends/app/session.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { settingsAt } from '../support/settings.js';
import { printTable, verdict } from './measure.js';

/** Those of the live pattern. */
const receivers = { azimuths: Array.from({ length: 720 }, (_, at) => at / 2), elevations: [0] };

/** What a user of the app waits for, up to the page. */
export async function interaction(): Promise<void> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'echolu-bench-'));
  const session = new Session({ dataFolder });
  // A refused request would pass for a fast one.
  const ask = async (name: string, parameters?: unknown) => {
    const outcome = await session.request(name, parameters);
    if ('failure' in outcome) throw new Error(outcome.failure.message);
  };
  const until = async (isReached: () => boolean) => {
    while (!isReached()) await sleep(5);
  };
  const timed = async (work: () => Promise<unknown>) => {
    const elapsed = stopwatch();
    await work();
    return elapsed();
  };
  const rows = [];
  await ask('openExample', { id: 'cylinder' });
  for (const boundary of ['rigid', 'soft'] as const) {
    await ask('setPage', { settings: settingsAt(60, boundary) });
    await ask('factor');
    await until(() => !session.state.run);
    const steps = [];
    for (let azimuth = 0; azimuth < 11; azimuth++) {
      const question = {
        excitation: { kind: 'planeWaves', directions: [{ azimuth, elevation: 0 }] },
        result: { kind: 'farField', receivers },
        convention: 'physics',
      };
      steps.push(await timed(() => ask('probe', question)));
    }
    const median = steps.sort((a, b) => a - b)[5];
    const unknowns = session.state.factorization?.summary.unknowns;
    rows.push([
      `A step of dragging: ${boundary}, ${unknowns} unknowns`,
      median.toFixed(3),
      `≤ 0.2 ${verdict(median <= 0.2)}`,
    ]);
  }
  for (const phase of ['prepare', 'quadrature', 'level', 'root', 'check']) {
    await ask('factor');
    await until(() => session.state.run?.progress.phase === phase);
    await sleep(30);
    const seconds = await timed(() => ask('cancel').then(() => until(() => !session.state.run)));
    rows.push([`Cancelling: ${phase}`, seconds.toFixed(3), `≤ 1 ${verdict(seconds <= 1)}`]);
  }
  await session.close();
  rmSync(dataFolder, { recursive: true });
  printTable('The app, on every core', [['', 'Seconds', 'Target'], ...rows]);
}
