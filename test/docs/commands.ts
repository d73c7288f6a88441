// Runs the commands that a page of the manual shows.
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { distributedFile } from '../../native/distributed-file.js';
import { projectRoot } from '../support/project-root.js';

export const CHAPTERS = ['loudspeaker', 'sonar', 'fish', 'duct'].map((name) => `docs/${name}.md`);

export const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');

export function commandsOf(page: string): string[] {
  return [...read(page).matchAll(/^```sh\n(.*?)^```/gms)].flatMap(([, block]) =>
    block.replaceAll('\\\n', '').trim().split('\n'),
  );
}

export function runCommands(lines: string[], folder: string): void {
  symlinkSync(join(projectRoot, 'assets'), join(folder, 'assets'));
  const alias = `echolu() { "${process.execPath}" "${distributedFile('echolu.js')}" "$@"; }`;
  execFileSync('sh', ['-ec', [alias, ...lines].join('\n')], { cwd: folder, stdio: 'pipe' });
}
