import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { requireFewDeclared } from './limits.js';
import { CORNERS_FIRST, type NodeOrder } from './node-orders.js';
import { NumberedMesh } from './numbered-mesh.js';
import { Scanner } from './scanner.js';

export const medit: MeshFormat = {
  name: 'Medit',
  recognises: ({ head }) => /^\s*meshversionformatted\b/.test(head.replace(/#.*/g, '')),
  read,
};

const ORDERS = new Map<string, NodeOrder>([
  ['triangles', CORNERS_FIRST.triangle3],
  ['trianglesp2', CORNERS_FIRST.triangle6],
  ['quadrilaterals', CORNERS_FIRST.quadrangle4],
  ['quadrilateralsq2', CORNERS_FIRST.quadrangle9],
  ['tetrahedra', CORNERS_FIRST.tetrahedron4],
  ['tetrahedrap2', CORNERS_FIRST.tetrahedron10],
  ['pyramids', CORNERS_FIRST.pyramid5],
  ['prisms', CORNERS_FIRST.wedge6],
  ['hexahedra', CORNERS_FIRST.brick8],
]);

/** Each vertex and element ends with a reference number, which names an element's region. */
function read({ name, text }: MeshFile): Mesh {
  const scanner = new Scanner(name, text);
  const mesh = new NumberedMesh(scanner);
  let isSkipping = true;
  for (let word = scanner.keyword(); word !== '' && word !== 'end'; word = scanner.keyword()) {
    const order = ORDERS.get(word);
    if (!/^[a-z]/.test(word)) {
      if (!isSkipping) scanner.unexpected(word, 'a keyword, after as many rows as were declared');
      continue;
    }
    isSkipping = !order && word !== 'vertices';
    if (word === 'dimension' && scanner.count() !== 3)
      scanner.fail('the mesh does not have 3 dimensions');
    if (
      !order &&
      /^(triangles|quadrilaterals|tetrahedra|pyramids|prisms|hexahedra)[pq]\d$/.test(word)
    )
      scanner.fail(`${word} is not supported; export elements of a lower order`);
    if (isSkipping) continue;
    const count = scanner.count();
    if (order?.shape.dimension === 2) requireFewDeclared(count, text);
    for (let left = count; left > 0; left--) {
      if (order) {
        const nodes = scanner.integers(order.nodeCount + 1);
        mesh.addElement(order, nodes, nodes[order.nodeCount]);
      } else {
        mesh.addNode(mesh.nodeCount + 1, scanner.point());
        scanner.integers(1);
      }
    }
  }
  return mesh.build();
}
