import { buildAddon, buildTools } from './addon.js';
import { ensureNodePackages } from './node-packages.js';
import { ensureSystemPackages } from './system-packages.js';

/** Does whatever set-up is missing, then builds dist/. */
export async function prepare(extraRequirements = []) {
  ensureSystemPackages([...buildTools, ...extraRequirements]);
  ensureNodePackages();
  buildAddon();
  // Imported late, because esbuild may only just have been installed.
  const { bundleProduct } = await import('./bundling.js');
  await bundleProduct();
}
