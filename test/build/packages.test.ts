import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { config } from '../../build/installers/config.js';
import { projectRoot } from '../support/project-root.js';

it('packs every file of a package that the bundles import, at once or later', async () => {
  // With the packages left in, the bundler follows their own imports too.
  const { metafile } = await build({
    absWorkingDir: projectRoot,
    entryPoints: ['main/frontends/cli/echolu.ts', 'workers/worker.ts', 'electron/main.ts'],
    outdir: 'unwritten',
    bundle: true,
    platform: 'node',
    format: 'esm',
    splitting: true,
    preserveSymlinks: true,
    external: ['electron', '*.node'],
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  const files = Object.keys(metafile.inputs).filter((path) => path.startsWith('node_modules/'));
  expect(files.join()).toMatch(/@gltf-transform\/core/);
  const { packages } = JSON.parse(readFileSync(join(projectRoot, 'package-lock.json'), 'utf8'));
  const leftOut = config.files.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const isMissing = (path: string): boolean =>
    packages[/^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)[0]].dev ||
    leftOut.some((glob) => posix.matchesGlob(path, glob));
  expect(files.filter(isMissing)).toEqual([]);
});

it('starts a thread without requiring an ES module, during which Node cannot end it', () => {
  const script = "typeof require('./dist/worker.cjs').default";
  const words = ['--no-experimental-require-module', '-p', script];
  expect(execFileSync(process.execPath, words, { cwd: projectRoot }).toString()).toBe('function\n');
});
