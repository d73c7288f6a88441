// A package carries the addon of the machine that packed it. This compiles another if that will not load.
import { existsSync } from 'node:fs';
import { buildAddon, buildTools } from './addon.js';
import { fromRoot, succeeds } from './commands.js';
import { ensureSystemPackages } from './system-packages.js';

const loads = () =>
  succeeds(process.execPath, ['-e', 'require("./dist/echolu.node").initialise()']);

// A checkout has its sources, and builds everything from them.
if (!existsSync(fromRoot('main')) && !loads()) {
  ensureSystemPackages(buildTools);
  if (!loads()) buildAddon();
}
