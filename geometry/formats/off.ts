import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { requireFewDeclared } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { Scanner } from './scanner.js';

/** Prefixes: texture, colour, normal, homogeneous coordinate, stated dimension. */
const HEADER = /^(?:st)?(?:cn?|nc?)??(4?)(n?)off(?![a-z_])/;

export const off: MeshFormat = {
  name: 'OFF',
  recognises: ({ head }) => HEADER.test(head.replace(/#.*/g, '').trimStart()),
  read,
};

function read({ name, text }: MeshFile): Mesh {
  const scanner = new Scanner(name, text);
  const homogeneous = readHeader(scanner);
  const vertexCount = scanner.natural();
  const faceCount = scanner.natural();
  requireFewDeclared(faceCount, text);
  // The number of edges is optional, and often wrong.
  scanner.skipLine();
  const builder = new MeshBuilder();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    scanner.hasMore();
    const [x, y, z] = [scanner.number(), scanner.number(), scanner.number()];
    const weight = homogeneous ? scanner.number() : 1;
    if (!Number.isFinite((x + y + z) / weight)) scanner.fail('a vertex lies at infinity');
    builder.addVertex(x / weight, y / weight, z / weight);
    scanner.skipLine();
  }
  const region = builder.region();
  for (let face = 0; face < faceCount; face++) {
    const corners: number[] = [];
    for (let left = scanner.natural(); left > 0; left--) {
      const corner = scanner.integer();
      if (corner < 0 || corner >= vertexCount)
        scanner.fail(
          `a face uses vertex ${corner}, but the file has vertices 0 to ${vertexCount - 1}`,
        );
      corners.push(corner);
    }
    if (corners.length >= 3) builder.addPolygon(corners, region);
    scanner.skipLine();
  }
  if (scanner.hasMore()) scanner.fail(`the file holds more than its ${faceCount} declared faces`);
  return builder.build();
}

/** Whether the vertices have a homogeneous coordinate. */
function readHeader(scanner: Scanner): boolean {
  const word = scanner.keyword();
  const [header, four] = HEADER.exec(word) ?? scanner.unexpected(word, '"OFF"');
  // Some writers join the first count to the header.
  const end = scanner.position - word.length + header.length;
  scanner.position = end;
  if (scanner.keyword() === 'binary') scanner.fail('binary OFF is not supported; save as text');
  scanner.position = end;
  // Only letter case tells NOFF (normals) from nOFF (dimension), so a lone number decides.
  if (header.endsWith('noff')) {
    const dimension = scanner.natural();
    if (scanner.lineHasMore()) scanner.position = end;
    else if (dimension !== 3) scanner.fail(`the vertices have ${dimension} dimensions, not 3`);
  }
  return four !== '';
}
