import { existsSync, readFileSync } from 'node:fs';
import { fromRoot, run } from './commands.js';

function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

function matchesLock([folder, locked]) {
  const manifest = fromRoot(folder, 'package.json');
  // npm leaves out the optional packages that are built for other platforms.
  if (!existsSync(manifest)) return Boolean(locked.optional || locked.devOptional);
  return readJson(manifest).version.replace(/^v/, '') === locked.version;
}

function nodePackagesInstalled() {
  return Object.entries(readJson(fromRoot('package-lock.json')).packages)
    .filter(([folder]) => folder.startsWith('node_modules/'))
    .every(matchesLock);
}

export function ensureNodePackages() {
  if (nodePackagesInstalled()) return;
  console.error('Installing the npm packages with npm ci.');
  // No dependency needs its scripts, and the project's own would start this build again.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund', [], {
    shell: true,
    stdio: ['ignore', 2, 2],
  });
}
