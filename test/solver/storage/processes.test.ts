import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { appendSections } from '../../../solver/storage/append-sections.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { readProject, saveProject } from './projects.js';

/** A saved project, and a script for another process that knows its `path` and `identity`. */
function setUp(code: string) {
  const folder = scratchFolder();
  const path = join(folder, 'a.echolu');
  const identity = saveProject(path, { a: '0', b: '0' });
  const script = join(scratchFolder(), 'script.cjs');
  const contents = `
    import { appendSections } from '../../../solver/storage/append-sections.js';
    import { saveProject } from './projects.js';
    const [path, identity] = ${JSON.stringify([path, identity])};
    const append = (sections) => appendSections(path, identity,
      Object.entries(sections).map(([name, text]) => ({ name, bytes: Buffer.from(text) })));
    const save = (sections) => saveProject(path, sections);
    ${code}`;
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', outfile: script });
  return { folder, path, identity, script };
}

describe.skipIf(process.platform === 'win32').each(['save', 'append'])('%s', (verb) => {
  it('leaves one whole state after a kill, and no leftovers after the next run', async () => {
    const { folder, path, script } = setUp(`
      require('node:fs').writeSync(1, 'started');
      for (let i = 1; ; i++) ${verb}({ a: String(i).repeat(1e5), b: String(i).repeat(1e5) });`);
    for (let round = 0; round < 12; round++) {
      const child = spawn(process.execPath, [script]);
      await once(child.stdout, 'data');
      await setTimeout(3 * round);
      child.kill('SIGKILL');
      expect((await once(child, 'close'))[1]).toBe('SIGKILL');
      const { a, b } = readProject(path);
      expect(a.length > 0 && a === b).toBe(true);
    }
    saveProject(path, {});
    expect(readdirSync(folder)).toEqual(['a.echolu']);
  });

  it('leaves the earlier file as it was when space runs out', () => {
    const { folder, path, script } = setUp(`${verb}({ a: 'x'.repeat(1e6) });`);
    const before = readFileSync(path);
    const limited = ['-c', 'ulimit -f 16 && exec "$0" "$1"', process.execPath, script];
    const { stderr } = spawnSync('sh', limited, { encoding: 'utf8' });
    expect(stderr).toMatch(/InputError: Cannot write .*size limit/);
    expect(readFileSync(path)).toEqual(before);
    expect(readdirSync(folder)).toEqual(['a.echolu']);
  });
});

it('keeps every section when processes append at once', async () => {
  const { path, identity, script } = setUp(
    `for (let i = 0; i < 20; i++) append({ [process.pid + '/' + i]: 'result' });`,
  );
  const runs = [0, 1, 2].map(() => once(spawn(process.execPath, [script]), 'close'));
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual([0, 0, 0]);
  appendSections(path, identity, [], ['a', 'b']);
  expect(Object.values(readProject(path))).toEqual(Array(60).fill('result'));
});
