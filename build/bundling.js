import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import { fromRoot, root } from './commands.js';

/** Replaces a file by renaming, so that a process that has the old one mapped is unharmed. */
function replaceFile(path, contents, mode) {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, contents, { mode });
  renameSync(temporary, path);
}

/** Every bundle lies directly in dist/, where `../dist/` means what it does in the source. */
export async function bundle(entry, name, { executable = false } = {}) {
  const outfile = fromRoot('dist', name);
  // esbuild keeps an entry's own shebang, and a second one is a syntax error.
  const needsShebang = executable && !readFileSync(fromRoot(entry), 'utf8').startsWith('#!');
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    packages: 'external',
    sourcemap: true,
    banner: needsShebang ? { js: '#!/usr/bin/env node' } : {},
    write: false,
  }).catch((error) => {
    if (!error.errors) throw error;
    process.exit(1); // esbuild has printed the errors.
  });
  for (const { path, contents } of outputFiles) {
    replaceFile(path, contents, executable && path === outfile ? 0o755 : 0o644);
  }
}

function copyAddon(source) {
  replaceFile(fromRoot('dist/echolu.node'), readFileSync(fromRoot(source)), 0o755);
}

export async function bundleProduct() {
  const steps = {
    'main/cli/echolu.ts': (entry) => bundle(entry, 'echolu.js', { executable: true }),
    'workers/worker.ts': (entry) => bundle(entry, 'worker.js'),
    'native/build/Release/echolu.node': copyAddon,
  };
  for (const [source, step] of Object.entries(steps)) {
    if (existsSync(fromRoot(source))) await step(source);
    else console.error(`Skipped ${source}: it does not exist.`);
  }
}
