import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliOutput } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { smallDisk } from '../../../support/small-disk.js';
import { coarse, pattern, start } from './start-session.js';

const patience = { timeout: 60_000 };
const keptFiles = (folder: string) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.includes('recovery/') && name.endsWith('.echolu'))
    .map((name) => name.split('/').at(-1))
    .sort();

async function restored(folder: string) {
  const next = start(folder);
  expect(next.session.state.recoverable).toHaveLength(1);
  await next.ask('restoreWork', { id: next.session.state.recoverable[0].id });
  expect(next.session.state).toMatchObject({ recoverable: [], project: { isDirty: true } });
  return next;
}

it('offers back settings, results and factors, again and again until they are saved', async () => {
  const { session, folder, ask, factor, importBody } = start();
  await importBody();
  await factor();
  const { id } = await ask('computeResult', pattern());
  const echo = await ask('getDataset', { id, index: 0 });
  const settings = { ...coarse, frequency: 123 };
  await ask('setPage', { settings });
  await expect.poll(() => keptFiles(folder), patience).toEqual(['factors.echolu', 'work.echolu']);
  expect(start(folder).session.state.recoverable).toEqual([]);
  await session.close('keep');

  await (await restored(folder)).session.close('keep');
  const next = await restored(folder);
  expect(next.session.state).toMatchObject({ settings, project: { name: "it's a body" } });
  expect(await next.ask('getDataset', { id, index: 0 })).toEqual(echo);
  await next.ask('setPage', { settings: coarse });
  expect(next.session.state.factorization?.isOutOfDate).toBe(false);
  await next.ask('save', next.grant('a.echolu', 'write'));
  await expect.poll(() => keptFiles(folder), patience).toEqual([]);
  const again = await next.ask('computeResult', pattern());
  expect(await next.ask('getDataset', { ...again, index: 0 })).toEqual(echo);
});

it.each([true, false])(
  'does not copy the factors of a project (still there: %s)',
  async (stays) => {
    const { session, folder, ask, grant, factor, importBody } = start();
    await importBody();
    await factor();
    await ask('save', grant('a.echolu', 'write'));
    await ask('computeResult', pattern());
    await session.close('keep');
    expect(keptFiles(folder)).toEqual(['work.echolu']);
    if (!stays) rmSync(join(folder, 'a.echolu'));

    const { state } = (await restored(folder)).session;
    expect(state).toMatchObject({ results: [{ solved: 1 }], settings: coarse });
    expect(state.project.file).toBe(stays ? 'a.echolu' : undefined);
    expect(state.factorization?.isOutOfDate).toBe(stays ? false : undefined);
  },
);

it('keeps nothing that the user has dropped or discarded', async () => {
  const folder = scratchFolder();
  for (const unsaved of ['drop', 'keep'] as const) {
    const { session, importBody } = start(folder);
    await importBody();
    await session.close(unsaved);
  }
  const { session, ask } = start(folder);
  expect(session.state.recoverable).toHaveLength(1);
  await expect(ask('discardWork', { id: '..' })).rejects.toThrow(/no longer there/);
  await ask('discardWork', { id: session.state.recoverable[0].id });
  expect(keptFiles(folder)).toEqual([]);
});

it('says so while it cannot keep a copy', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'data'), '');
  const { session, ask, importBody } = start(folder);
  await importBody();
  await expect.poll(() => session.state.recoveryFailure, patience).toMatch(/not a folder/);
  rmSync(join(folder, 'data'));
  await ask('setPage', { settings: { ...coarse, frequency: 123 } });
  await expect.poll(() => keptFiles(folder), patience).toEqual(['work.echolu']);
  expect(session.state.recoveryFailure).toBeUndefined();
});

it('keeps the project and the factorization when the disk is full', async ({ skip }) => {
  const { session, folder, ask, grant, factor, importBody } = start();
  const disk = smallDisk(1, skip);
  symlinkSync(disk, join(folder, 'small'));
  await importBody();
  await ask('setPage', { settings: { ...coarse, pointsPerWavelength: 60 } });
  await ask('save', grant('small/a.echolu', 'write'));
  const earlier = readFileSync(join(disk, 'a.echolu'));
  await factor();
  await expect(ask('save', {})).rejects.toThrow('the disk is full');
  expect(readdirSync(disk)).toEqual(['a.echolu']);
  expect(readFileSync(join(disk, 'a.echolu'))).toEqual(earlier);

  await ask('save', grant('elsewhere.echolu', 'write'));
  const { residual } = JSON.parse(await cliOutput('verify elsewhere.echolu --json', folder));
  expect(residual).toBeLessThan(coarse.tolerance);
  expect(session.state.project.isDirty).toBe(false);
});
