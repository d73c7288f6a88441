import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fail, run, succeeds } from './commands.js';

export const compiler = process.env.CXX ?? 'g++';

function hasCommand(command) {
  return succeeds(`${command} --version`, [], { shell: true });
}

/** Links a call to `symbol`: a shared library without its development files does not count. */
function links(library, symbol) {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-probe-'));
  try {
    return succeeds(`${compiler} -x c++ - -l${library} -o "${join(folder, 'probe')}"`, [], {
      shell: true,
      input: `extern "C" void ${symbol}(); int main() { ${symbol}(); }`,
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What to link. Fedora's libopenblas is the serial build, and its libopenblasp the threaded one. */
export function openBlasLibrary() {
  if (process.platform === 'win32')
    return join(process.env.OPENBLAS_DIR, 'lib/libopenblas.lib').replaceAll('\\', '/');
  return links('openblasp', 'openblas_get_config') ? 'openblasp' : 'openblas';
}

/** Debian's serial OpenBLAS links too, but gives wrong products when two threads call it. */
function hasOpenBlas() {
  if (process.platform === 'darwin') return true; // Accelerate is part of the system.
  if (!links('openblas', 'openblas_get_config')) return false;
  const installed = (name) =>
    succeeds(`dpkg-query -W -f='\${Status}' ${name} | grep -q 'ok installed'`, [], { shell: true });
  return !installed('libopenblas-serial-dev') || installed('libopenblas-pthread-dev');
}

/** The folder of Eigen's headers, which factor a shell: `EIGEN_DIR`, or else where a package puts them. */
export function eigenDirectory() {
  const usual = ['/usr', '/usr/local', '/opt/homebrew'].map((prefix) => `${prefix}/include/eigen3`);
  return [process.env.EIGEN_DIR ?? '', ...usual]
    .find((folder) => folder && existsSync(join(folder, 'Eigen/SparseLU')))
    ?.replaceAll('\\', '/');
}

/** The browser that the app's tests drive: `CHROMIUM`, or else the system's own. */
export function chromiumPath() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return [
    process.env.CHROMIUM ?? '',
    ...['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
      folders.map((folder) => join(folder, name)),
    ),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ].find((path) => existsSync(path));
}

const requirements = {
  compiler: {
    name: 'a C++ compiler',
    present: () => hasCommand(compiler),
    packages: { 'apt-get': 'g++', dnf: 'gcc-c++', pacman: 'gcc' },
    macOS: 'xcode-select --install',
  },
  make: {
    name: 'make',
    present: () => hasCommand('make'),
    packages: { 'apt-get': 'make', dnf: 'make', pacman: 'make' },
    macOS: 'xcode-select --install',
  },
  python: {
    name: 'Python 3',
    present: () => hasCommand('python3'),
    packages: { 'apt-get': 'python3', dnf: 'python3', pacman: 'python' },
    macOS: 'xcode-select --install',
  },
  openblas: {
    name: 'OpenBLAS',
    present: hasOpenBlas,
    packages: { 'apt-get': 'libopenblas-pthread-dev', dnf: 'openblas-devel', pacman: 'openblas' },
  },
  eigen: {
    name: 'Eigen',
    present: () => eigenDirectory() !== undefined,
    packages: { 'apt-get': 'libeigen3-dev', dnf: 'eigen3-devel', pacman: 'eigen' },
    macOS: 'brew install eigen',
  },
  hmat: {
    name: 'hmat-oss',
    present: () => links('hmat', 'hmat_get_version'),
    packages: { 'apt-get': 'libhmat-oss-dev' },
  },
  chromium: {
    name: 'Chromium',
    present: () => chromiumPath() !== undefined,
    packages: { 'apt-get': 'chromium', dnf: 'chromium', pacman: 'chromium' },
    macOS: 'brew install --cask google-chrome',
  },
  git: {
    name: 'Git',
    present: () => hasCommand('git'),
    packages: { 'apt-get': 'git', dnf: 'git', pacman: 'git' },
    macOS: 'xcode-select --install',
  },
  slurm: {
    name: 'Slurm',
    present: () =>
      ['sbin/munged', 'sbin/slurmctld', 'sbin/slurmd', 'bin/sbatch'].every((path) =>
        existsSync(`/usr/${path}`),
      ),
    packages: { 'apt-get': ['slurmctld', 'slurmd', 'slurm-client', 'munge'] },
  },
  calculix: {
    name: 'CalculiX',
    present: () => existsSync('/usr/bin/ccx'),
    packages: { 'apt-get': 'calculix-ccx' },
  },
  mysofa: {
    name: "libmysofa's reader",
    present: () => existsSync('/usr/bin/mysofa2json'),
    packages: { 'apt-get': 'libmysofa-utils' },
  },
  meshio: {
    name: 'meshio',
    present: () => succeeds('/usr/bin/python3', ['-c', 'import meshio']),
    packages: { 'apt-get': 'python3-meshio' },
  },
  gmsh: {
    name: 'Gmsh',
    present: () => hasCommand('gmsh'),
    packages: { 'apt-get': 'gmsh' },
  },
  wine: {
    name: 'Wine and MinGW',
    present: () => ['wine', 'x86_64-w64-mingw32-g++-posix'].every(hasCommand),
    packages: { 'apt-get': ['wine', 'wine64', 'g++-mingw-w64-x86-64-posix'] },
  },
  micromamba: { name: 'micromamba', present: () => hasCommand('micromamba'), packages: {} },
  qemu: {
    name: 'QEMU and a compiler for ARM64',
    present: () => ['qemu-aarch64', 'aarch64-linux-gnu-g++'].every(hasCommand),
    packages: { 'apt-get': ['qemu-user', 'g++-aarch64-linux-gnu'] },
  },
  clangFormat: {
    name: 'clang-format',
    present: () => hasCommand('clang-format'),
    packages: { 'apt-get': 'clang-format', dnf: 'clang-tools-extra', pacman: 'clang' },
    macOS: 'brew install clang-format',
  },
  clangTidy: {
    name: 'clang-tidy',
    present: () => hasCommand('clang-tidy'),
    packages: { 'apt-get': 'clang-tidy', dnf: 'clang-tools-extra', pacman: 'clang' },
    macOS: 'brew install llvm',
  },
};

const installCommands = {
  'apt-get': (packages) => [
    ['apt-get', 'update'],
    ['apt-get', 'install', '-y', '--no-install-recommends', ...packages],
  ],
  dnf: (packages) => [['dnf', 'install', '-y', ...packages]],
  pacman: (packages) => [['pacman', '-S', '--needed', '--noconfirm', ...packages]],
};

function namesOf(missing) {
  return missing.map(({ name }) => name).join(', ');
}

function install(missing) {
  const names = namesOf(missing);
  if (process.platform === 'darwin' && missing.every(({ macOS }) => macOS)) {
    const line = [...new Set(missing.map(({ macOS }) => macOS))].join(' && ');
    fail(`Missing: ${names}. Run this, then try again:\n  ${line}`);
  }
  const manager = Object.keys(installCommands).find(hasCommand);
  if (!manager || missing.some(({ packages }) => !packages[manager])) {
    fail(`Missing: ${names}. No package is known for this system: install by hand and try again.`);
  }
  const commands = installCommands[manager]([
    ...new Set(missing.flatMap(({ packages }) => packages[manager])),
  ]);
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !succeeds('sudo', ['-n', 'true'])) {
    const line = commands.map((command) => `sudo ${command.join(' ')}`).join(' && ');
    fail(`Missing: ${names}. Run this, then try again:\n  ${line}`);
  }
  console.error(`Installing ${names} with ${manager}.`);
  for (const command of commands) {
    const words = ['env', 'DEBIAN_FRONTEND=noninteractive', ...command];
    const [program, ...args] = isRoot ? words : ['sudo', '-n', ...words];
    run(program, args, { stdio: ['ignore', 2, 2] });
  }
}

/** Tests with Slurm and with outside programs need root and Debian's packages, and are skipped elsewhere. */
export function hasDebianRoot() {
  return process.getuid?.() === 0 && hasCommand('apt-get');
}

/** Installs those of the named requirements that are missing, or says how to and exits. */
export function ensureSystemPackages(keys) {
  if (process.platform === 'win32') {
    // node-gyp finds Visual Studio and Python, and says what they lack.
    if (!process.env.OPENBLAS_DIR)
      fail("Set OPENBLAS_DIR to the folder where OpenBLAS's x64 release for Windows is unpacked.");
    if (!eigenDirectory()) fail('Set EIGEN_DIR to the folder where Eigen 3.4 is unpacked.');
    return;
  }
  const findMissing = () =>
    keys.map((key) => requirements[key]).filter(({ present }) => !present());
  const missing = findMissing();
  if (missing.length === 0) return;
  install(missing);
  const remaining = findMissing();
  if (remaining.length > 0) fail(`Installed, but still not usable: ${namesOf(remaining)}.`);
}
