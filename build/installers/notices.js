import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fromRoot } from '../commands.js';

const LICENCE_NAME = /^(licen[cs]e|copying|notice)/i;
const read = (path) => readFileSync(path, 'utf8');

/** The licence of everything in the unpacked `app` that others wrote. */
export function notices(app, libraries) {
  return [
    "EchoLU includes the software below. Electron's and Chromium's notices are in LICENSES.chromium.html.",
    ...packageNotices(join(app, 'node_modules')),
    read(fromRoot('dist/renderer/licences.md')),
    'Eigen, unchanged, under the Mozilla Public License 2.0 (https://mozilla.org/MPL/2.0/). Its source is at https://gitlab.com/libeigen/eigen.',
    ...(process.platform === 'win32' ? [windowsNotice()] : debianNotices(libraries)),
  ].join(`\n\n${'='.repeat(78)}\n\n`);
}

function packageNotices(folder) {
  const manifest = /(^|node_modules\/)(@[^/]+\/)?[^/]+\/package\.json$/;
  return readdirSync(folder, { recursive: true })
    .filter((path) => manifest.test(path.replaceAll('\\', '/')))
    .map((path) => {
      const { name, version, license } = JSON.parse(read(join(folder, path)));
      const packed = join(folder, dirname(path));
      // electron-builder leaves some of a package's text files out.
      const source = [fromRoot('node_modules', dirname(path)), packed].find(existsSync);
      const texts = [source, join(source, 'dist')].filter(existsSync).flatMap(licencesIn);
      return [`${name} ${version} (${license})`, ...texts].join('\n\n');
    });
}

function licencesIn(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_NAME.test(entry.name))
    .map(({ name }) => read(join(folder, name)));
}

/** Debian's copyright files name the common licences, and do not quote them. */
function debianNotices(libraries) {
  const texts = libraries.map((path) => {
    const [owner] = execFileSync('dpkg', ['-S', path], { encoding: 'utf8' }).split(':');
    return `${basename(path)}, from the package ${owner}\n\n${read(`/usr/share/doc/${owner}/copyright`)}`;
  });
  const named = new Set(texts.join().match(/\/usr\/share\/common-licenses\/[\w-]+(\.\d)?/g));
  return [...texts, ...[...named].filter(existsSync).map(read)];
}

function windowsNotice() {
  const texts = licencesIn(process.env.OPENBLAS_DIR);
  if (texts.length === 0) throw new Error("Put OpenBLAS's LICENSE file in OPENBLAS_DIR.");
  return ['OpenBLAS', ...texts].join('\n\n');
}
