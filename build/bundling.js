import { existsSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { fromRoot, root } from './commands.js';
import { bundleRenderer } from './renderer.js';
import { replaceFile } from './replace-file.js';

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
    format: name.endsWith('.cjs') ? 'cjs' : 'esm',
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
    'electron/main.ts': (entry) => bundle(entry, 'electron.js'),
    // A sandboxed preload cannot be an ES module.
    'electron/preload.ts': (entry) => bundle(entry, 'preload.cjs'),
    'renderer/index.html': bundleRenderer,
  };
  for (const [source, step] of Object.entries(steps)) {
    if (existsSync(fromRoot(source))) await step(source);
    else console.error(`Skipped ${source}: it does not exist.`);
  }
}
