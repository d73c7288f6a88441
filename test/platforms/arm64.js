// Builds the addon for ARM64 Linux, and runs the main job under QEMU with Debian 13's Node and OpenBLAS.
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, run } from '../../build/commands.js';
import { prepare } from '../../build/prepare.js';
import { compareWithHost } from './compare.js';
import { crossCompile } from './cross-compile.js';

/** Uses lists of its own, so that the machine's packages stay as they are. */
function unpackSystem(root, apt) {
  for (const name of ['lists', 'archives'])
    mkdirSync(join(apt, name, 'partial'), { recursive: true });
  writeFileSync(join(apt, 'status'), '');
  writeFileSync(
    join(apt, 'sources.list'),
    'deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] http://deb.debian.org/debian trixie main\n',
  );
  const options = Object.entries({
    'APT::Architecture': 'arm64',
    'APT::Architectures': 'arm64',
    'Dir::Etc::SourceList': join(apt, 'sources.list'),
    'Dir::Etc::SourceParts': '-',
    'Dir::State::Lists': join(apt, 'lists'),
    'Dir::State::Status': join(apt, 'status'),
    'Dir::Cache': apt,
  }).map((option) => `-o${option.join('=')}`);
  run('apt-get', [...options, '-qq', 'update']);
  run('apt-get', [
    ...options,
    '-qq',
    'install',
    '--download-only',
    '--no-install-recommends',
    'nodejs',
    'libopenblas0-pthread',
  ]);
  for (const name of readdirSync(join(apt, 'archives')).filter((file) => file.endsWith('.deb')))
    run('dpkg', ['--extract', join(apt, 'archives', name), root]);
  symlinkSync('usr/lib', join(root, 'lib'));
}

await prepare(['qemu']);
const folder = fromRoot('output/arm64');
const root = join(folder, 'root');
if (!existsSync(join(root, 'lib'))) unpackSystem(root, join(folder, 'apt'));
const openBlas = join(root, 'usr/lib/aarch64-linux-gnu/openblas-pthread');
const addon = await crossCompile({
  compiler: 'aarch64-linux-gnu-g++',
  folder,
  libraries: [join(openBlas, 'libopenblas.so.0'), `-Wl,-rpath,${openBlas}`],
});
compareWithHost((words) => {
  run('qemu-aarch64', ['-cpu', 'cortex-a72', '-L', root, join(root, 'usr/bin/node'), ...words], {
    env: { ...process.env, ECHOLU_ADDON: addon },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
});
