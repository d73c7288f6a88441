import { readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { boxMesh, joinMeshes, objText, translateMesh } from '../support/mesh-writers.js';
import { projectRoot } from '../support/project-root.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { expectWorkingCommand, output } from './installed-job.js';

it.skipIf(process.platform !== 'linux')('runs jobs from the unpacked app', async () => {
  await output(process.execPath, ['build/installers/package.js', '--layout'], projectRoot);
  // Out of the project, whose own packages would stand in for any that were left out.
  const folder = scratchFolder();
  execFileSync('mv', [
    join(projectRoot, 'output/packages/linux-unpacked'),
    join(folder, 'Echo LU'),
  ]);
  const echolu = join(folder, 'Echo LU/echolu');
  const resources = join(folder, 'Echo LU/resources');
  await expectWorkingCommand(echolu, folder);

  const libraries = await output('ldd', [join(resources, 'app/dist/echolu.node')], folder);
  for (const name of ['openblas', 'gfortran'])
    expect(libraries).toMatch(new RegExp(`lib${name}\\S* => ${resources}`));

  // Each of these options loads a package of WebAssembly.
  const boxes = joinMeshes(boxMesh(), translateMesh(boxMesh(), [0.5, 0.5, 0.5]));
  writeFileSync(join(folder, 'a.obj'), objText(boxes));
  const inspect = 'inspect a.obj --unite --simplify 1mm --json'.split(' ');
  expect(JSON.parse(await output(echolu, inspect, folder)).volume).toBeCloseTo(1.875);

  expect(await output(echolu, ['--no-sandbox', 'a.echolu'], folder)).toBe(
    'window --no-sandbox a.echolu\n',
  );
  const commands = (await output(echolu, ['--help'], folder))
    .split('Commands:')[1]
    .match(/^ {2}\w+/gm);
  for (const command of commands)
    expect(readFileSync(echolu, 'utf8')).toContain(` ${command.trim()} |`);

  const notices = readFileSync(join(resources, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of [
    'libopenblas',
    'libgfortran',
    'occt-import-js',
    'piscina',
    'react-dom',
    'three',
  ])
    expect(notices).toContain(name);
});
