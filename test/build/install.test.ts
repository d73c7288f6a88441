import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot } from '../support/project-root.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { expectSphereEcho, expectWorkingCommand, output } from './installed-job.js';

async function install(source: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  // Without the optimiser the addon compiles in half the time.
  const env = { ...process.env, CXXFLAGS: '-O0' };
  await output(
    'npm',
    ['install', '--prefer-offline', '--no-audit', '--no-fund', source],
    folder,
    env,
  );
  await expectWorkingCommand(join(folder, 'node_modules/.bin/echolu'), folder);
  return folder;
}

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

it('installs from Git', async () => {
  const repository = scratchFolder();
  const made = ['.git', 'node_modules', 'dist', 'output', 'native/build'];
  const filter = (path: string) => !made.includes(relative(projectRoot, path));
  cpSync(projectRoot, repository, { recursive: true, filter });
  for (const line of ['init', 'add .', '-c user.name=test -c user.email= commit -m test'])
    await output('git', line.split(' '), repository);
  const folder = await install(`git+file://${repository}`);
  expect(existsSync(join(folder, 'node_modules/echolu/dist/types/main/api/index.d.ts'))).toBe(true);
});
