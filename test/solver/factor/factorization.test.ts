import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../../main/engine/engine.js';
import type { Factorization } from '../../../main/engine/factorization.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { cliOutput, expectRefusal, runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { addon } from '../../../native/addon.js';
import { relativeDifference } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import type { Progress } from '../../../solver/report.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { planeWaveRightHandSide } from '../../../solver/field/solve.js';
import { multiply, solveDense, withSystem } from '../../support/dense-system.js';
import { testEngine } from '../../support/engine.js';
import {
  boxMesh,
  gradedSphere,
  icosphere,
  joinMeshes,
  translateMesh,
} from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';
import { isLong, withLong } from '../../support/long.js';
import * as needs from '../../support/needs.js';

const { engine, factored } = testEngine(2);
const serial = testEngine(1);
const direction: [number, number, number] = [-0.48, 0.6, 0.64];

describe.each(['soft', 'rigid'] as const)('%s', (boundary) => {
  // A rod has a far field to compress at any tolerance, with few unknowns.
  const rod = bodyFromMesh('rod', boxMesh(64, 1, 1));
  it.each(
    withLong(
      boundary === 'soft' ? [7] : [4],
      boundary === 'soft' ? [2, 3, 4, 5, 6, 8, 9, 10] : [2, 3, 5, 6, 7, 8, 9, 10],
    ),
  )('keeps the whole residual under 1e-%i', (digits) => {
    const tolerance = 10 ** -digits;
    const settings = settingsAt(1, boundary, { tolerance, order: 3, pointsPerWavelength: 20 });
    return factored(rod, settings, async (factorization) => {
      const wave = withSystem(rod, settings, (system) => planeWaveRightHandSide(system, direction));
      const density = await factorization.solve(wave);
      const product = withSystem(rod, settings, (system, team) => multiply(system, team, density));
      const { residual, rootSize, unknowns } = factorization.summary;
      expect(relativeDifference(product, wave)).toBeLessThanOrEqual(tolerance);
      expect(residual).toBeLessThanOrEqual(tolerance);
      expect(rootSize).toBeLessThan(unknowns / 2);
    });
  });

  const ball = icosphere(1, 4, 4);
  const bodies = [
    ['a mesh graded 1000:1', gradedSphere(1000, 12), { order: 3, pointsPerWavelength: 12 }],
    [
      'two bodies almost touching',
      joinMeshes(ball, translateMesh(ball, [2.001, 0, 0])),
      { order: 3, pointsPerWavelength: 12 },
    ],
    ['a thin plate', boxMesh(2, 2, 0.004), { order: 3, pointsPerWavelength: 40 }],
  ];
  it.each(bodies.filter((_, at) => isLong || (at === 1) === (boundary === 'soft')))(
    'matches a dense solve on %s',
    (name, mesh, resolution) => {
      const body = bodyFromMesh(name, mesh);
      const tolerance = 1e-6;
      const settings = settingsAt(2, boundary, { tolerance, ...resolution });
      const dense = withSystem(body, settings, (system, team) => {
        const wave = planeWaveRightHandSide(system, direction);
        return { wave, ...solveDense(system, team, wave) };
      });
      return factored(body, settings, async (factorization) => {
        const { rootSize, unknowns } = factorization.summary;
        expect(rootSize).toBeLessThan(0.7 * unknowns);
        // The error may exceed the residual by the condition number.
        expect(
          relativeDifference(await factorization.solve(dense.wave), dense.density),
        ).toBeLessThan(30 * tolerance);
        expect(
          relativeDifference(await factorization.apply(dense.density), dense.wave),
        ).toBeLessThan(3 * tolerance);
        const { re, im } = (await factorization.verify()).logDeterminant;
        expect(re).toBeCloseTo(dense.logDeterminant[0], 3);
        expect(Math.sin((im - dense.logDeterminant[1]) / 2)).toBeCloseTo(0, 3);
      });
    },
  );
});

describe('a spheroid', () => {
  const shape = 'shape:spheroid,major=2,minor=1';
  const settings = settingsAt(3, 'rigid');
  const directions = spherePoints(300);
  const events: Progress[] = [];
  let factorization: Factorization;
  let batch: Float64Array;

  beforeAll(async () => {
    factorization = await engine.factor(await engine.loadBody({ source: shape }), settings, {
      onProgress: (event) => events.push(event),
    });
    batch = await needs.monostatic(factorization, directions);
  });
  afterAll(() => factorization.close());

  it('gives the same far field on one thread and on two', async () => {
    const one = await serial.factored(shape, settings, (each) =>
      needs.monostatic(each, directions),
    );
    expect(relativeDifference(one, batch)).toBeLessThan(settings.tolerance);
  });

  it('gives the same echo in a batch and alone', async () => {
    const [x, y, z] = directions.subarray(3 * 217);
    const alone = await needs.bistatic(factorization, [x, y, z], Float64Array.of(x, y, z));
    expect(relativeDifference(batch.subarray(2 * 217, 2 * 218), alone)).toBeLessThan(1e-5);
  });

  it('reports each level as its summary records it', () => {
    const { levels, unknowns, factorBytes } = factorization.summary;
    expect(levels.map((level) => level.unknownsIn)).toEqual([
      unknowns,
      ...levels.slice(0, -1).map((level) => level.unknownsOut),
    ]);
    expect(levels.at(-1)).toMatchObject({ level: 0, unknownsOut: 0 });
    expect(levels.reduce((bytes, level) => bytes + level.bytes, 0)).toBe(factorBytes);
    for (const record of levels) {
      const last = events.findLast((event) => event.level?.level === record.level);
      expect(last?.level).toMatchObject({
        ...record,
        boxesDone: record.boxes,
        seconds: expect.any(Number),
        work: expect.any(Number),
      });
    }
  });

  it.each(['quadrature', 'level', 'root'])(
    'frees its memory when cancelled in the %s',
    async (phase) => {
      const body = await engine.loadBody({ source: shape });
      const before = addon().bytesInUse();
      const controller = new AbortController();
      const onProgress = (event: Progress) =>
        event.phase === phase && setTimeout(() => controller.abort('stop'), 5);
      await expect(
        engine.factor(body, settings, { signal: controller.signal, onProgress }),
      ).rejects.toBe('stop');
      expect(addon().bytesInUse()).toBe(before);
    },
  );
});

it('solves alike from memory, from a saved project, and from one too large to load', async () => {
  const folder = scratchFolder();
  const [saved, streamed] = ['saved.echolu', 'streamed.echolu'].map((name) => join(folder, name));
  const body = await engine.loadBody({ source: 'shape:cylinder,radius=1,length=3' });
  const settings = settingsAt(2, 'rigid');
  const directions = spherePoints(20);
  const write = async (path: string, fill: (writer: ProjectWriter) => Promise<unknown>) => {
    const writer = ProjectWriter.create(path);
    await fill(writer);
    writer.commit();
  };
  const expected = await factored(body, settings, async (factorization) => {
    await write(saved, (writer) => factorization.save(writer));
    return needs.monostatic(factorization, directions);
  });
  await write(streamed, (writer) => engine.factorInto(writer, body, settings));

  const small = new Engine({ memoryLimit: 1e6 });
  for (const [opener, path] of [
    [engine, saved],
    [engine, streamed],
    [small, streamed],
  ] as const) {
    const reopened = opener.open(path);
    const before = addon().bytesInUse();
    expect(reopened.body).toEqual(body);
    expect(await needs.monostatic(reopened, directions)).toEqual(expected);
    expect(addon().bytesInUse() - before > reopened.summary.factorBytes).toBe(opener === engine);
    reopened.close();
  }
  await small.close();
});

it.runIf(isLong)(
  'keeps to a memory limit that its updates and factors exceed, with the same answer',
  async () => {
    const folder = scratchFolder();
    const job = 'factor shape:spheroid,major=4,minor=1 --wavenumber 11 --json -o';
    const free = JSON.parse(await cliOutput(`${job} free.echolu`, folder));
    const limit = Math.round(0.7 * free.peakBytes);
    const bound = JSON.parse(await cliOutput(`${job} bound.echolu --memory ${limit}`, folder));
    expect(bound.peakBytes).toBeLessThan(1.1 * limit);
    const [first, second] = ['free', 'bound'].map((name) =>
      cliOutput(`solve ${name}.echolu --monostatic --azimuth 0:90:10 --threads 1`, folder),
    );
    expect(await second).toBe(await first);
    expect(readdirSync(folder).sort()).toEqual(['bound.echolu', 'free.echolu']);
    expectRefusal(
      await runCli(`${job} none.echolu --memory 150MB`, folder),
      /needs about .* the limit is 150 MB/,
    );
  },
);

it('does not take the few boxes around a small part for the top of the tree', async () => {
  const body = bodyFromMesh(
    'graded',
    joinMeshes(icosphere(1, 7), translateMesh(boxMesh(0.001, 0.001, 0.001), [1.3, 0.2, 0.1])),
  );
  await factored(body, settingsAt(1, 'soft', { order: 4, tolerance: 1e-3 }), ({ summary }) => {
    expect(summary.levels[1].boxes).toBeLessThanOrEqual(summary.unknowns / 800);
    expect(summary.rootSize).toBeLessThan(summary.unknowns / 3);
  });
});
