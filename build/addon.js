import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fromRoot, root, runNode } from './commands.js';

const nodeGyp = 'node_modules/node-gyp/bin/node-gyp.js';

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
    .update(JSON.stringify([root, process.version, process.arch, nativeFiles()]))
    .digest('hex');
}

export function buildAddon() {
  const stamp = fromRoot('native/build/configuration.sha256');
  const digest = configurationDigest();
  const common = ['-C', 'native', '--loglevel=error'];
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
    const headers = localNodeDirectory();
    runNode(nodeGyp, ['configure', ...common, ...(headers ? [`--nodedir=${headers}`] : [])]);
    writeFileSync(stamp, digest);
  }
  runNode(nodeGyp, ['build', ...common, '--jobs', '2']);
}
