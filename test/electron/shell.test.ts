import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { launch, until } from './launch.js';
import { isPrevented } from './stand-in.js';

test('the page is sandboxed, stays where it is, and has one permission', async () => {
  const { app, window, session, protocol } = await launch();
  const { webContents, options } = window;
  expect(app.enableSandbox).toHaveBeenCalled();
  expect(options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect(webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
  expect(isPrevented(webContents, 'will-navigate', { url: 'file:///cube.stl' })).toBe(true);
  expect(isPrevented(webContents, 'will-attach-webview')).toBe(true);

  const [check] = session.defaultSession.setPermissionCheckHandler.mock.lastCall;
  const own = { requestingUrl: 'echolu://app/' };
  expect(check(null, 'clipboard-sanitized-write', '', own)).toBe(true);
  expect(check(null, 'clipboard-sanitized-write', '', {})).toBe(false);
  const reply = vi.fn();
  session.defaultSession.setPermissionRequestHandler.mock.lastCall[0](null, 'media', reply, own);
  expect(reply).toHaveBeenCalledWith(false);

  const [, respond] = protocol.handle.mock.lastCall;
  const page = await respond({ url: webContents.mainFrame.url });
  expect(await page.text()).toContain('<title>EchoLU</title>');
  expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none'/);
  for (const url of ['echolu://app/..%2fecholu.js', 'echolu://app/../echolu.js', 'echolu://b/']) {
    expect((await respond({ url })).status, url).toBe(404);
  }
});

test('every channel refuses any sender but the page', async () => {
  const { handlers, window, bridge } = await launch();
  expect([...handlers.keys()].sort()).toEqual(Object.keys(bridge).sort());
  const { mainFrame } = window.webContents;
  const senders = [null, { url: mainFrame.url }, Object.assign(mainFrame, { url: 'about:blank' })];
  for (const handler of handlers.values()) {
    for (const senderFrame of senders) {
      await expect(handler({ senderFrame }, 'getState')).rejects.toThrow('Only the page');
    }
  }
});

test('a page reaches only the files that the user dropped or picked', async () => {
  const { bridge, webUtils, dialog, mesh, folder } = await launch();
  expect(await bridge.grantFile(new Blob([mesh]))).toHaveProperty('failure.kind', 'refused');
  expect(await bridge.request('openFile', { token: mesh })).toHaveProperty('failure');
  webUtils.getPathForFile.mockReturnValue(mesh);
  await bridge.request('openFile', { token: (await bridge.grantFile({})).reply });
  const { reply } = await bridge.request('getBodyMesh', undefined);
  expect(Object.values(reply)).toContainEqual(expect.any(Float32Array));

  const filePath = join(folder, 'table.csv');
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath });
  await bridge.exportFile('../a.csv', Uint8Array.of(65));
  expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toMatch(/^\/.*\/\.\.-a\.csv$/);
  expect(existsSync(filePath)).toBe(false);
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath });
  await bridge.exportFile('a.csv', Uint8Array.of(65));
  expect(readFileSync(filePath, 'utf8')).toBe('A');
});

test.each([
  ['on the command line', { words: ['--a-switch', 'MESH'] }],
  ['from macOS', { beforeReady: (app, path) => isPrevented(app, 'open-file', {}, path) }],
  [
    'from a second instance',
    { beforeReady: (app, path) => app.emit('second-instance', {}, [], '', { path }) },
  ],
])('a file %s waits for the page, which opens it', async (_, how) => {
  const { bridge, commands } = await launch(how);
  expect(commands).toEqual([{ name: 'openFile', token: expect.any(String) }]);
  await bridge.request('openFile', { token: commands[0].token });
  expect(await bridge.request('getState', undefined)).toHaveProperty('reply.body.name', 'cube.stl');
});

test('the menu and the title follow the work', async () => {
  const { window, bridge, commands, dialog, folder, importMesh, menuItem } = await launch();
  expect(menuItem('Save')).toMatchObject({ enabled: false, accelerator: 'CmdOrCtrl+S' });
  await importMesh();
  expect(menuItem('Save').enabled).toBe(true);
  if (process.platform === 'darwin')
    expect(window.setDocumentEdited).toHaveBeenLastCalledWith(true);
  else expect(window.setTitle).toHaveBeenLastCalledWith('cube • – EchoLU');

  dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(folder, 'R&D') });
  await bridge.request('save', { token: (await bridge.chooseSaveTarget('cube')).reply });
  expect(window.setTitle).toHaveBeenLastCalledWith('R&D – EchoLU');
  const [recent] = menuItem('Open Recent').submenu;
  expect(recent.label).toBe(join(folder, 'R&&D.echolu'));
  menuItem('Factor').click();
  recent.click();
  expect(commands.map(({ name }) => name)).toEqual(['factor', 'openFile']);
});

test('closing loses no work without asking', async () => {
  const { window, bridge, dialog, folder, importMesh, answer } = await launch();
  async function close() {
    window.close();
    await new Promise((resolve) => setImmediate(resolve));
  }
  await importMesh();
  answer('Cancel');
  await close();
  answer('Save');
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true });
  await close();
  answer('Save');
  dialog.showSaveDialog.mockResolvedValueOnce({ filePath: join(folder, 'absent/a.echolu') });
  await close();
  await until(() => expect(dialog.showErrorBox).toHaveBeenCalled());
  expect(window.isDestroyed()).toBe(false);

  await bridge.request('factor', undefined);
  answer('Stop and Close');
  answer('Save');
  dialog.showSaveDialog.mockResolvedValueOnce({ filePath: join(folder, 'a.echolu') });
  await close();
  await until(() => expect(window.isDestroyed()).toBe(true));
  expect(dialog.showMessageBox.mock.calls.at(-2)[1].message).toMatch(/factorization is under way/);
  expect(existsSync(join(folder, 'a.echolu'))).toBe(true);
});
