// Runs the addon's tests under AddressSanitizer and UBSan or, given `thread`, under ThreadSanitizer.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { compileAddon } from './addon.js';
import { fail, fromRoot, runNode } from './commands.js';
import { prepare } from './prepare.js';
import { compiler } from './system-packages.js';

const kinds = {
  address: { checks: 'address,undefined', library: 'libasan.so', tests: 'test/native' },
  thread: { checks: 'thread', library: 'libtsan.so', tests: 'test/native/solver.test.ts' },
};
const [name = 'address'] = process.argv.slice(2);
const { checks, library, tests } = kinds[name] ?? fail('Give address or thread.');

await prepare();
const folder = `output/sanitized/${name}`;
for (const part of ['binding.gyp', 'src']) {
  const options = { recursive: true, preserveTimestamps: true };
  cpSync(fromRoot('native', part), fromRoot(folder, part), options);
}
const flags = `-O1 -g1 -fno-omit-frame-pointer -fsanitize=${checks} -fno-sanitize-recover=all`;
const addon = compileAddon(folder, { ...process.env, CXXFLAGS: flags, LDFLAGS: flags });

const runtime = execFileSync(compiler, [`-print-file-name=${library}`], { encoding: 'utf8' });
runNode('node_modules/vitest/vitest.mjs', ['run', tests], {
  env: {
    ...process.env,
    ECHOLU_ADDON: addon,
    // Vitest passes this on as LD_PRELOAD, to the processes that run tests and not to itself.
    ECHOLU_SANITIZER: runtime.trim(),
    // Node frees little at exit. The test of repeated rounds looks for leaks instead.
    ASAN_OPTIONS: 'detect_leaks=0',
    UBSAN_OPTIONS: 'print_stacktrace=1',
    // Node and OpenBLAS are not instrumented, so their own locks cannot be seen.
    TSAN_OPTIONS: 'halt_on_error=1:ignore_noninstrumented_modules=1',
  },
});
