import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fail, fromRoot } from './commands.js';
import { replaceFile } from './replace-file.js';

const folder = fromRoot('dist/renderer');
const stamp = fromRoot('dist/renderer.json');

/** Old files stay this long, for a page that is loading and for another build under way. */
const graceMilliseconds = 60_000;

function digestOf(paths) {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(path).update(existsSync(path) ? readFileSync(path) : '');
  return hash.digest('hex');
}

function filesUnder(path) {
  return readdirSync(path, { recursive: true })
    .map((name) => join(path, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .sort();
}

function isFresh(ownDigest) {
  if (!existsSync(stamp) || !existsSync(join(folder, 'index.html'))) return false;
  const last = JSON.parse(readFileSync(stamp, 'utf8'));
  return last.ownDigest === ownDigest && last.importsDigest === digestOf(last.imports);
}

async function compile() {
  const [{ build }, { default: react }] = await Promise.all([
    import('vite'),
    import('@vitejs/plugin-react'),
  ]);
  const { output } = await build({
    configFile: false,
    root: fromRoot('renderer'),
    base: './',
    logLevel: 'warn',
    plugins: [react()],
    build: {
      write: false,
      target: 'es2023',
      license: { fileName: 'licences.md' },
      // The content security policy takes no inlined fonts or scripts.
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      // The page loads from this machine, so its size is no concern.
      chunkSizeWarningLimit: Infinity,
      reportCompressedSize: false,
    },
  }).catch((error) => fail(`The renderer did not build. ${error.message}`));
  return output;
}

/** Builds dist/renderer, unless nothing that went into it has changed. */
export async function bundleRenderer() {
  const own = filesUnder(fromRoot('renderer'));
  const ownDigest = digestOf([...own, fromRoot('package-lock.json'), import.meta.filename]);
  if (isFresh(ownDigest)) return;

  const output = await compile();
  // The assets are named by their content, so the page is whole as soon as index.html is replaced.
  const isEntry = ({ fileName }) => Number(fileName === 'index.html');
  for (const file of output.toSorted((a, b) => isEntry(a) - isEntry(b))) {
    replaceFile(join(folder, file.fileName), file.code ?? file.source);
  }
  for (const path of filesUnder(folder)) {
    const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (Date.now() - written > graceMilliseconds) rmSync(path, { force: true });
  }

  const imports = output
    .flatMap((file) => file.moduleIds ?? [])
    .filter((id) => id.startsWith(fromRoot()) && !id.includes('node_modules') && !own.includes(id));
  replaceFile(stamp, JSON.stringify({ ownDigest, imports, importsDigest: digestOf(imports) }));
}
