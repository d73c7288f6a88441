// Only the window knows where the user's files really are, and only it asks before closing.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixturePath } from '../support/fixtures.js';
import { boxMesh, textStl, translateMesh } from '../support/mesh-writers.js';
import { cliOutput } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { settingsAt } from '../support/settings.js';
import { launch, until } from './launch.js';

const PRIVATE = 'client-nightjar';
const coarse = settingsAt(1, 'rigid', { order: 2, pointsPerWavelength: 8 });
const echo = {
  excitation: { kind: 'monostatic' },
  result: { kind: 'farField', receivers: { azimuths: [0], elevations: [0] } },
  convention: 'physics',
};

/** The shell, with the dialogs that a user answers. */
async function openShell() {
  const shell = await launch();
  const { dialog, bridge, window, ask } = shell;
  return {
    ...shell,
    async picked(filePath: string) {
      dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [filePath] });
      return { token: (await bridge.chooseFile('mesh')).reply };
    },
    async saveAs(filePath: string) {
      dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath });
      await ask('save', { token: (await bridge.chooseSaveTarget('a')).reply });
    },
    async close() {
      window.close();
      await new Promise((resolve) => setImmediate(resolve));
    },
    questions: () => dialog.showMessageBox.mock.calls.map(([, { message }]) => message),
  };
}

/** A folder whose name must stay on this machine, with two meshes and a table. */
function privateFolder(parent: string): string {
  const folder = join(parent, PRIVATE);
  mkdirSync(folder);
  writeFileSync(join(folder, 'left.stl'), textStl(boxMesh()));
  writeFileSync(join(folder, 'right.stl'), textStl(translateMesh(boxMesh(), [3, 0, 0])));
  writeFileSync(join(folder, 'felt.csv'), 'frequency_hz,re,im\n10,1.5,4\n1000,1.1,1\n');
  return folder;
}

/** Sections are stored as they are, so a name anywhere in the project shows in its bytes. */
function expectNoFolderIn(project: string, ...names: string[]): void {
  const text = readFileSync(project, 'latin1');
  for (const name of names) {
    const at = text.indexOf(name);
    expect(at < 0 ? '' : text.slice(Math.max(at - 60, 0), at + 60)).toBe('');
  }
}

describe('a project names no folder of the machine', () => {
  test('when the window saves it', async () => {
    const { folder: parent, ask, picked, saveAs } = await openShell();
    const folder = privateFolder(parent);
    await ask('openFile', await picked(join(folder, 'left.stl')));
    await ask('addFile', await picked(join(folder, 'right.stl')));
    const table = { ...(await picked(join(folder, 'felt.csv'))), convention: 'physics' };
    const { boundary } = await ask('readBoundaryTable', { ...table, kind: 'impedance' });
    await ask('setPage', { settings: { ...coarse, boundary } });
    await ask('factor');
    await until(async () => expect((await ask('getState')).factorization).toBeDefined());
    await saveAs(join(folder, 'a.echolu'));
    // A saved project gets these by appending, which is another way into the file.
    await ask('runResponse', { frequencies: [100], questions: [echo] });
    await ask('save', {});
    expect(readFileSync(join(folder, 'a.echolu')).includes('right.stl')).toBe(true);
    expectNoFolderIn(join(folder, 'a.echolu'), PRIVATE, basename(parent));
  });

  test('when it comes from a release that stored one', async () => {
    const { folder, ask, picked, saveAs } = await openShell();
    expect(readFileSync(fixturePath('app-v2')).includes('echolu-fixtures')).toBe(true);
    copyFileSync(fixturePath('app-v2'), join(folder, 'old.echolu'));
    await ask('openFile', await picked(join(folder, 'old.echolu')));
    await saveAs(join(folder, 'new.echolu'));
    expectNoFolderIn(join(folder, 'new.echolu'), 'echolu-fixtures', basename(folder));
  });

  test('when the command line writes it', async () => {
    const parent = scratchFolder();
    const folder = privateFolder(parent);
    const job = [
      ...['left.stl', 'right.stl'].map((name) => join(folder, name)),
      ...['--boundary', `impedance:${join(folder, 'felt.csv')}`],
      ...'--order 2 --points-per-wavelength 8 --frequency 100 --threads 1'.split(' '),
    ];
    const [factors, response] = ['a.echolu', 'b.echolu'].map((name) => join(folder, name));
    await cliOutput(['factor', ...job, '-o', factors]);
    await cliOutput(['sweep', ...job, '--monostatic', '--azimuth', '0', '--project', response]);
    for (const project of [factors, response]) expectNoFolderIn(project, PRIVATE, basename(parent));
  });
});

describe('closing', () => {
  test('asks nothing about a project of format 2 that was only opened', async () => {
    const { folder, window, ask, picked, close, questions } = await openShell();
    copyFileSync(fixturePath('app-v2'), join(folder, 'a.echolu'));
    await ask('openFile', await picked(join(folder, 'a.echolu')));
    await close();
    expect([questions(), window.isDestroyed()]).toEqual([[], true]);
  });

  test.each(['Save', 'Don’t Save'])('asks about a typed form, and obeys “%s”', async (choice) => {
    const { folder, window, ask, answer, importMesh, saveAs, close, questions } = await openShell();
    const project = join(folder, 'a.echolu');
    await importMesh();
    await saveAs(project);
    const sweep = { kind: 'bistatic', azimuths: '17:71:9', elevations: '0' };
    await ask('setPage', { forms: { sweep }, gesture: 1 });
    answer(choice);
    await close();
    await until(() => expect(window.isDestroyed()).toBe(true));
    expect(questions()).toEqual(['Save the changes to a?']);
    expect(readFileSync(project).includes(sweep.azimuths)).toBe(choice === 'Save');
  });

  test('asks before it stops a response', async () => {
    const { folder, window, bridge, ask, answer, importMesh, saveAs, close, questions } =
      await openShell();
    await importMesh();
    await saveAs(join(folder, 'a.echolu'));
    const request = { frequencies: [5000, 6000], questions: [echo] };
    const running = bridge.request('runResponse', request);
    await until(async () => expect((await ask('getState')).queue).toHaveLength(1));
    answer('Cancel');
    await close();
    expect([questions(), window.isDestroyed()]).toEqual([[expect.stringMatching(/Stop/)], false]);
    await ask('cancel');
    await running;
  });

  test('asks before it saves over what another program wrote', async () => {
    const { folder, window, ask, answer, importMesh, saveAs, close, questions } = await openShell();
    const project = join(folder, 'a.echolu');
    await importMesh();
    await saveAs(project);
    await ask('setPage', { settings: coarse });
    copyFileSync(fixturePath('factors-v2'), project);
    answer('Save');
    answer('Cancel');
    await close();
    await until(() => expect(questions().length > 1 || window.isDestroyed()).toBe(true));
    expect(window.isDestroyed()).toBe(false);
    expect(readFileSync(project).equals(readFileSync(fixturePath('factors-v2')))).toBe(true);
  });
});
