import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { Engine } from '../../../main/engine/engine.js';
import { addon } from '../../../native/addon.js';
import * as thresholds from '../../../solver/factor/thresholds.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { testEngine } from '../../support/engine.js';
import { boxMesh } from '../../support/mesh-generators.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { settingsAt } from '../../support/settings.js';
import { isLong } from '../../support/long.js';
import * as needs from '../../support/needs.js';

vi.mock('../../../solver/factor/thresholds.js', { spy: true });
afterEach(() => vi.resetAllMocks());

const { engine, factored } = testEngine(2);
const rod = bodyFromMesh('rod', boxMesh(32, 1, 1));
const settings = settingsAt(1, 'soft', { order: 2, pointsPerWavelength: 16 });
const loose = { decomposition: 1e-2, coupling: 1e-2, single: true };

it.each(['prepare', 'level'])(
  'fails the job whose workers die in %s, and runs the next',
  async (phase) => {
    const workers: Worker[] = [];
    const collect = (worker: Worker) => workers.push(worker);
    process.on('worker', collect);
    const own = new Engine({ threads: 2 });
    onTestFinished(() => own.close().then(() => void process.off('worker', collect)));
    let deaths: Promise<number>[];
    const onProgress = (event) => {
      if (event.phase === phase) deaths ??= workers.map((worker) => worker.terminate());
    };
    await expect(own.factor(rod, settings, { onProgress })).rejects.toThrow(
      /worker thread stopped/,
    );
    await Promise.all(deaths);
    const next = await own.factor(rod, settings);
    next.close();
    expect(next.summary.residual).toBeLessThan(settings.tolerance);
  },
);

it('tightens its thresholds when the residual misses', () => {
  vi.mocked(thresholds.thresholdsFor).mockReturnValue(loose);
  return factored(rod, settings, ({ summary }) => {
    expect(thresholds.tightened).toHaveBeenCalled();
    expect(summary.residual).toBeLessThan(settings.tolerance);
    expect(summary.warnings.join()).not.toContain('residual');
  });
});

it('says so when that does not help', () => {
  vi.mocked(thresholds.thresholdsFor).mockReturnValue(loose);
  vi.mocked(thresholds.tightened).mockReturnValue(loose);
  return factored(rod, settings, ({ summary }) =>
    expect(summary.warnings.join()).toMatch(/residual of .* misses the tolerance of 1e-4/),
  );
});

it('gives an error for a result that is not finite', () =>
  factored(rod, settings, async (factorization) => {
    const overflowing = {
      kind: 'pointSources',
      sources: [{ position: [0, 5, 0], strength: { re: 1e300, im: 0 } }],
    };
    await expect(needs.radiation(factorization, overflowing)).rejects.toThrow('not finite');
    const vector = new Float64Array(2 * factorization.summary.unknowns).fill(NaN);
    await expect(factorization.solve(vector)).rejects.toThrow('not finite');
  }));

it.runIf(process.platform === 'linux')(
  'holds no more memory or files round after round',
  async () => {
    const path = join(scratchFolder(), 'a.echolu');
    const held = () => [addon().bytesInUse(), readdirSync('/proc/self/fd').length];
    const resident: number[] = [];
    const short = bodyFromMesh('rod', boxMesh(12, 1, 1));
    let first: number[];
    for (let round = 0; round < (isLong ? 120 : 4); round++) {
      await factored(short, settings, async (factorization) => {
        await needs.monostatic(factorization, spherePoints(8));
        await ProjectWriter.save(path, (writer) => factorization.save(writer));
      });
      const reopened = engine.open(path);
      await needs.crossSections(reopened, Float64Array.of(0, 0, 1));
      reopened.close();
      expect(held()).toEqual((first ??= held()));
      resident.push(process.memoryUsage.rss());
    }
    if (!isLong) return;
    // The garbage collector saws up and down, so the troughs are compared. Its young
    // generation is still growing in the first sixty rounds.
    const growth = Math.min(...resident.slice(105)) - Math.min(...resident.slice(75, 90));
    expect(growth).toBeLessThan(20e6);
  },
);
