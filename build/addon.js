import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fromRoot, root, run } from './commands.js';
import { replaceFile } from './replace-file.js';
import { eigenDirectory, openBlasLibrary } from './system-packages.js';

export const buildTools = ['compiler', 'make', 'python', 'openblas', 'eigen'];

/** An installed package has no copy of its own, and uses npm's. */
function nodeGyp(args, env) {
  const own = fromRoot('node_modules/node-gyp/bin/node-gyp.js');
  const script = existsSync(own) ? own : process.env.npm_config_node_gyp;
  // On standard error, which leaves the output of `npm pack` to npm.
  run(process.execPath, [script, ...args], { env, stdio: ['ignore', 2, 2] });
}

/** The installation that holds the running Node's headers, which spares node-gyp a download. */
export function localNodeDirectory() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include/node/node_api.h')) ? prefix : undefined;
}

/** The C++ sources and headers under a folder, as paths from the project's root. */
export function nativeFiles(folder = 'native/src') {
  return readdirSync(fromRoot(folder), { recursive: true })
    .filter((name) => /\.[ch]pp$/.test(name))
    .map((name) => join(folder, name))
    .sort();
}

/** A digest of all that the generated Makefile depends on. */
function configurationDigest() {
  return createHash('sha256')
    .update(readFileSync(fromRoot('native/binding.gyp')))
    .update(
      JSON.stringify([
        root,
        process.version,
        process.arch,
        nativeFiles(),
        openBlasLibrary(),
        eigenDirectory(),
      ]),
    )
    .digest('hex');
}

/** Compiles the binding.gyp in `folder`, and gives the path of the result. */
export function compileAddon(folder, env = process.env) {
  const stamp = fromRoot(folder, 'build/configuration.sha256');
  const digest = configurationDigest();
  const common = ['-C', folder, '--loglevel=error'];
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
    const headers = localNodeDirectory();
    const options = [
      ...(headers ? [`--nodedir=${headers}`] : []),
      '--',
      `-Dopenblas=${openBlasLibrary()}`,
      `-Deigen=${eigenDirectory()}`,
    ];
    nodeGyp(['configure', ...common, ...options], env);
    writeFileSync(stamp, digest);
  }
  nodeGyp(['build', ...common, '--jobs', String(availableParallelism())], env);
  return fromRoot(folder, 'build/Release/echolu.node');
}

export function buildAddon() {
  replaceFile(fromRoot('dist/echolu.node'), readFileSync(compileAddon('native')), 0o755);
  if (process.platform !== 'win32') return;
  // Windows looks for a library beside the one that needs it.
  const libraries = join(process.env.OPENBLAS_DIR, 'bin');
  // It cannot replace one that a running app has loaded, so those that are there stay.
  const isMissing = (name) => name.endsWith('.dll') && !existsSync(fromRoot('dist', name));
  for (const name of readdirSync(libraries).filter(isMissing))
    replaceFile(fromRoot('dist', name), readFileSync(join(libraries, name)));
}
