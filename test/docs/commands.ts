// Runs the commands that a page of the manual shows.
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { distributedFile } from '../../native/distributed-file.js';
import { projectRoot } from '../support/project-root.js';

export const CHAPTERS = ['loudspeaker', 'sonar', 'fish', 'duct', 'silencer', 'calibration'].map(
  (name) => `docs/${name}.md`,
);

export const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');

/** These need a cluster or another machine, so only their options are checked. */
export const elsewhere = /^ssh |--slurm/;

export function blocksIn(text: string, language: string): string[] {
  return [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter(([, own]) => own === language)
    .map(([, , block]) => block);
}

export function commandsIn(text: string): string[] {
  return blocksIn(text, 'sh').flatMap((block) => block.replaceAll('\\\n', '').trim().split('\n'));
}

export const commandsOf = (page: string) => commandsIn(read(page));

/** A script for `sh`, in which `echolu` is that program. */
export function scriptOf(lines: string[], program = distributedFile('echolu.js')): string {
  return [`echolu() { "${process.execPath}" "${program}" "$@"; }`, ...lines].join('\n');
}

export function runCommands(lines: string[], folder: string): void {
  symlinkSync(join(projectRoot, 'assets'), join(folder, 'assets'));
  execFileSync('sh', ['-ec', scriptOf(lines)], { cwd: folder, stdio: 'pipe' });
}
