import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadBody } from '../../geometry/load-body.js';
import { scratchFolder } from '../support/scratch-folder.js';

const load = (text: string) => loadBody('a', { contents: [Buffer.from(text)] });
const NODES = '1 0. 0. 0.\n2 2. 0. 0.\n3 0. 3. 0.\n4 0. 0. 4.\n';

it("reads Nemoh's mesh, and mirrors it by its flag", async () => {
  const panels = `${NODES}0 0.00 0.00 0.00\n1 3 2 2\n1 4 3 1\n2 3 3 4\n`;
  expect((await load(`  2  1\n${panels}0 0 0 0\n`)).report).toMatchObject({
    volume: 8,
    mirrors: ['y'],
  });
  expect((await load(`2 0\n${panels}1 2 4 4\n0 0 0 0\n`)).report.volume).toBe(4);
  await expect(load(`2 1\n${panels}`)).rejects.toThrow(/cut short/);
});

it('finds the mesh of a Mesh2HRTF project', async () => {
  const project = scratchFolder();
  const folder = join(project, 'ObjectMeshes', 'Reference');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'Nodes.txt'), `4\n${NODES}`);
  const faces = ['1 3 2', '1 4 3', '2 3 4', '1 2 4'].map((face, at) => `${at} ${face} 0 0 0\n`);
  writeFileSync(join(folder, 'Elements.txt'), `4\n${faces.join('')}`);
  expect((await loadBody(project)).report.volume).toBe(4);
});

it('names a Git LFS pointer', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 84\n`;
  await expect(load(pointer)).rejects.toThrow(/Git LFS.*git lfs pull/);
});
