// Writes the example bodies that are drawn in .geo files, as second-order MSH or as STEP. Needs Gmsh.
// Arguments, if any, name the bodies.
import { fromRoot, run } from '../commands.js';

const drawings = [
  'submarine',
  'aircraft',
  'loudspeaker',
  'speaker-half',
  'muffler-quarter',
  'silencer-quarter',
  'head',
];
const solids = ['two-way-half'];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : [...drawings, ...solids]) {
  const drawing = fromRoot('build/examples', `${name}.geo`);
  const [ending, ...options] = solids.includes(name)
    ? ['step', '-0']
    : ['msh', '-2', '-order', '2', '-format', 'msh41'];
  const file = fromRoot('assets/examples', `${name}.${ending}`);
  run('gmsh', [drawing, ...options, '-v', '2', '-o', file]);
}
