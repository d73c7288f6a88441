import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { projectRoot } from '../support/project-root.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { expectSphereEcho, install, output } from './installed-job.js';

it('installs from a packed file, with a typed API that runs the example', async () => {
  const packed = scratchFolder();
  await output('npm', ['pack', '--pack-destination', packed], projectRoot);
  const folder = await install(join(packed, readdirSync(packed)[0]));

  const example = join(folder, 'node_modules/echolu/assets/examples/target-strength.js');
  expectSphereEcho(
    await output(process.execPath, [example], folder),
    (2 * Math.PI * 38_000) / 1500,
    0.025,
  );

  const misuse = "// @ts-expect-error\nawait factor(body, { frequency: '38kHz' });";
  writeFileSync(join(folder, 'example.ts'), `${readFileSync(example, 'utf8')}${misuse}`);
  const modules = join(projectRoot, 'node_modules');
  const options = '--strict --noEmit --module nodenext --target es2023 --types node --typeRoots';
  const check = [
    join(modules, 'typescript/bin/tsc'),
    'example.ts',
    ...options.split(' '),
    join(modules, '@types'),
  ];
  await output(process.execPath, check, folder);
});
