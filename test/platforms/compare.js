import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fail, fromRoot, run } from '../../build/commands.js';

/** A hundredth of what the default accuracy allows, which is the factors' tolerance. */
const MOST_DECIBELS = 8.7e-4;

function inFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-platform-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `runNode` takes the arguments of Node. */
function mainJob(runNode) {
  const viaApi = inFolder((folder) => {
    runNode([fromRoot('test/platforms/main-job.js'), folder]);
    return JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  });
  const viaCommand = inFolder((folder) => {
    const [project, table] = ['a.echolu', 'a.csv'].map((name) => join(folder, name));
    const echolu = fromRoot('dist/echolu.js');
    runNode([
      echolu,
      'factor',
      'shape:sphere,radius=0.3',
      ...'--frequency 300 --order 2 --points-per-wavelength 40'.split(' '),
      '-o',
      project,
    ]);
    runNode([echolu, 'solve', project, '--source', '0,0', '--azimuth', '0:180:45', '-o', table]);
    return readFileSync(table, 'utf8');
  });
  return { ...viaApi, strengths: [...viaApi.tables, viaCommand].flatMap(strengthsIn) };
}

function strengthsIn(table) {
  const [header, ...rows] = table
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Number(row[header.findIndex((name) => name.endsWith('_db'))]));
}

/** Fails unless the main job gives the same on another platform as on this one. */
export function compareWithHost(runNode) {
  const [own, other] = [
    mainJob((words) => run(process.execPath, words, { stdio: 'ignore' })),
    mainJob(runNode),
  ];
  const largest = Math.max(
    ...own.strengths.map((value, at) => Math.abs(value - other.strengths[at])),
  );
  console.log(
    `${other.platform} against ${own.platform}: ${other.unknowns} unknowns, ${own.strengths.length} target strengths within ${largest.toExponential(1)} dB.`,
  );
  if (other.files.join() !== own.files.join()) fail(`The save left ${other.files.join(', ')}.`);
  if (!(largest <= MOST_DECIBELS)) fail(`They must agree within ${MOST_DECIBELS} dB.`);
}
