// Checks the C++ with clang-format and clang-tidy. Arguments, if any, name the files to check.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { localNodeDirectory, nativeFiles } from './addon.js';
import { fail, fromRoot, root, run } from './commands.js';
import { ensureNodePackages } from './node-packages.js';
import { eigenDirectory, ensureSystemPackages } from './system-packages.js';

const isDeep = process.argv.includes('--deep');

function compilerFlags() {
  // Without local headers, node-gyp has recorded where it put those that it downloaded.
  const nodeDirectory =
    localNodeDirectory() ??
    /"nodedir": "(.*)"/.exec(readFileSync(fromRoot('native/build/config.gypi'), 'utf8'))[1];
  const binding = readFileSync(fromRoot('native/binding.gyp'), 'utf8');
  const defines = binding.match(/(?<=["'])(?:NAPI|NODE_API|NODE_ADDON_API)_[\w=]+/g) ?? [];
  return [
    ...['-std=c++20', '-Wall', '-Wextra', '-fopenmp-simd', '-Inative/src'],
    ...['-isystem', join(nodeDirectory, 'include/node'), '-isystem', 'node_modules/node-addon-api'],
    ...['-isystem', eigenDirectory()],
    ...defines.map((define) => `-D${define}`),
    // The analyser's own budget of paths is ten times this, and would take a quarter of CI's time.
    ...(isDeep ? [] : ['-Xclang', '-analyzer-config', '-Xclang', 'max-nodes=22500']),
  ];
}

ensureSystemPackages(['compiler', 'openblas', 'eigen', 'clangFormat', 'clangTidy']);
ensureNodePackages();

const named = process.argv.slice(2).filter((word) => word !== '--deep');
const files = named.length > 0 ? named : [...nativeFiles(), ...nativeFiles('test')];
run('clang-format', ['--dry-run', '--Werror', ...files]);

const knowing = files.filter(
  (file) =>
    /src.(factor|operator)./.test(file) &&
    /#include "(equation|surface)\//.test(readFileSync(fromRoot(file), 'utf8')),
);
if (knowing.length > 0) fail(`The factorization sees an Operator alone: ${knowing.join(', ')}.`);

const flags = compilerFlags();
const queue = files.filter((file) => file.includes('native/src/') && file.endsWith('.cpp'));
const failed = [];

async function tidyQueue() {
  for (let file = queue.shift(); file; file = queue.shift()) {
    const options = { cwd: root, stdio: 'inherit' };
    const [status] = await once(
      spawn('clang-tidy', ['--quiet', file, '--', ...flags], options),
      'close',
    );
    if (status !== 0) failed.push(file);
  }
}

await Promise.all([tidyQueue(), tidyQueue()]);
if (failed.length > 0) fail(`clang-tidy found faults in ${failed.join(', ')}.`);
