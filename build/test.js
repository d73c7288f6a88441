import { runNode } from './commands.js';
import { prepare } from './prepare.js';

await prepare(['chromium']);
runNode('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
