import { root, run } from './commands.js';
import { findDesktop } from './electron-runtime.js';
import { prepare } from './prepare.js';

await prepare();
// npm runs a script in the project's root, and the user's paths start from where they are.
process.chdir(process.env.INIT_CWD ?? '.');
// An editor's terminal may set this, which would start Electron as plain Node.
delete process.env.ELECTRON_RUN_AS_NODE;

const args = process.argv.slice(2);
const { runtime, obstacle } = args.some((word) => word.startsWith('-'))
  ? { obstacle: 'Options are for echolu serve' }
  : findDesktop();
if (runtime) {
  run(runtime, [root, ...args], { cwd: process.cwd() });
} else {
  console.error(`${obstacle}, so EchoLU is served to a browser.`);
  // In this process, so that a signal reaches the server.
  process.argv.splice(2, 0, 'serve');
  await import('../dist/echolu.js');
}
