import { spawnSync } from 'node:child_process';
import { copyFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fixturePath } from '../../../support/fixtures.js';
import { boxMesh, objText } from '../../../support/mesh-writers.js';
import { cliPath, expectRefusal } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

/** With 2.5 GB of memory and a minute of processor time. `echolu` in the line is the command. */
function capped(line: string, folder: string) {
  const script = `ulimit -d 2500000; ulimit -t 60; echolu() { "$node" "$0" "$@"; }; ${line}`;
  const env = { ...process.env, node: process.execPath };
  return spawnSync('sh', ['-c', script, cliPath], { cwd: folder, env, encoding: 'utf8' });
}

function sparse(path: string, bytes: number, start = Buffer.alloc(0)) {
  writeFileSync(path, start);
  truncateSync(path, bytes);
}

const solve = 'echolu solve a.echolu --threads 1';

it.each([
  ['echolu inspect huge', /over 2,000 MB, the most for a mesh/],
  ['echolu inspect many.stl', /over 10,000,000 triangles/],
  [
    "(printf 'v 0 0 0\\nv 1 0 0\\nv 0 1 0\\n'; yes 'f 1 2 3' 2>&- | head -10000001) >a.obj; echolu inspect a.obj",
    /over 10,000,000 triangles/,
  ],
  [
    "(echo OFF 3 10000001 0; yes '3 0 1 2' 2>&- | head -10000004) >a.off; echolu inspect a.off",
    /over 10,000,000 triangles/,
  ],
  ['echolu inspect /dev/zero', /neither a file nor a pipe/],
  [`${solve} --source 0,0 --points huge`, /over 200 MB, the most for a table/],
  [`yes 1,2,3 2>&- | ${solve} --source 0,0 --points /dev/stdin`, /over 200 MB/],
  [
    `yes 1,2,3 2>&- | head -33000000 >a.csv; ${solve} --source 0,0 --points a.csv`,
    /over 1,000,000 rows/,
  ],
  [`${solve} --monostatic --azimuth 0:360:1e-9`, /5,000,000/],
  [`${solve} --monostatic --azimuth 0:360:0.01 --elevation 0:90:0.01`, /5,000,000/],
  [`${solve} --source 0,0 --slice z=0,1,100000`, /2,000/],
  ['echolu factor shape:sphere,radius=1 --frequency 10MHz --dry-run', /needs about .* unit/],
  [
    'echolu factor shape:sphere,radius=1 --wavenumber 60 --memory 500MB --dry-run',
    /Lower the frequency to/,
  ],
])('refuses %s', (line, cause) => {
  const folder = scratchFolder();
  copyFileSync(fixturePath('sphere-v1'), join(folder, 'a.echolu'));
  sparse(join(folder, 'huge'), 50e9);
  const header = Buffer.alloc(84);
  header.writeUInt32LE(10_000_001, 80);
  sparse(join(folder, 'many.stl'), 84 + 50 * 10_000_001, header);
  expectRefusal(capped(line, folder), cause);
});

it('reads a mesh of several megabytes from a pipe', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.obj'), `${objText(boxMesh(2))}${'# filler\n'.repeat(300_000)}`);
  const { stdout } = capped('cat a.obj | echolu inspect /dev/stdin --json', folder);
  expect(JSON.parse(stdout).volume).toBeCloseTo(8);
});
