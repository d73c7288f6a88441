import { once } from 'node:events';
import * as fs from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../../../build/served-app.js';
import { decode, encode } from '../../../../main/contract/wire.js';
import { MOST_CALL_BYTES } from '../../../../main/frontends/server/server.js';
import { boxMesh, textStl } from '../../../support/mesh-writers.js';
import { expectRefusal, runCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

const cube = textStl(boxMesh());

async function start(args = [], folder = scratchFolder()) {
  const server = await serve(folder, ['--threads', '1', ...args]);
  onTestFinished(() => server.stop());
  const { origin, port, pathname: base } = new URL(server.address);

  /** The path goes as it is written, where a URL would have been tidied. */
  async function ask(path, headers = {}, body = undefined) {
    const method = body === undefined ? 'GET' : 'POST';
    const sent = request({ host: '127.0.0.1', port, path, method, headers, agent: false });
    const [response] = await once(sent.end(body), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, headers: response.headers, text };
  }

  async function upload(name, body, headers = {}) {
    const path = `${base}upload?${new URLSearchParams({ name })}`;
    return JSON.parse((await ask(path, { origin, ...headers }, body)).text);
  }

  async function connect(options = { origin }, path = `${base}socket`) {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, options);
    const messages = [];
    socket.on('message', (data) => messages.push(decode(data)));
    await once(socket, 'open');
    let lastId = 0;
    async function call(name, parameters = undefined) {
      const id = ++lastId;
      socket.send(encode({ id, name, parameters }));
      while (!messages.some((message) => message.id === id)) await once(socket, 'message');
      return messages.find((message) => message.id === id).outcome;
    }
    return { socket, call, state: () => messages.findLast(({ state }) => state).state };
  }

  return { ...server, folder, origin, base, port, ask, upload, connect };
}

const refused = (cause: RegExp) => ({
  failure: { kind: 'refused', message: expect.stringMatching(cause) },
});

test('only the printed address gives the page, also through a tunnel', async () => {
  const { address, base, origin, ask, connect } = await start();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);

  const page = await ask(base);
  expect(page.text).toContain('<title>EchoLU</title>');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'/);
  expect(page.headers['content-security-policy']).not.toContain('unsafe');
  expect(page.headers['x-content-type-options']).toBe('nosniff');
  expect((await ask(base.slice(0, -1))).headers.location).toBe(base);

  for (const path of ['/', '/index.html', `/${'A'.repeat(32)}/`, `${base.slice(0, -2)}/`]) {
    expect((await ask(path)).status, path).toBe(403);
  }
  for (const path of [
    '../echolu.js',
    '%2e%2e/echolu.js',
    'assets/../../echolu.js',
    '..\\echolu.js',
  ]) {
    expect((await ask(base + path)).status, path).toBe(404);
  }
  for (const host of ['elsewhere.invalid', 'localhost.invalid', '127.0.0.1.invalid:80']) {
    expect((await ask(base, { host })).status, host).toBe(403);
  }

  // These are only headers: every request goes to the server under test.
  for (const other of ['http://elsewhere.invalid', 'http://127.0.0.1:1', 'null', undefined]) {
    const headers = other ? { origin: other } : {};
    expect((await ask(`${base}upload?name=a.stl`, headers, cube)).status, other).toBe(403);
    await expect(connect(headers), other).rejects.toThrow('403');
  }
  await expect(connect({ origin }, '/socket')).rejects.toThrow('403');

  const tunnel = { host: 'localhost:9000', origin: 'http://localhost:9000' };
  expect((await ask(base, tunnel)).status).toBe(200);
  expect(await (await connect({ headers: tunnel })).call('getState')).toHaveProperty('reply');
});

test('a bad call is refused, and a bad message ends only its own socket', async () => {
  const { connect } = await start();
  const { call } = await connect();
  expect(await call('constructor')).toEqual(refused(/no such request/));
  expect(await call('setUnit', { unit: 'league' })).toEqual(refused(/./));

  const garbled = (await connect()).socket;
  garbled.send('{"id":1}');
  expect((await once(garbled, 'close'))[0]).toBe(1007);
  const long = (await connect()).socket;
  long.on('error', () => undefined).send(Buffer.alloc(MOST_CALL_BYTES + 1));
  expect((await once(long, 'close'))[0]).toBe(1009);
  expect(await call('getState')).toHaveProperty('reply');
});

test('an upload keeps its base name, stays private, and goes on Ctrl-C', async () => {
  const { folder, upload, connect, stop } = await start();
  const { call, state } = await connect();
  const { reply: token } = await upload('../../cube.stl', cube);
  expect(await call('openFile', { token })).toStrictEqual({ reply: undefined });
  expect(state().body).toMatchObject({ name: 'cube.stl', report: { triangles: 12 } });
  expect(await call('save', { token })).toEqual(refused(/not picked/));

  const temporaries = () => fs.readdirSync(folder).filter((name) => name !== 'data');
  const [uploads, ...others] = temporaries();
  expect(others).toEqual([]);
  expect(fs.statSync(join(folder, uploads)).mode & 0o777).toBe(0o700);
  expect(await upload('..', cube)).toEqual(refused(/no usable name/));
  expect(await upload('a.stl', cube, { 'content-length': 2 ** 52 })).toEqual(refused(/room for/));
  expect(await upload('a.stl', cube, { 'transfer-encoding': 'chunked' })).toEqual(
    refused(/length/),
  );

  await call('factor');
  expect(await stop()).toBe(0);
  expect(temporaries()).toEqual([]);
});

test('the next server clears the uploads of one that was killed', async () => {
  const first = await start();
  await first.upload('cube.stl', cube);
  await first.stop('SIGKILL');
  const [left] = fs.readdirSync(first.folder);
  expect(left).toMatch(/uploads$/);
  await (await start([], first.folder)).upload('cube.stl', cube);
  expect(fs.readdirSync(first.folder)).not.toContain(left);
});

test('a page saves inside the folder and nowhere else', async () => {
  const folder = scratchFolder();
  fs.mkdirSync(join(folder, 'projects'));
  fs.writeFileSync(join(folder, 'cube.stl'), cube);
  fs.symlinkSync('../outside.echolu', join(folder, 'projects/link.echolu'));
  const { call } = await (await start(['cube.stl', '--folder', 'projects'], folder)).connect();

  for (const name of ['../a', join(folder, 'a'), 'a\\b', '.hidden', ' ', 'a\0', 7]) {
    expect(await call('grantProject', name), `${name}`).toEqual(refused(/plain name/));
  }
  expect(await call('grantProject', 'link')).toEqual(refused(/link/));
  expect(await call('openFile', { token: join(folder, 'cube.stl') })).toEqual(
    refused(/not picked/),
  );

  expect(await call('hasProject', 'cube 2')).toEqual({ reply: false });
  const { reply: token } = await call('grantProject', 'cube 2');
  expect(await call('save', { token })).toStrictEqual({ reply: undefined });
  expect(await call('hasProject', 'cube 2.echolu')).toEqual({ reply: true });
  expect(fs.readdirSync(join(folder, 'projects'))).toEqual(['cube 2.echolu', 'link.echolu']);
});

test('serve names what stops it', async () => {
  const { folder, port } = await start();
  vi.stubEnv('ECHOLU_DATA', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  expectRefusal(await runCli(`serve --port ${port}`, folder), /Port \d+ is in use/);
  expectRefusal(await runCli('serve --port 70000', folder), /0 to 65535/);
  expectRefusal(await runCli('serve --folder absent', folder), /no folder absent/);
  expectRefusal(await runCli('serve absent.echolu', folder), /no such file/);
});
