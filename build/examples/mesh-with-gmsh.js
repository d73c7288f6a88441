// Writes the example bodies that are drawn in .geo files, as second-order MSH. Needs Gmsh.
// Arguments, if any, name the bodies.
import { fromRoot, run } from '../commands.js';

const drawings = [
  'submarine',
  'aircraft',
  'loudspeaker',
  'speaker-half',
  'two-way-half',
  'muffler-quarter',
  'silencer-quarter',
  'head',
];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : drawings) {
  const drawing = fromRoot('build/examples', `${name}.geo`);
  const mesh = fromRoot('assets/examples', `${name}.msh`);
  run('gmsh', [drawing, '-2', '-order', '2', '-format', 'msh41', '-v', '2', '-o', mesh]);
  // Its chapter starts from the CAD file.
  if (name === 'two-way-half')
    run('gmsh', [drawing, '-0', '-v', '2', '-o', mesh.replace(/msh$/, 'step')]);
}
