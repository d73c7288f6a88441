import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../support/project-root.js';

const FIRST_RELEASE = 'a36d665';

/** The command line of the first release. It is built from the history once, in a temporary folder. */
export function releasedProgram(): string {
  const folder = join(tmpdir(), `echolu-${FIRST_RELEASE}`);
  const program = join(folder, 'dist/echolu.js');
  if (existsSync(program)) return program;
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', FIRST_RELEASE], {
    cwd: projectRoot,
    maxBuffer: 2 ** 30,
  });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  if (!existsSync(join(folder, 'node_modules')))
    symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
  const script = `(await import('./build/addon.js')).buildAddon();
    const { bundle } = await import('./build/bundling.js');
    await bundle('workers/worker.ts', 'worker.js');
    await bundle('main/cli/echolu.ts', 'echolu.js');`;
  execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
    stdio: 'ignore',
  });
  return program;
}
