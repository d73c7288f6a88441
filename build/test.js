import { runNode } from './commands.js';
import { prepare } from './prepare.js';
import { hasDebianRoot } from './system-packages.js';

await prepare([
  'chromium',
  'git',
  ...(hasDebianRoot() ? ['slurm', 'calculix', 'mysofa', 'meshio', 'gmsh'] : []),
]);
const words = process.argv.slice(2);
if (words.includes('--long')) process.env.ECHOLU_LONG_TESTS = '1';
runNode('node_modules/vitest/vitest.mjs', ['run', ...words.filter((word) => word !== '--long')]);
