import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { boxMesh, textStl } from '../support/mesh-writers.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { standIn } from './stand-in.js';

export const until = (check) => vi.waitFor(check, { timeout: 60_000 });

/** Starts the real shell and the real preload, over the real session. */
export async function launch({ words = [], beforeReady = () => undefined } = {}) {
  const folder = scratchFolder();
  const mesh = join(folder, 'cube.stl');
  writeFileSync(mesh, textStl(boxMesh()));
  const { electron, handlers, windows, becomeReady } = standIn();
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.stubEnv('ECHOLU_DATA', join(folder, 'data'));
  const { argv } = process;
  process.argv = ['echolu', ...words.map((word) => word.replace('MESH', mesh))];
  onTestFinished(async () => {
    process.argv = argv;
    vi.unstubAllEnvs();
    electron.app.quit();
    await until(() => expect(electron.app.exit).toHaveBeenCalledWith());
  });

  await import('../../electron/main.js');
  beforeReady(electron.app, mesh);
  becomeReady();
  await import('../../electron/preload.js');
  const [, bridge] = electron.contextBridge.exposeInMainWorld.mock.lastCall;
  const commands = [];
  bridge.subscribe(({ command }) => command && commands.push(command));

  async function importMesh() {
    electron.dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [mesh] });
    await bridge.request('openFile', { token: (await bridge.chooseFile('mesh')).reply });
  }
  const menuItem = (label) =>
    electron.Menu.setApplicationMenu.mock.lastCall[0]
      .flatMap(({ submenu = [] }) => submenu)
      .find((item) => item.label?.replace('&', '') === label);
  const answer = (label) =>
    electron.dialog.showMessageBox.mockImplementationOnce(async (_, { buttons }) => ({
      response: buttons.indexOf(label),
    }));
  async function ask(name, parameters = undefined) {
    const { reply, failure } = await bridge.request(name, parameters);
    expect(failure, name).toBeUndefined();
    return reply;
  }
  const [window] = windows;
  return {
    ...electron,
    ...{ handlers, window, bridge, commands, folder, mesh },
    importMesh,
    menuItem,
    answer,
    ask,
  };
}
