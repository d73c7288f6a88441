// Writes the example bodies that are drawn in .geo files, as second-order MSH. Needs Gmsh.
import { fromRoot, run } from '../commands.js';

for (const name of ['submarine', 'aircraft', 'loudspeaker']) {
  const drawing = fromRoot('build/examples', `${name}.geo`);
  const mesh = fromRoot('assets/examples', `${name}.msh`);
  run('gmsh', [drawing, '-2', '-order', '2', '-format', 'msh41', '-v', '2', '-o', mesh]);
}
