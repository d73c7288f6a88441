import { runNode } from './commands.js';
import { prepare } from './prepare.js';
import { canTestSlurm } from './system-packages.js';

await prepare(['chromium', 'git', ...(canTestSlurm() ? ['slurm'] : [])]);
runNode('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
