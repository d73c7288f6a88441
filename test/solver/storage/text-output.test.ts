import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../common/input-error.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { writeText } from '../../../solver/storage/text-output.js';
import { scratchFolder } from '../../support/scratch-folder.js';

describe.skipIf(process.platform === 'win32')('text output', () => {
  it('replaces a file through a link, and keeps its permissions', async () => {
    const folder = scratchFolder();
    const [file, link] = [join(folder, 'file'), join(folder, 'link')];
    fs.symlinkSync('file', link);
    await writeText(link, ['first']);
    fs.chmodSync(file, 0o660);
    await writeText(link, ['sec', 'ond']);
    expect(fs.readFileSync(file, 'utf8')).toBe('second');
    expect(fs.statSync(file).mode & 0o777).toBe(0o660);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  });

  it('keeps the earlier file when interrupted', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'out.csv');
    fs.writeFileSync(path, 'earlier');
    const controller = new AbortController();
    const writing = writeText(path, ['a', 'b'], controller.signal);
    controller.abort(new Error('stop'));
    await expect(writing).rejects.toThrow('stop');
    expect(fs.readdirSync(folder)).toEqual(['out.csv']);
    expect(fs.readFileSync(path, 'utf8')).toBe('earlier');
  });

  it('writes to a pipe whose reader comes late, and can give up waiting', async () => {
    const path = join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [path]);
    await expect(writeText(path, ['x'], AbortSignal.timeout(10))).rejects.toThrow(/timeout/);
    const writing = writeText(path, ['x'.repeat(300_000)]);
    expect((await readFile(path)).length).toBe(300_000);
    await writing;
    expect(fs.statSync(path).isFIFO()).toBe(true);
    expect(() => ProjectWriter.create(path)).toThrow(/not a regular file/);
  });

  it('adds to a redirected descriptor without replacing its file', async () => {
    const path = join(scratchFolder(), 'log');
    fs.writeFileSync(path, 'earlier ');
    const descriptor = fs.openSync(path, 'a');
    await writeText(`/dev/fd/${descriptor}`, ['later']);
    fs.closeSync(descriptor);
    expect(fs.readFileSync(path, 'utf8')).toBe('earlier later');
  });

  it.each([
    ['.', /folder/],
    ['new/', /folder/],
    ['absent/out.csv', /folder does not exist/],
    ['file/out.csv', /not a folder/],
    ['loop', /loop/],
    ['x'.repeat(300), /too long/],
  ])('refuses bad path %# before it writes', async (name, cause) => {
    const folder = scratchFolder();
    fs.writeFileSync(join(folder, 'file'), '');
    fs.symlinkSync('loop', join(folder, 'loop'));
    const writing = writeText(`${folder}/${name}`, []);
    await expect(writing).rejects.toThrow(InputError);
    await expect(writing).rejects.toThrow(cause);
  });

  it.skipIf(process.getuid?.() === 0)('refuses a read-only file or folder', async () => {
    const folder = scratchFolder();
    fs.writeFileSync(join(folder, 'file'), '', { mode: 0o444 });
    fs.mkdirSync(join(folder, 'locked'), { mode: 0o555 });
    for (const name of ['file', 'locked/file'])
      await expect(writeText(join(folder, name), [])).rejects.toThrow(/permission denied/);
  });
});
