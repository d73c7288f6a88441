// The set-up scripts run before `npm ci`, so they import only Node's built-in modules.
import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function fromRoot(...parts) {
  return join(root, ...parts);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a command in the project's root, and ends this process with its status if it fails. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (result.error) fail(`Cannot run ${command}: ${result.error.message}`);
  if (result.signal) {
    console.error(`${command} was ended by ${result.signal}.`);
    process.exit(128 + constants.signals[result.signal]);
  }
  if (result.status !== 0) process.exit(result.status);
}

export function runNode(script, args, options = {}) {
  run(process.execPath, [fromRoot(script), ...args], options);
}

export function succeeds(command, args, options = {}) {
  return spawnSync(command, args, { cwd: root, ...options }).status === 0;
}
