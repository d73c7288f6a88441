import { runNode } from './commands.js';
import { prepare } from './prepare.js';
import { hasDebianRoot } from './system-packages.js';

const words = process.argv.slice(2);
const isQuick = words.includes('--project=quick');
const outsidePrograms = hasDebianRoot() ? ['slurm', 'calculix', 'mysofa', 'meshio', 'gmsh'] : [];
await prepare(isQuick ? [] : ['chromium', 'git', ...outsidePrograms]);
if (words.includes('--long')) process.env.ECHOLU_LONG_TESTS = '1';
runNode('node_modules/vitest/vitest.mjs', ['run', ...words.filter((word) => word !== '--long')]);
