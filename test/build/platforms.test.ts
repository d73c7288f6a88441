import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { localNodeDirectory } from '../../build/addon.js';
import { addon } from '../../native/addon.js';
import { renameOver } from '../../solver/storage/rename-over.js';
import { projectRoot } from '../support/project-root.js';
import { cliPath } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';

function node(words: string[], env = {}) {
  return spawnSync(process.execPath, words, {
    cwd: projectRoot,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
}

const afterFactoring = (code: string) => [
  '--input-type=module',
  '-e',
  `import { factor, loadBody } from './dist/api.js';
   import { createRequire } from 'node:module';
   await (await factor(await loadBody('shape:sphere,radius=1'), { frequency: 10, order: 1, pointsPerWavelength: 100 })).close();
   console.log(${code});`,
];

it('reads its arguments under a packaged Electron', () => {
  const electron = 'data:text/javascript,process.versions.electron="45.0.0"';
  const { stdout } = node([
    '--import',
    electron,
    cliPath,
    'inspect',
    'shape:box,x=1,y=2,z=3',
    '--json',
  ]);
  expect(JSON.parse(stdout).volume).toBeCloseTo(6);
});

it.each([undefined, '7'])(
  'leaves OPENBLAS_NUM_THREADS=%s to the program that imports it',
  (count) => {
    const { stdout } = node(afterFactoring('process.env.OPENBLAS_NUM_THREADS'), {
      OPENBLAS_NUM_THREADS: count,
    });
    expect(stdout.trim()).toBe(String(count));
  },
);

describe.runIf(process.platform === 'linux' && addon().describeMachine().kernels.includes('avx2'))(
  'OpenBLAS',
  () => {
    const blas = `createRequire(process.cwd() + '/')('./dist/echolu.node').describeMachine().blas`;

    it('is moved off the kernels that it falls back to', () => {
      const { stdout, stderr } = node(afterFactoring(blas), { OPENBLAS_CORETYPE: 'Prescott' });
      expect([stdout, stderr]).toEqual([expect.stringMatching(/Haswell|SkylakeX/), '']);
    });

    it('is reported where it stays on slow ones', () => {
      expect(node(afterFactoring(blas), { OPENBLAS_CORETYPE: 'Nehalem' }).stderr).toContain(
        'Nehalem leaves',
      );
    });

    it('is linked by the name that Fedora gives its threaded build', () => {
      const folder = scratchFolder();
      const library = execFileSync('g++', ['-print-file-name=libopenblas.so'], {
        encoding: 'utf8',
      });
      symlinkSync(realpathSync(library.trim()), join(folder, 'libopenblasp.so'));
      const code = `import('./build/system-packages.js').then((all) => console.log(all.openBlasLibrary()))`;
      expect(node(['-e', code], { LIBRARY_PATH: folder }).stdout).toBe('openblasp\n');
    });
  },
);

it.runIf(localNodeDirectory())('generates MSBuild projects that can compile the source', () => {
  const folder = scratchFolder();
  for (const name of ['binding.gyp', 'src'])
    cpSync(join(projectRoot, 'native', name), join(folder, name), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
  const gyp = join(projectRoot, 'node_modules/node-gyp');
  // Node for Windows is built with link-time code generation, and hands that on to addons.
  const configuration = readFileSync(join(projectRoot, 'native/build/config.gypi'), 'utf8');
  writeFileSync(
    join(folder, 'config.gypi'),
    configuration
      .replace(/"node_with_ltcg": "false",/, '')
      .replace('"variables": {', '$& "node_with_ltcg": "true",'),
  );
  const variables = {
    OS: 'win',
    library: 'shared_library',
    node_root_dir: localNodeDirectory(),
    node_gyp_dir: gyp,
    node_lib_file: 'node.lib',
    module_root_dir: folder,
    node_engine: 'v8',
    openblas: 'C:/Open BLAS/lib/libopenblas.lib',
  };
  execFileSync(
    'python3',
    [
      ...['-B', join(projectRoot, 'test/build/msbuild-projects.py'), join(gyp, 'gyp/pylib')],
      ...'binding.gyp -f msvs -G msvs_version=2022 --depth=. --no-parallel -Iconfig.gypi'.split(
        ' ',
      ),
      `-I${gyp}/addon.gypi`,
      `-I${localNodeDirectory()}/include/node/common.gypi`,
      ...Object.entries(variables).map((each) => `-D${each.join('=')}`),
    ],
    {
      cwd: folder,
      env: { ...process.env, GYP_MSVS_VERSION: '2022', GYP_MSVS_OVERRIDE_PATH: folder },
    },
  );
  const projects = readdirSync(folder).filter((name) => name.endsWith('.vcxproj'));
  expect(projects).toHaveLength(3);
  for (const name of projects) {
    const [release] =
      /<ItemDefinitionGroup Condition="[^"]*Release.*?<\/ItemDefinitionGroup>/s.exec(
        readFileSync(join(folder, name), 'utf8'),
      );
    for (const setting of ['<ExceptionHandling>Sync', '<RuntimeTypeInfo>true', '-std:c++20'])
      expect(release).toContain(setting);
    expect(release).not.toMatch(/c\+\+17|_HAS_EXCEPTIONS=0|LTCG|<WholeProgramOptimization>true/);
    if (name === 'echolu.vcxproj')
      expect(release).toContain('&quot;C:\\Open BLAS\\lib\\libopenblas.lib&quot;');
  }
});

describe('a rename over an open file, which Windows refuses', () => {
  function attempt(refuses: (from: string, to: string) => boolean) {
    const folder = scratchFolder();
    const [fresh, old] = ['new', 'old'].map((name) => join(folder, name));
    for (const path of [fresh, old]) writeFileSync(path, path.slice(-3));
    const act = () =>
      renameOver(fresh, old, (from: string, to: string) => {
        if (refuses(from, to)) throw Object.assign(new Error('refused'), { code: 'EPERM' });
        renameSync(from, to);
      });
    return {
      act,
      contents: () =>
        readdirSync(folder).map((name) => `${name}=${readFileSync(join(folder, name))}`),
    };
  }

  it('moves the old file aside', () => {
    const { act, contents } = attempt((_, to) => existsSync(to));
    act();
    expect(contents()).toEqual(['old=new']);
  });

  it('puts it back if the new one still cannot move', () => {
    const { act, contents } = attempt((from) => from.endsWith('new'));
    expect(act).toThrow('refused');
    expect(contents()).toEqual(['new=new', 'old=old']);
  });
});
