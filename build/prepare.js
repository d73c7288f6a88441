import { buildAddon } from './addon.js';
import { fail } from './commands.js';
import { ensureNodePackages } from './node-packages.js';
import { ensureSystemPackages } from './system-packages.js';

/** Does whatever set-up is missing, then builds dist/. */
export async function prepare(extraRequirements = []) {
  if (process.platform === 'win32') fail('The build needs Linux or macOS. On Windows, use WSL.');
  ensureSystemPackages(['compiler', 'make', 'python', 'openblas', ...extraRequirements]);
  ensureNodePackages();
  buildAddon();
  // Imported late, because esbuild may only just have been installed.
  const { bundleProduct } = await import('./bundling.js');
  await bundleProduct();
}
