// The mesh of an I-DEAS universal file: units in dataset 164, nodes in 2411, elements in 2412, and groups.
import { scaleMesh } from '../edit-mesh.js';
import { METRES_PER_UNIT, UNITS } from '../units.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { CORNERS_FIRST, nodeOrder, type NodeOrder } from './node-orders.js';
import { NumberedMesh } from './numbered-mesh.js';
import { Scanner } from './scanner.js';

export const universal: MeshFormat = {
  name: 'I-DEAS UNV',
  recognises: ({ head }) => /^\s*-1[ \t]*[\r\n]\s*\d+[ \t]*[\r\n]/.test(head),
  read,
};

/** With their FE descriptors. A second-order element lists its nodes in turn around each layer. */
const FAMILIES: [NodeOrder, number[]][] = [
  [CORNERS_FIRST.triangle3, [41, 51, 61, 74, 91]],
  [nodeOrder('triangle', '0 01 1 12 2 20'), [42, 52, 62, 72, 92]],
  [CORNERS_FIRST.quadrangle4, [44, 54, 64, 71, 94]],
  [nodeOrder('quadrangle', '0 01 1 12 2 23 3 30'), [45, 55, 65, 75, 95]],
  [CORNERS_FIRST.tetrahedron4, [111]],
  [nodeOrder('tetrahedron', '0 01 1 12 2 20 03 13 23 3'), [118]],
  [CORNERS_FIRST.wedge6, [101, 112]],
  [nodeOrder('wedge', '0 01 1 12 2 20 03 14 25 3 34 4 45 5 53'), [113]],
  [CORNERS_FIRST.brick8, [104, 115]],
  [nodeOrder('brick', '0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74'), [116]],
  [CORNERS_FIRST.pyramid5, [119, 312]],
];
const ORDERS = new Map(
  FAMILIES.flatMap(([order, descriptors]) => descriptors.map((descriptor) => [descriptor, order])),
);
/** Rods, beams and pipes have lower descriptors. Springs, dampers and masses lie above the solids. */
const [FIRST_SURFACE, LAST_SOLID] = [41, 119];
const GROUP_DATASETS = [2435, 2452, 2467, 2477];
const [NODE_ENTITY, ELEMENT_ENTITY] = [7, 8];

function read({ name, text }: MeshFile): FileMesh {
  const scanner = new Scanner(name, text);
  const mesh = new NumberedMesh(scanner);
  let metres: number | undefined;
  while (scanner.hasMore()) {
    scanner.expect('-1');
    const dataset = parseInt(scanner.keyword(), 10);
    scanner.skipLine();
    if (dataset === 780 || dataset === 71)
      scanner.fail(`dataset ${dataset} is obsolete; export the elements as dataset 2412`);
    if (dataset === 164) {
      scanner.hasMore();
      scanner.skipLine();
      metres = 1 / scanner.point()[0];
    }
    while (!takesEnd(scanner)) {
      if (dataset === 2411 || dataset === 781 || dataset === 15)
        mesh.addNode(scanner.integers(4)[0], scanner.point());
      else if (dataset === 2412) readElement(scanner, mesh);
      else if (GROUP_DATASETS.includes(dataset)) readGroup(scanner, mesh);
      else scanner.skipLine();
    }
  }
  if (metres === undefined) return mesh.build();
  if (!(metres > 0 && metres < Infinity)) scanner.fail('the unit of length is not positive');
  const unit = UNITS.find((known) => Math.abs(METRES_PER_UNIT[known] / metres - 1) < 1e-5);
  return { ...(unit ? mesh.build() : scaleMesh(mesh.build(), metres)), unit: unit ?? 'm' };
}

/** Moves past the line that ends a dataset, if that comes next. */
function takesEnd(scanner: Scanner): boolean {
  if (!scanner.hasMore()) scanner.fail('the file is cut short: a dataset has no end');
  const start = scanner.position;
  const isInColumn =
    !scanner.bytes.subarray(Math.max(start - 6, 0), start).every((byte) => byte === 0x20) ||
    start < 6;
  if (scanner.word() === '-1' && !scanner.lineHasMore() && isInColumn) return true;
  scanner.position = start;
  return false;
}

function readElement(scanner: Scanner, mesh: NumberedMesh): void {
  const [id, descriptor, property] = scanner.integers(5);
  const count = scanner.count();
  if (descriptor < FIRST_SURFACE) scanner.integers(3);
  const nodes = scanner.integers(count);
  if (descriptor < FIRST_SURFACE || (descriptor > LAST_SOLID && !ORDERS.has(descriptor))) return;
  const order = ORDERS.get(descriptor);
  if (order?.nodeCount !== count)
    scanner.fail(`elements of FE descriptor ${descriptor} with ${count} nodes are not supported`);
  mesh.addElement(order, nodes, property, id);
}

function readGroup(scanner: Scanner, mesh: NumberedMesh): void {
  scanner.integers(7);
  const count = scanner.count();
  scanner.hasMore();
  const name = scanner.restOfLine();
  const [elements, nodes] = [new Set<number>(), new Set<number>()];
  for (let left = count; left > 0; left--) {
    const [entity, id] = scanner.integers(4);
    if (entity === ELEMENT_ENTITY) elements.add(id);
    if (entity === NODE_ENTITY) nodes.add(id);
  }
  if (elements.size > 0) mesh.elementGroups.push({ name, members: elements });
  else mesh.nodeGroups.push({ name, members: nodes });
}
