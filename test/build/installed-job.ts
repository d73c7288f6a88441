import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { sphereFarField } from '../support/exact-sphere.js';
import { parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';

/** The standard output of a program that must succeed. */
export async function output(program: string, args: string[], cwd: string, env = process.env) {
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

/** The CSV must hold the echo of a soft sphere, within 1 %. */
export function expectSphereEcho(csv: string, wavenumber: number, radius: number) {
  const { re, im } = sphereFarField('soft', wavenumber, radius, -1);
  const rows = parseCsv(csv);
  expect(rows).toHaveLength(4);
  for (const row of rows) {
    const error = Math.hypot(row.amplitude_re_m - re, row.amplitude_im_m - im);
    expect(error).toBeLessThan(0.01 * Math.hypot(re, im));
  }
}

/** Runs the main job, a study file and `serve` with an installed command. */
export async function expectWorkingCommand(echolu: string, folder: string) {
  const run = (line: string) => output(echolu, line.split(' '), folder);
  await run('factor shape:sphere,radius=1 --wavenumber 2 --boundary soft -o a.echolu');
  expectSphereEcho(await run('solve a.echolu --monostatic --azimuth 0:270:90'), 2, 1);
  const study = `frequencies = ${1500 / Math.PI}
body.source = "shape:sphere,radius=1"
settings.boundary = "soft"
[[outputs]]
excitation.kind = "monostatic"
result = { kind = "farField", receivers = { azimuths = "0:270:90", elevations = 0 } }
`;
  writeFileSync(join(folder, 'a.toml'), study);
  expectSphereEcho(await run('run a.toml'), 2, 1);

  const env = { ...process.env, ECHOLU_DATA: folder };
  const server = spawn(echolu, ['serve', 'a.echolu'], { cwd: folder, env });
  const ended = once(server, 'close');
  try {
    const [address] = await Promise.race([once(createInterface(server.stdout), 'line'), ended]);
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(address)).text());
    expect((await (await fetch(new URL(script, address))).text()).length).toBeGreaterThan(1e5);
    const [, styles] = /href="([^"]+\.css)"/.exec(await (await fetch(address)).text());
    expect((await fetch(new URL(styles, address))).ok).toBe(true);
  } finally {
    server.kill('SIGINT');
  }
  expect((await ended)[0]).toBe(0);
}

export async function install(source: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  // Without the optimiser the addon compiles in half the time.
  const env = { ...process.env, CXXFLAGS: '-O0' };
  await output(
    'npm',
    ['install', '--prefer-offline', '--no-audit', '--no-fund', source],
    folder,
    env,
  );
  await expectWorkingCommand(join(folder, 'node_modules/.bin/echolu'), folder);
  return folder;
}
