import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliOutput } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

it('gives the condition of a group to each region that its materials split it into', async () => {
  const folder = scratchFolder();
  const vertices = 'v 0 0 0\nv 2 0 0\nv 0 3 0\nv 0 0 4\n';
  const faces = 'g head\nusemtl skin\nf 1 3 2\nf 1 2 4\nf 1 4 3\nusemtl ear\nf 2 3 4\n';
  writeFileSync(join(folder, 'a.obj'), vertices + faces);
  const plan = await cliOutput(
    'factor a.obj --frequency 10 --boundary head=soft --dry-run',
    folder,
  );
  expect(plan).toMatch(/skin: soft.*ear: soft/s);
});
