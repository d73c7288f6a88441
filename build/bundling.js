import { readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { fromRoot, root } from './commands.js';
import { bundleRenderer } from './renderer.js';
import { replaceFile } from './replace-file.js';

/** Every thread loads these as it starts, which takes several times as long from their own files. */
const INLINED = ['commander', 'earcut', 'papaparse', 'smol-toml', 'zod'];
/** Some of them are CommonJS. */
const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";
/** CommonJS has no `import.meta`. */
const OWN_URL = "'use strict'; const ownUrl = require('node:url').pathToFileURL(__filename).href;";

const otherPackages = {
  name: 'other packages stay external',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) =>
      kind === 'entry-point' || INLINED.includes(path) ? undefined : { path, external: true },
    ),
};

function licenceComment(name) {
  const file = readdirSync(fromRoot('node_modules', name)).find((each) =>
    /^licen[cs]e/i.test(each),
  );
  return `/*! ${name}\n\n${readFileSync(fromRoot('node_modules', name, file), 'utf8')}*/`;
}

/** Every bundle lies directly in dist/, where `../dist/` means what it does in the source. */
export async function bundle(entry, name, { executable = false, isThread = false } = {}) {
  const outfile = fromRoot('dist', name);
  const isModule = !name.endsWith('.cjs');
  const banner = `${executable ? '#!/usr/bin/env node\n' : ''}${isModule ? REQUIRE : ''}${isThread ? OWN_URL : ''}`;
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format: isModule ? 'esm' : 'cjs',
    target: 'node20',
    plugins: [otherPackages],
    sourcemap: true,
    define: isThread ? { 'import.meta.url': 'ownUrl' } : {},
    banner: { js: banner },
    footer: { js: INLINED.map(licenceComment).join('\n') },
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
  // Piscina loads it with `require`, and Node aborts if a thread is ended while it requires an ES module.
  await bundle('workers/worker.ts', 'worker.cjs', { isThread: true });
  await bundle('electron/main.ts', 'electron.js');
  // A sandboxed preload cannot be an ES module.
  await bundle('electron/preload.ts', 'preload.cjs');
  await bundleRenderer();
}
