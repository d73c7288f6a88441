import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { localNodeDirectory, nativeFiles } from '../../build/addon.js';
import { fromRoot, run } from '../../build/commands.js';
import { eigenDirectory } from '../../build/system-packages.js';

/** Builds the addon in `folder` with another GCC. Each of `kernelSets` is the flags for one more copy of the kernels. */
export async function crossCompile({ compiler, folder, flags = [], kernelSets = [], libraries }) {
  const defines = readFileSync(fromRoot('native/binding.gyp'), 'utf8').match(
    /(?<=')(?:NAPI|NODE_API)_[^']*/g,
  );
  const common = [
    ...'-std=gnu++20 -O2 -fPIC -fno-math-errno -fcx-limited-range -fopenmp-simd'.split(' '),
    ...defines.map((define) => `-D${define}`),
    `-I${fromRoot('native/src')}`,
    ...['-isystem', eigenDirectory()],
    `-I${fromRoot('node_modules/node-addon-api')}`,
    `-I${join(localNodeDirectory(), 'include/node')}`,
    ...flags,
  ];
  const units = [
    ...nativeFiles()
      .filter((path) => path.endsWith('.cpp'))
      .map((path) => [fromRoot(path)]),
    ...kernelSets.map((set) => [fromRoot('native/src/simd/kernels.cpp'), ...set]),
  ];
  const objects = units.map((_, at) => join(folder, `objects/${at}.o`));
  mkdirSync(join(folder, 'objects'), { recursive: true });
  const queue = units.entries();
  await Promise.all(
    Array.from({ length: availableParallelism() }, async () => {
      for (const [at, words] of queue)
        await promisify(execFile)(compiler, [...common, '-c', ...words, '-o', objects[at]]);
    }),
  );
  const addon = join(folder, 'echolu.node');
  run(compiler, ['-shared', '-o', addon, ...objects, ...libraries]);
  return addon;
}
