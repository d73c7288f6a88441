import { mkdirSync } from 'node:fs';
import { fromRoot, runNode } from './commands.js';
import { prepare } from './prepare.js';

function echolu(line) {
  console.error(`\n$ echolu ${line}`);
  runNode('dist/echolu.js', line.split(' '));
}

const body = 'assets/examples/swimbladder.stl';
const project = 'output/swimbladder.echolu';
const table = 'output/swimbladder.csv';

await prepare();
mkdirSync(fromRoot('output'), { recursive: true });
// Gas in water is very nearly a pressure-release surface.
echolu(`factor ${body} --unit mm --frequency 38kHz --boundary soft -o ${project}`);
echolu(`solve ${project} --monostatic --azimuth 0:359:1 -o ${table}`);
console.log(`\nThe swimbladder's target strength at 38 kHz, by azimuth, is in ${fromRoot(table)}`);
