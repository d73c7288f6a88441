import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  realpathSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fromRoot } from '../commands.js';
import { notices } from './notices.js';

/** Any desktop has the C and C++ libraries, but not these. */
const BUNDLED = /^\s*(lib(?:openblas|gfortran|quadmath)\S*) => (\S+)/gm;

/** Completes the unpacked app, before it is signed and wrapped. */
export async function afterPack(context, fuses) {
  const { packager, appOutDir, electronPlatformName } = context;
  const resources = packager.getResourcesDir(appOutDir);
  const isLinux = electronPlatformName === 'linux';
  const libraries = isLinux ? bundleLibraries(join(resources, 'app/dist/lib')) : [];
  writeFileSync(
    join(resources, 'THIRD-PARTY-NOTICES.txt'),
    notices(join(resources, 'app'), libraries),
  );
  // electron-builder would set the fuses later, when the executable has another name.
  if (fuses) await packager.addElectronFuses(context, await packager.generateFuseConfig(fuses));
  if (isLinux) insertLauncher(join(appOutDir, packager.executableName));
}

/** Gives the paths of the originals. */
function bundleLibraries(folder) {
  mkdirSync(folder);
  const needed = execFileSync('ldd', [fromRoot('dist/echolu.node')], { encoding: 'utf8' });
  return [...needed.matchAll(BUNDLED)].map(([, name, path]) => {
    copyFileSync(path, join(folder, name));
    return realpathSync(path);
  });
}

/** The AppImage, the deb's link in /usr/bin and the menu entry all run this one name. */
function insertLauncher(executable) {
  renameSync(executable, `${executable}-app`);
  copyFileSync(fromRoot('build/installers/echolu.sh'), executable);
  chmodSync(executable, 0o755);
}
