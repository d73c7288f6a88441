import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { projectRoot } from '../support/project-root.js';

export const FIRST_RELEASE = 'a36d665';
export const LAST_RELEASE = 'c83627f';

/** Each may name a release's `dist/echolu.js` that is built already. */
const VARIABLES = {
  [FIRST_RELEASE]: 'ECHOLU_FIRST_RELEASE_PROGRAM',
  [LAST_RELEASE]: 'ECHOLU_RELEASE_PROGRAM',
};
export type Release = keyof typeof VARIABLES;

/** Writes a release's files into `folder`: those under `paths`, or else all. */
export function unpack(release: Release, folder: string, ...paths: string[]): void {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', release, ...paths], {
    cwd: projectRoot,
    maxBuffer: 2 ** 30,
  });
  execFileSync('tar', ['-x'], { cwd: folder, input });
}

/** The command line of a release. It is built from the history once, in a temporary folder. */
export function releasedProgram(release: Release = FIRST_RELEASE): string {
  const given = process.env[VARIABLES[release]];
  if (given) return resolve(given);
  const folder = join(tmpdir(), `echolu-${release}`);
  const program = join(folder, 'dist/echolu.js');
  if (existsSync(program)) return program;
  unpack(release, folder);
  if (!existsSync(join(folder, 'node_modules')))
    symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
  const script = `(await import('./build/addon.js')).buildAddon();
    const { bundle } = await import('./build/bundling.js');
    await bundle('workers/worker.ts', 'worker.js');
    await bundle('main/api/index.ts', 'api.js');
    await bundle('main/cli/echolu.ts', 'echolu.js');`;
  execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
    stdio: 'ignore',
  });
  return program;
}
