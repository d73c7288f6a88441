// COMSOL's native text format, .mphtxt. A string is written as its length and then its characters.
import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { requireFewDeclared } from './limits.js';
import { CORNERS_FIRST, nodeOrder, type NodeOrder } from './node-orders.js';
import { NumberedMesh } from './numbered-mesh.js';
import { groupsLabel } from './overlapping-groups.js';
import { Scanner } from './scanner.js';
import { decodeName } from './text-encoding.js';

export const comsol: MeshFormat = {
  name: 'COMSOL',
  recognises: ({ head }) => /^\s*0\s+1\s+\d+\s+\d+[ \t]+[a-z]/.test(head.replace(/#.*/g, '')),
  read,
};

/** Corners and then the other nodes, each in the order of a lattice: along x, then y, then z. */
const ORDERS = new Map<string, NodeOrder>([
  ['tri', CORNERS_FIRST.triangle3],
  ['tri2', nodeOrder('triangle', '0 1 2 01 02 12')],
  ['quad', nodeOrder('quadrangle', '0 1 3 2')],
  ['quad2', nodeOrder('quadrangle', '0 1 3 2 01 03 c 12 32')],
  ['tet', CORNERS_FIRST.tetrahedron4],
  ['tet2', nodeOrder('tetrahedron', '0 1 2 3 01 02 12 03 13 23')],
  ['pyr', nodeOrder('pyramid', '0 1 3 2 4')],
  ['pyr2', nodeOrder('pyramid', '0 1 3 2 4 01 03 c 12 32 04 14 34 24')],
  ['prism', CORNERS_FIRST.wedge6],
  ['prism2', nodeOrder('wedge', '0 1 2 3 4 5 01 02 12 03 c 14 c c 25 34 35 45')],
  ['hex', nodeOrder('brick', '0 1 3 2 4 5 7 6')],
  ['hex2', nodeOrder('brick', '0 1 3 2 4 5 7 6 01 03 c 12 32 04 c 15 c c c 37 c 26 45 47 c 56 76')],
]);

/** Boundaries count from 0 in the file and from 1 in COMSOL. Domains are kept apart by their sign. */
function partOf(dimension: number, entity: number): number {
  return dimension === 2 ? entity + 1 : -entity;
}

function read({ name, text }: MeshFile): Mesh {
  const scanner = new Scanner(name, text);
  const mesh = new NumberedMesh(scanner);
  const selections: { label: string; parts: number[] }[] = [];
  scanner.integers(2);
  for (let tags = scanner.count(); tags > 0; tags--) readString(scanner);
  const objects = scanner.count();
  for (let left = objects; left > 0; left--) readString(scanner);
  for (let left = objects; left > 0; left--) {
    scanner.integers(3);
    const kind = readString(scanner);
    const [version] = scanner.integers(1);
    if (kind.toLowerCase() === 'selection') {
      const label = readString(scanner);
      readString(scanner);
      const dimension = scanner.count();
      const entities = scanner.integers(scanner.count());
      if (dimension >= 2)
        selections.push({ label, parts: entities.map((each) => partOf(dimension, each)) });
    } else if (kind.toLowerCase() !== 'mesh')
      scanner.fail('this holds a geometry and no mesh; export the mesh, or the geometry as STEP');
    else if (mesh.nodeCount > 0) scanner.fail('the file holds several meshes; export one');
    else readMesh(scanner, mesh, version);
  }
  const labels = new Map<number, string>();
  for (const { label, parts } of selections)
    for (const part of parts) labels.set(part, groupsLabel(labels.get(part), label));
  return mesh.build(
    (part) => labels.get(part) ?? (part > 0 ? String(part) : part < 0 ? `domain ${-part}` : ''),
  );
}

function readMesh(scanner: Scanner, mesh: NumberedMesh, version: number): void {
  const dimension = scanner.count();
  if (dimension !== 3) scanner.fail(`the mesh has ${dimension} dimensions, not 3`);
  const [nodes, first] = [scanner.count(), scanner.count()];
  for (let node = 1; node <= nodes; node++) mesh.addNode(node, scanner.point());
  for (let types = scanner.count(); types > 0; types--) {
    const type = readString(scanner).toLowerCase();
    const order = ORDERS.get(type);
    const [width, count] = [scanner.count(), scanner.count()];
    if (order ? width !== order.nodeCount : !/^(vtx|edg2?)$/.test(type) || width === 0)
      scanner.unexpected(type, `an element type of ${width} nodes`);
    if (order?.shape.dimension === 2) requireFewDeclared(count, scanner.bytes);
    const elements = Array.from({ length: count }, () => scanner.integers(width));
    // Older files add each element's parameters, and its neighbours.
    if (version < 4) skipLines(scanner, (scanner.count(), scanner.count()));
    const entities = scanner.integers(scanner.count());
    if (version < 4) skipLines(scanner, scanner.count());
    if (!order) continue;
    elements.forEach((element, at) => {
      const part = at < entities.length ? partOf(order.shape.dimension, entities[at]) : 0;
      const numbers = element.map((node) => node - first + 1);
      mesh.addElement(order, numbers, part);
    });
  }
}

function skipLines(scanner: Scanner, count: number): void {
  for (let left = count; left > 0 && scanner.hasMore(); left--) scanner.skipLine();
}

function readString(scanner: Scanner): string {
  const length = scanner.count();
  const start = scanner.position + 1;
  // The length counts characters, of which one may take several bytes.
  const bytes = scanner.bytes.subarray(start, start + 4 * length);
  const wide = Buffer.from(bytes.toString('utf8').slice(0, length));
  const own = bytes.subarray(0, wide.includes('\ufffd') ? length : wide.length);
  scanner.position = start + own.length;
  return decodeName(own);
}
