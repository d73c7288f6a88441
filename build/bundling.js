import { build } from 'esbuild';
import { fromRoot, root } from './commands.js';
import { bundleRenderer } from './renderer.js';
import { replaceFile } from './replace-file.js';

/** Every bundle lies directly in dist/, where `../dist/` means what it does in the source. */
export async function bundle(entry, name, { executable = false } = {}) {
  const outfile = fromRoot('dist', name);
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
    banner: executable ? { js: '#!/usr/bin/env node' } : {},
    write: false,
  }).catch((error) => {
    if (!error.errors) throw error;
    process.exit(1); // esbuild has printed the errors.
  });
  for (const { path, contents } of outputFiles) {
    replaceFile(path, contents, executable && path === outfile ? 0o755 : 0o644);
  }
}

export async function bundleProduct() {
  await bundle('main/frontends/cli/echolu.ts', 'echolu.js', { executable: true });
  await bundle('main/frontends/api/index.ts', 'api.js');
  await bundle('workers/worker.ts', 'worker.js');
  await bundle('electron/main.ts', 'electron.js');
  // A sandboxed preload cannot be an ES module.
  await bundle('electron/preload.ts', 'preload.cjs');
  await bundleRenderer();
}
