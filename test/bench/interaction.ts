import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Session } from '../../main/frontends/app/session.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { settingsAt } from '../support/settings.js';
import { printTable, verdict } from './measure.js';

/** What a user of the app waits for, up to the page. */
export async function interaction(): Promise<void> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'echolu-bench-'));
  const session = new Session({ dataFolder });
  const until = async (isReached: () => boolean) => {
    while (!isReached()) await sleep(5);
  };
  const timed = async (work: () => Promise<unknown>) => {
    const elapsed = stopwatch();
    await work();
    return elapsed();
  };
  const rows = [];
  await session.request('openExample', { id: 'cylinder' });
  for (const boundary of ['rigid', 'soft'] as const) {
    await session.request('setSettings', { settings: settingsAt(60, boundary) });
    await session.request('factor', undefined);
    await until(() => !session.state.run);
    const steps = [];
    for (let azimuth = 0; azimuth < 11; azimuth++) {
      steps.push(
        await timed(() => session.request('probe', { source: { azimuth, elevation: 0 } })),
      );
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
    await session.request('factor', undefined);
    await until(() => session.state.run?.progress.phase === phase);
    await sleep(30);
    const seconds = await timed(() =>
      session.request('cancel', undefined).then(() => until(() => !session.state.run)),
    );
    rows.push([`Cancelling: ${phase}`, seconds.toFixed(3), `≤ 1 ${verdict(seconds <= 1)}`]);
  }
  await session.close();
  rmSync(dataFolder, { recursive: true });
  printTable('The app, on every core', [['', 'Seconds', 'Target'], ...rows]);
}
