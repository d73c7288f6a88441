// Mesh2HRTF keeps a mesh as Nodes.txt and Elements.txt. This reads the one followed by the other.
import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { requireFewDeclared } from './limits.js';
import { CORNERS_FIRST } from './node-orders.js';
import { NumberedMesh } from './numbered-mesh.js';
import { Scanner } from './scanner.js';

export const mesh2hrtf: MeshFormat = {
  name: 'Mesh2HRTF',
  recognises: ({ head }) =>
    /^\s*\d+[ \t]*[\r\n]\s*\d+(?:[ \t]+[-+\d.,ed]+){3}[ \t]*[\r\n]/.test(head),
  read,
};

function read({ name, text }: MeshFile): Mesh {
  const scanner = new Scanner(name, text);
  const mesh = new NumberedMesh(scanner);
  // Its numbers start at 0, which a deck keeps for a missing node.
  for (let left = scanner.count(); left > 0; left--) {
    mesh.addNode(scanner.integers(1)[0] + 1, scanner.point());
    scanner.expectLineEnd();
  }
  if (!scanner.hasMore())
    scanner.fail(
      'these are nodes alone; keep Elements.txt beside Nodes.txt, or join the two into one file',
    );
  const count = scanner.count();
  requireFewDeclared(count, text);
  for (let left = count; left > 0; left--) {
    const fields = scanner.integers(7);
    if (scanner.lineHasMore()) fields.push(scanner.integer());
    scanner.expectLineEnd();
    const order = fields.length === 7 ? CORNERS_FIRST.triangle3 : CORNERS_FIRST.quadrangle4;
    const nodes = fields.slice(1).map((node) => node + 1);
    mesh.addElement(order, nodes, fields.at(-1));
  }
  if (scanner.hasMore()) scanner.fail(`the file holds more than its ${count} declared elements`);
  return mesh.build();
}
