// The commands, study files and scripts in the manuals of both releases, on today's build. What
// they write is compared with what the last release writes, which corrected the first one's errors.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import {
  FIRST_RELEASE,
  LAST_RELEASE,
  releasedProgram,
  unpack,
  type Release,
} from '../bench/release.js';
import { projectRoot } from '../support/project-root.js';
import { cliOutput, cliPath } from '../support/run-cli.js';
import { expectSameTable } from '../support/same-table.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { blocksIn, commandsIn, elsewhere, scriptOf } from './commands.js';

/** Each of two answers may be off by the default accuracy. */
const MOST_DIFFERENCE = 0.02;

interface Job {
  release: Release;
  page: string;
  files: Record<string, string>;
  lines: string[];
}

const git = (...words: string[]) =>
  execFileSync('git', words, { cwd: projectRoot, encoding: 'utf8' });

function jobOf(release: Release, page: string): Job {
  const text = git('show', `${release}:${page}`);
  const filesOf = (language: string, ending: string) =>
    blocksIn(text, language).map((block, at) => [`shown-${at}.${ending}`, block]);
  const [studies, scripts] = [filesOf('toml', 'toml'), filesOf('js', 'mjs')];
  return {
    release,
    page,
    files: Object.fromEntries([...studies, ...scripts]),
    lines: [
      ...commandsIn(text).filter((line) => !line.startsWith('npm ')),
      ...studies.map(([name]) => `echolu run ${name}`),
      ...scripts.map(([name]) => `"${process.execPath}" ${name}`),
    ],
  };
}

const contentOf = ({ files, lines }: Job) => JSON.stringify([files, lines]);

const shown = ([FIRST_RELEASE, LAST_RELEASE] as const).flatMap((release) =>
  git('ls-tree', '-r', '--name-only', release, 'README.md', 'docs')
    .split('\n')
    .filter((page) => page.endsWith('.md'))
    .map((page) => jobOf(release, page))
    .filter(({ lines }) => lines.length > 0),
);
/** A page whose commands did not change runs once. */
const jobs = [...new Map(shown.map((job) => [contentOf(job), job])).values()];

/** Each line's standard output goes to a file of its own. */
async function run({ release, files, lines }: Job, program: string, folder: string): Promise<void> {
  unpack(release, folder, 'assets');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(dirname(dirname(program)), join(folder, 'node_modules/echolu'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const kept = lines
    .filter((line) => !elsewhere.test(line))
    .map((line, at) => `{ ${line}; } > line-${at}.out`);
  await promisify(execFile)('sh', ['-ec', scriptOf(kept, program)], { cwd: folder });
}

/** The release never changes, so its folder is kept for the next run. */
async function releasedFolder(job: Job): Promise<string> {
  const digest = createHash('sha256').update(contentOf(job)).digest('hex').slice(0, 16);
  const folder = join(tmpdir(), `echolu-${LAST_RELEASE}-manuals`, digest);
  if (existsSync(folder)) return folder;
  rmSync(`${folder}.partial`, { recursive: true, force: true });
  await run(job, releasedProgram(LAST_RELEASE), `${folder}.partial`);
  renameSync(`${folder}.partial`, folder);
  return folder;
}

it.each(jobs)('$page of $release works as before', async (job) => {
  const [before, now] = [await releasedFolder(job), scratchFolder()];
  await run(job, cliPath, now);
  expect(readdirSync(now)).toEqual(expect.arrayContaining(readdirSync(before)));
  for (const name of readdirSync(before).filter((each) => /\.(csv|out)$/.test(each))) {
    const [own, old] = [now, before].map((folder) => readFileSync(join(folder, name), 'utf8'));
    if (old.startsWith('frequency_hz,')) expectSameTable(own, old, MOST_DIFFERENCE, name);
    else if (old.startsWith('{'))
      expect(Object.keys(JSON.parse(own)), name).toEqual(
        expect.arrayContaining(Object.keys(JSON.parse(old))),
      );
    else expect(own === '', name).toBe(old === '');
  }

  for (const line of job.lines.filter((each) => elsewhere.test(each))) {
    const [, command, rest] = /echolu (\w+)(.*)/.exec(line);
    const help = await cliOutput([command, '--help']);
    for (const flag of rest.match(/--[\w-]+/g)) expect(help).toContain(flag);
  }
});
