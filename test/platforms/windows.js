// Builds the addon for Windows with MinGW, and runs the main job under Wine with Windows's own Node.
import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { localNodeDirectory } from '../../build/addon.js';
import { fail, fromRoot, run, succeeds } from '../../build/commands.js';
import { prepare } from '../../build/prepare.js';
import { compareWithHost } from './compare.js';
import { crossCompile } from './cross-compile.js';

await prepare(['wine', 'micromamba']);
const folder = fromRoot('output/windows');
const node = join(folder, 'node/node.exe');
if (!existsSync(node)) {
  const packages = ['nodejs>=20.19', 'libopenblas=*=pthreads*'];
  run('micromamba', [
    'create',
    '-qy',
    '-p',
    join(folder, 'node'),
    '-c',
    'conda-forge',
    '--platform',
    'win-64',
    ...packages,
  ]);
}
const openBlas = join(folder, 'openblas.dll');
copyFileSync(join(folder, 'node/Library/bin/openblas.dll'), openBlas);
// The addon imports Node-API from the program that loads it.
const functions = ['js_native_api.h', 'node_api.h'].flatMap((name) =>
  readFileSync(join(localNodeDirectory(), 'include/node', name), 'utf8').match(
    /\b(?:napi|node_api)_\w+(?=\()/g,
  ),
);
const [exports, imports] = ['node.def', 'node.a'].map((name) => join(folder, name));
writeFileSync(exports, ['EXPORTS', ...new Set(functions), ''].join('\n'));
run('x86_64-w64-mingw32-dlltool', ['-d', exports, '-D', 'node.exe', '-l', imports]);
// MinGW frees a thread's variables before their destructors run, after which the process may hang
// as it exits. The product is not built with MinGW, so this build leaves the destructors out.
const noDestructors = join(folder, 'no-destructors.cpp');
writeFileSync(
  noDestructors,
  'extern "C" int __cxa_thread_atexit(void (*)(void*), void*, void*) { return 0; }',
);
const addon = await crossCompile({
  compiler: 'x86_64-w64-mingw32-g++-posix',
  folder,
  // GCC cannot align Windows's stack for wide vectors.
  flags: ['-DNOMINMAX', '-DBUILDING_NODE_EXTENSION', '-Wa,-muse-unaligned-vector-move'],
  kernelSets: [
    ['-mavx2', '-mfma'],
    ['-mavx512f', '-mfma'],
  ],
  libraries: [noDestructors, imports, openBlas, '-static'],
});

const onDrive = (word) => (word.startsWith('/') ? `Z:${word.replaceAll('/', '\\')}` : word);
const env = {
  ...process.env,
  WINEPREFIX: join(folder, 'wine'),
  WINEDEBUG: '-all',
  ECHOLU_ADDON: onDrive(addon),
};
run('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
compareWithHost((words) => {
  // Under Wine, Node cannot open a pipe or a terminal of Linux.
  const log = join(folder, 'node.log');
  const output = openSync(log, 'w');
  const isDone = succeeds('wine', [node, ...words.map(onDrive)], {
    env,
    stdio: ['ignore', output, output],
    timeout: 300_000,
  });
  closeSync(output);
  if (!isDone) fail(`${words.join(' ')} failed under Wine:\n${readFileSync(log, 'utf8')}`);
});
