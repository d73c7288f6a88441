import { cpSync, existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot } from '../support/project-root.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { install, output } from './installed-job.js';

it('installs from Git', async () => {
  const repository = scratchFolder();
  const made = ['.git', 'node_modules', 'dist', 'output', 'native/build'];
  const filter = (path: string) => !made.includes(relative(projectRoot, path));
  cpSync(projectRoot, repository, { recursive: true, filter });
  for (const line of ['init', 'add .', '-c user.name=test -c user.email= commit -m test'])
    await output('git', line.split(' '), repository);
  const folder = await install(`git+file://${repository}`);
  expect(
    existsSync(join(folder, 'node_modules/echolu/dist/types/main/frontends/api/index.d.ts')),
  ).toBe(true);
});
