import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../support/project-root.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { isLong } from '../support/long.js';
import { blocksIn, CHAPTERS, commandsOf, elsewhere, read, runCommands } from './commands.js';

const pages = readdirSync(join(projectRoot, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const manifest = JSON.parse(read('package.json'));

/** The commands of these pages take long, and the short suite runs only the chapters' checks. */
const slow = [...CHAPTERS, 'docs/tutorial.md', 'docs/sweeps.md', 'docs/command-line.md'];

describe.each(['README.md', ...pages])('%s', (page) => {
  const commands = commandsOf(page).filter((line) => !line.startsWith('npm '));

  if (commands.length > 0 && (isLong || !slow.includes(page)))
    it('shows commands that run', async () => {
      const folder = scratchFolder();
      const lines = commands.filter((line) => !elsewhere.test(line));
      runCommands(lines, folder);
      for (const [, output] of lines.join(' ').matchAll(/ -o (\S+)/g))
        expect(readFileSync(join(folder, output)).length).toBeGreaterThan(100);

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

it('shows the drivers that the loudspeaker’s commands read', () => {
  const shown = blocksIn(read('docs/loudspeaker.md'), 'toml');
  expect(shown).toHaveLength(2);
  for (const block of shown) expect(read('assets/examples/two-way-drivers.toml')).toContain(block);
});

const decibels = (size: number) => 20 * Math.log10(size);
/** k²V/4π in water. */
const rayleigh = (frequency: number, volume: number) =>
  (((2 * Math.PI * frequency) / 1500) ** 2 * volume) / (4 * Math.PI);

it.each([
  [
    'loudspeaker',
    'level_at_1m_db',
    decibels(
      (Math.PI * 84 ** 2 * 0.0017 * Math.sqrt((2 * Math.PI * 80 * 0.0045 * 5.6) / 0.42) * 2.83) /
        (343 ** 2 * 5.6 * 0.00385) /
        20e-6,
    ),
    0.5,
  ],
  ['sonar', 'target_strength_db', decibels(2.03 * rayleigh(0.5, 2121)), 0.2],
  ['fish', 'target_strength_db', decibels((rayleigh(50, 2.58e-6) * 2.31e9) / (1.4 * 303e3)), 0.1],
  ['duct', 'transmission_loss_db', 10 * Math.log10(1 + (9 - 1 / 9) ** 2 / 4), 0.3],
])('checks the %s against the value that its chapter derives', (name, column, known, most) => {
  const [page, folder] = [`docs/${name}.md`, scratchFolder()];
  expect(read(page)).toContain(`${known.toFixed(1).replace('-', '−')} dB`);
  expect(read(page)).toContain(`within ${most} dB`);
  runCommands(
    commandsOf(page).filter((line) => line.endsWith('check.csv')),
    folder,
  );
  const [row] = parseCsv(readFileSync(join(folder, 'check.csv'), 'utf8'));
  expect(Math.abs(row[column] - known)).toBeLessThan(most);
});
