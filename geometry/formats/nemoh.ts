// Nemoh's mesh: a 2 and a flag of symmetry, numbered nodes, and panels of four corners. A line that
// starts with 0 ends each list.
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { CORNERS_FIRST } from './node-orders.js';
import { NumberedMesh } from './numbered-mesh.js';
import { Scanner } from './scanner.js';

export const nemoh: MeshFormat = {
  name: 'Nemoh',
  recognises: ({ head }) =>
    /^\s*2[ \t]+[01][ \t]*[\r\n]\s*\d+(?:[ \t]+[-+\d.,ed]+){3}[ \t]*[\r\n]/.test(head),
  read,
};

function read({ name, text }: MeshFile): FileMesh {
  const scanner = new Scanner(name, text);
  const mesh = new NumberedMesh(scanner);
  const [, isHalf] = scanner.integers(2);
  const next = (): number => scanner.integers(1)[0];
  for (let node = next(); node !== 0; node = next()) {
    mesh.addNode(node, [scanner.number(), scanner.number(), scanner.number()]);
    scanner.expectLineEnd();
  }
  scanner.skipLine();
  for (let corner = next(); corner !== 0; corner = next()) {
    // A triangle repeats a corner.
    const corners = [corner, scanner.integer(), scanner.integer(), scanner.integer()];
    scanner.expectLineEnd();
    mesh.addElement(CORNERS_FIRST.quadrangle4, corners);
  }
  return { ...mesh.build(), mirrors: isHalf ? ['y'] : [] };
}
