import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../common/input-error.js';
import { appendSections } from '../../../solver/storage/append-sections.js';
import { isProjectFile, ProjectReader } from '../../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import { readSection, writeSection } from '../../../solver/storage/sections.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { readProject, saveProject } from './projects.js';

const sections = { mesh: 'triangle', empty: '', 'factors/é': 'sixteen bytes...' };

function savedProject() {
  const folder = scratchFolder();
  const path = join(folder, 'a.echolu');
  return { folder, path, identity: saveProject(path, sections) };
}

/** A file made from the documented layout alone, with right checksums around any index. */
function craftProject(index: unknown, version = 1) {
  const text = Buffer.from(JSON.stringify(index));
  const header = Buffer.alloc(64);
  header.write('894543484f4c550a', 'hex');
  header.writeUInt32LE(version, 8);
  header.writeBigUInt64LE(80n, 32);
  header.writeUInt32LE(text.length, 40);
  header.writeUInt32LE(crc32(text), 44);
  header.writeUInt32LE(crc32(header.subarray(0, 60)), 60);
  const path = join(scratchFolder(), 'crafted.echolu');
  fs.writeFileSync(path, Buffer.concat([header, Buffer.from('123456789'.padEnd(16)), text]));
  return path;
}

describe('a project file', () => {
  it('gives back its sections and its identity', () => {
    const { folder, path, identity } = savedProject();
    expect(readProject(path)).toEqual(sections);
    expect(fs.readdirSync(folder)).toEqual(['a.echolu']);
    expect(isProjectFile(path)).toBe(true);
    const reader = ProjectReader.open(path);
    expect(reader.identity).toBe(identity);
    expect(() => reader.read('absent')).toThrow(/"absent" is missing/);
    const shared = new Uint8Array(new SharedArrayBuffer(32));
    const bytes = readSection(reader.descriptor, reader.entry('mesh'), shared);
    expect(Buffer.from(bytes).toString()).toBe('triangle');
    expect(bytes.buffer).toBe(shared.buffer);
    reader.close();
    expect(() => reader.read('mesh')).toThrow(/closed/);
  });

  it('follows the documented layout', () => {
    // 0xcbf43926 is the published check value of CRC-32.
    expect(readProject(craftProject([['a', 64, 9, 0xcbf43926]]))).toEqual({ a: '123456789' });
  });

  it('takes reserved sections in any order, past 4 GiB', () => {
    const path = join(scratchFolder(), 'sparse.echolu');
    const writer = ProjectWriter.create(path);
    const near = writer.reserve(3);
    for (let hole = 0; hole < 3; hole++) writer.reserve(2 ** 31 - 1);
    const far = writer.reserve(3);
    writer.record(writeSection(writer.descriptor, 'far', far, Buffer.from('far')));
    writer.record(writeSection(writer.descriptor, 'near', near, Buffer.from('one')));
    expect(() => writer.reserve(2 ** 31)).toThrow(/2 GiB/);
    writer.commit();
    appendSections(path, writer.identity, [{ name: 'later', bytes: Buffer.from('two') }]);
    expect(far).toBeGreaterThan(2 ** 32);
    expect(readProject(path)).toEqual({ near: 'one', far: 'far', later: 'two' });
  });

  it('holds 100,000 sections', () => {
    const path = join(scratchFolder(), 'many.echolu');
    const many = Object.fromEntries(Array.from({ length: 1e5 }, (_, i) => [`box/${i}`, `${i}`]));
    saveProject(path, many);
    expect(readProject(path)).toEqual(many);
  });

  it('is refused when cut anywhere, even back to an earlier state', () => {
    const { path, identity } = savedProject();
    appendSections(path, identity, [{ name: 'result', bytes: Buffer.from('new') }]);
    for (let length = fs.statSync(path).size - 1; length >= 0; length--) {
      fs.truncateSync(path, length);
      expect(() => ProjectReader.open(path), `${length} bytes`).toThrow(InputError);
    }
  });

  it('is refused when any bit changes', () => {
    const { path } = savedProject();
    const whole = fs.readFileSync(path);
    for (let bit = 0; bit < 8 * whole.length; bit++) {
      const altered = Buffer.from(whole);
      altered[bit >> 3] ^= 1 << (bit & 7);
      fs.writeFileSync(path, altered, { flag: 'r+' });
      expect(() => readProject(path), `bit ${bit}`).toThrow(InputError);
    }
  });

  it('names a damaged section', () => {
    const { path } = savedProject();
    fs.writeFileSync(path, fs.readFileSync(path, 'latin1').replace('tri', 'TRI'), 'latin1');
    expect(() => readProject(path)).toThrow(/"mesh" fails its checksum/);
  });

  it.each([
    ['is no list', {}],
    ['points to itself', { previous: [80, 50, 0], removed: [], sections: [] }],
    ['has a short row', [['a', 64, 9]]],
    ['has a negative length', [['a', 64, -1, 0]]],
    ['has a fractional length', [['a', 64, 1.5, 0]]],
    ['points into the header', [['a', 8, 8, 0]]],
    ['points off alignment', [['a', 65, 8, 0]]],
    ['points past the sections', [['a', 64, 2 ** 40, 0]]],
    [
      'has overlapping sections',
      [
        ['a', 64, 9, 0],
        ['b', 72, 1, 0],
      ],
    ],
    [
      'repeats a name',
      [
        ['a', 64, 8, 0],
        ['a', 72, 1, 0],
      ],
    ],
  ])('is refused when its index %s', (_, index) => {
    expect(() => ProjectReader.open(craftProject(index))).toThrow(/damaged.*index/);
  });

  it('is told apart from a newer version, a foreign file, a folder and nothing', () => {
    expect(() => ProjectReader.open(craftProject([], 4))).toThrow(/newer format version 4;/);
    const folder = scratchFolder();
    fs.writeFileSync(join(folder, 'mesh'), 'solid cube');
    const causes = { mesh: /not an EchoLU project/, '.': /folder/, absent: /no such file/ };
    for (const [name, cause] of Object.entries(causes)) {
      expect(() => ProjectReader.open(join(folder, name))).toThrow(cause);
      expect(isProjectFile(join(folder, name))).toBe(false);
    }
  });

  it('stays whole until the commit, and after a discard', () => {
    const { folder, path } = savedProject();
    const writer = ProjectWriter.create(path);
    writer.write('other', Buffer.from('bytes'));
    expect(readProject(path)).toEqual(sections);
    writer.discard();
    expect(() => writer.write('late', Buffer.from('bytes'))).toThrow(/discarded/);
    expect(readProject(path)).toEqual(sections);
    expect(fs.readdirSync(folder)).toEqual(['a.echolu']);
  });

  it('can still be read after it has been replaced, but not appended to', () => {
    const { path, identity } = savedProject();
    const reader = ProjectReader.open(path);
    saveProject(path, { mesh: 'another' });
    expect(Buffer.from(reader.read('mesh')).toString()).toBe('triangle');
    reader.close();
    expect(() => appendSections(path, identity, [], ['mesh'])).toThrow(/replaced/);
    expect(readProject(path)).toEqual({ mesh: 'another' });
  });

  it('adds, replaces and removes sections without rewriting the rest', () => {
    const { path, identity } = savedProject();
    const before = fs.readFileSync(path);
    const changes = ['mesh', 'result'].map((name) => ({ name, bytes: Buffer.from('new') }));
    appendSections(path, identity, changes, ['empty']);
    expect(readProject(path)).toEqual({
      mesh: 'new',
      result: 'new',
      'factors/é': sections['factors/é'],
    });
    expect(fs.readFileSync(path).subarray(64, before.length)).toEqual(before.subarray(64));
  });

  it('grows in proportion to what is appended', () => {
    const { path, identity } = savedProject();
    const sizes = Array.from({ length: 200 }, (_, at) => {
      appendSections(path, identity, [{ name: `row/${at}`, bytes: Buffer.from('value') }]);
      return fs.statSync(path).size;
    });
    expect(sizes[199] - sizes[99]).toBeLessThan(1.1 * sizes[99]);
    expect(Object.keys(readProject(path))).toHaveLength(203);
  });

  it.each([1, 2])('of version %i becomes version 3 when it is added to', (version) => {
    const path = craftProject([['a', 64, 9, 0xcbf43926]], version);
    appendSections(path, '0'.repeat(32), [{ name: 'b', bytes: Buffer.from('new') }]);
    expect(fs.readFileSync(path).readUInt32LE(8)).toBe(3);
    expect(readProject(path)).toEqual({ a: '123456789', b: 'new' });
  });

  it('is refused when an earlier part of its index is damaged', () => {
    const { path, identity } = savedProject();
    appendSections(path, identity, [{ name: 'b', bytes: Buffer.from('new') }]);
    fs.writeFileSync(path, fs.readFileSync(path, 'latin1').replace('"mesh"', '"mush"'), 'latin1');
    expect(() => readProject(path)).toThrow(/index fails its checksum/);
  });

  it('clears the temporary files of dead processes only', () => {
    const { folder, path } = savedProject();
    const live = ProjectWriter.create(path);
    const [liveName] = fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'));
    const deadId = spawnSync(process.execPath, ['--version']).pid;
    fs.writeFileSync(join(folder, liveName.replace(`-${process.pid}-`, `-${deadId}-`)), '');
    saveProject(path, sections);
    expect(fs.readdirSync(folder).sort()).toEqual([liveName, 'a.echolu']);
    live.discard();
  });
});
