import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../support/project-root.js';
import { cliOutput, cliPath } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';

const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');
const pages = readdirSync(join(projectRoot, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const manifest = JSON.parse(read('package.json'));

/** These need a cluster or another machine, so only their options are checked. */
const elsewhere = /^ssh |--slurm/;

function commandsOf(page: string): string[] {
  return [...read(page).matchAll(/^```sh\n(.*?)^```/gms)].flatMap(([, block]) =>
    block.replaceAll('\\\n', '').trim().split('\n'),
  );
}

describe.each(['README.md', ...pages])('%s', (page) => {
  const commands = commandsOf(page).filter((line) => !line.startsWith('npm '));

  if (commands.length > 0)
    it('shows commands that run', async () => {
      const folder = scratchFolder();
      symlinkSync(join(projectRoot, 'assets'), join(folder, 'assets'));
      const lines = commands.filter((line) => !elsewhere.test(line));
      const script = [`echolu() { "${process.execPath}" "${cliPath}" "$@"; }`, ...lines].join('\n');
      await promisify(execFile)('sh', ['-ec', script], { cwd: folder });
      for (const [, output] of script.matchAll(/ -o (\S+)/g))
        expect(readFileSync(join(folder, output)).length).toBeGreaterThan(200);

      for (const line of commands.filter((each) => elsewhere.test(each))) {
        const [, command, rest] = /echolu (\w+)(.*)/.exec(line);
        const help = await cliOutput([command, '--help']);
        for (const flag of rest.match(/--[\w-]+/g)) expect(help).toContain(flag);
      }
    });

  it('names scripts, files and headings that exist', () => {
    const text = read(page);
    for (const [, script] of text.matchAll(/npm run ([\w:]+)/g))
      expect(manifest.scripts).toHaveProperty([script]);
    for (const [, path] of text.matchAll(
      /`((?:main|solver|native|renderer|build|test)\/[\w/.-]*)`/g,
    ))
      expect(existsSync(join(projectRoot, path)), path).toBe(true);
    for (const [link, file, anchor] of text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = read(file ? join(dirname(page), file) : page);
      const headings = [...target.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      if (anchor) expect(headings, link).toContain(anchor);
    }
  });
});

it('lists every page in the README', () => {
  for (const page of pages) expect(read('README.md')).toContain(`](${page})`);
});

it('shows the example that the tests run, and the version that is packed', () => {
  const [, shown] = /```js\n(.*?)```/s.exec(read('docs/api.md'));
  expect(read('assets/examples/target-strength.js')).toContain(shown);
  expect(read('docs/installing.md')).toContain(`echolu-${manifest.version}.tgz`);
});
