// Importing the electron package would download its runtime, so this looks at its files instead.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, succeeds } from './commands.js';

const packageFolder = fromRoot('node_modules/electron');
const downloadMilliseconds = 5 * 60_000;

function hasDisplay(env = process.env, platform = process.platform) {
  if (platform === 'linux') return Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
  return !env.SSH_CONNECTION;
}

/** Electron's executable, or undefined where it is absent. */
function installedRuntime(env = process.env) {
  const record = join(packageFolder, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
  const path = join(env.ELECTRON_OVERRIDE_DIST_PATH || join(packageFolder, 'dist'), name);
  return existsSync(path) ? path : undefined;
}

function downloadRuntime() {
  console.error("Downloading Electron's runtime.");
  succeeds(process.execPath, [join(packageFolder, 'install.js')], {
    timeout: downloadMilliseconds,
  });
}

/** The runtime that can open a window here, or else the obstacle in words. */
export function findDesktop(env = process.env, download = downloadRuntime) {
  if (!hasDisplay(env)) return { obstacle: 'There is no display' };
  const mayDownload = !env.ELECTRON_OVERRIDE_DIST_PATH && !env.ELECTRON_SKIP_BINARY_DOWNLOAD;
  if (!installedRuntime(env) && mayDownload) download();
  const runtime = installedRuntime(env);
  if (!runtime) return { obstacle: "Electron's runtime is not installed" };
  // It may lack a system library, or be denied its sandbox.
  if (!succeeds(runtime, ['--version'], { env })) return { obstacle: 'Electron cannot run here' };
  return { runtime };
}
