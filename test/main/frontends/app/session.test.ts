import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { RequestName } from '../../../../main/contract/requests.js';
import { relativeDifference } from '../../../../common/complex.js';
import { cliOutput, cliPath, runCli } from '../../../support/run-cli.js';
import { settingsAt } from '../../../support/settings.js';
import { asCsv, coarse, pattern, start } from './start-session.js';

it('adds results to a project without rewriting it, and gives back all of the work', async () => {
  const { session, folder, ask, grant, factor, importBody } = start();
  const path = join(folder, 'a.echolu');
  await importBody();
  await factor();
  const first = await ask('computeResult', pattern());
  await ask('save', grant('a.echolu', 'write'));
  const before = statSync(path);

  const second = await ask('computeResult', pattern({ azimuth: -20, elevation: 5 }));
  await ask('deleteResult', first);
  await ask('setUnit', { unit: 'ft' });
  expect(session.state).toMatchObject({
    project: { isDirty: true },
    factorization: { isOutOfDate: true },
  });
  await ask('save', {});
  expect(statSync(path).ino).toBe(before.ino);
  expect(statSync(path).size - before.size).toBeLessThan(10_000);

  const later = start(folder);
  await later.ask('openFile', { token: later.session.state.recent[0].token });
  const { body, settings, results, factorization, project } = later.session.state;
  expect(body?.report).toEqual(session.state.body?.report);
  expect({ settings, results, project }).toEqual({
    settings: coarse,
    results: session.state.results,
    project: session.state.project,
  });
  expect(factorization).toMatchObject({
    summary: session.state.factorization?.summary,
    isOutOfDate: true,
  });
  const csv = await cliOutput([
    'solve',
    path,
    '--source',
    '-20,5',
    '--azimuth',
    '0:120:30',
    '--elevation',
    '10',
  ]);
  expect(
    Buffer.from((await later.ask('exportResult', { ...second, ...asCsv })).bytes).toString(),
  ).toBe(csv);
});

it('gives a command that a shell runs to the same bytes', async () => {
  const { folder, ask, factor, importBody } = start();
  await importBody();
  await factor();
  const { id } = await ask('computeResult', pattern());
  await ask('renameResult', { id, name: 'a $(b) "c"\nSTUDY\nfalse' });
  const text = await ask('getCommand', { id, convention: 'physics' });
  expect(text).toContain('0:120:30');
  execFileSync('sh', ['-ec', `echolu() { node "$0" "$@"; }\n${text}`, cliPath], {
    cwd: folder,
    stdio: 'ignore',
  });
  const { bytes } = await ask('exportResult', { id, ...asCsv });
  expect(readFileSync(join(folder, /^file = "(.*)"/m.exec(text)[1])).equals(bytes)).toBe(true);
});

it('saves work that is not factored yet', async () => {
  const { session, folder, ask, grant, importBody } = start();
  await importBody();
  await ask('save', grant('draft.echolu', 'write'));
  await ask('newProject');
  await ask('openFile', grant('draft.echolu', 'read'));
  expect(session.state).toMatchObject({
    settings: coarse,
    body: { report: { triangles: 4 } },
    factorization: undefined,
  });
  expect((await runCli('verify draft.echolu', folder)).stderr).toMatch(/not been factored/);
});

it('refuses what a page may not do, and keeps the work', async () => {
  const { session, ask, grant, importBody } = start();
  await importBody();
  const { body } = session.state;
  await expect(ask('openFile', { token: '/etc/hostname' })).rejects.toThrow(/not picked/);
  await expect(ask('save', grant('other.echolu', 'read'))).rejects.toThrow(/not picked/);
  await expect(ask('openFile', grant('absent.stl', 'read'))).rejects.toThrow(/no such file/);
  await expect(ask('setPage', { settings: { ...coarse, frequency: -1 } })).rejects.toThrow(
    /frequency/,
  );
  await expect(ask('constructor' as RequestName)).rejects.toThrow(/no such request/);
  expect(session.state).toMatchObject({ body, settings: coarse });
});

// On a small unit sphere p = 1 − 1.5 ik cos θ when rigid, and ∂p/∂n = 1 − ik − 3ik cos θ when soft.
it.each([
  ['rigid', (k: number, cosine: number) => [1, -1.5 * k * cosine]],
  ['soft', (k: number, cosine: number) => [-1 - 3 * cosine, -1 / k]],
] as const)('draws the field on a %s sphere, and drops stale probes', async (boundary, exact) => {
  const { ask, factor } = start();
  const k = 0.02;
  await ask('openExample', { id: 'sphere' });
  await ask('setPage', { settings: settingsAt(k, boundary) });
  await factor();
  const { positions } = await ask('getFactoredMesh');
  const probes = await Promise.all(
    [10, 20, 90].map((azimuth) => ask('probe', pattern({ azimuth, elevation: 0 }))),
  );
  expect(probes[1]).toBeUndefined();
  const expected = Float64Array.from(
    [...Array(positions.length / 3).keys()].flatMap((vertex) =>
      exact(k, positions[3 * vertex + 1]),
    ),
  );
  const error = relativeDifference(Float64Array.from(probes[2]?.surface ?? []), expected);
  expect(error).toBeLessThan(boundary === 'soft' ? 0.05 : 0.001);
});
