// npm runs this before it packs, and when it installs from Git.
import { runNode } from './commands.js';
import { prepare } from './prepare.js';

await prepare();
runNode('node_modules/typescript/bin/tsc', ['-p', 'build/tsconfig.types.json']);
