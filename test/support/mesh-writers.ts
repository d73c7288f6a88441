import type { Mesh } from '../../geometry/mesh.js';
import { pointAt } from '../../geometry/vector.js';

export * from './mesh-generators.js';

const indices = (count: number) => Array.from({ length: count }, (_, index) => index);
const cornersOf = (mesh: Mesh, triangle: number) => pointAt(mesh.triangles, triangle);
const trianglesIn = (mesh: Mesh, region: number) =>
  indices(mesh.regions.length).filter((triangle) => mesh.regions[triangle] === region);

export function textStl(mesh: Mesh): string {
  const facet = (triangle: number) => [
    'facet normal 0 0 0',
    'outer loop',
    ...cornersOf(mesh, triangle).map(
      (vertex) => `vertex ${pointAt(mesh.vertices, vertex).join(' ')}`,
    ),
    'endloop',
    'endfacet',
  ];
  return mesh.regionNames
    .flatMap((name, region) => [
      `solid ${name}`,
      ...trianglesIn(mesh, region).flatMap(facet),
      `endsolid ${name}\n`,
    ])
    .join('\n');
}

export function binaryStl(mesh: Mesh, header = ''): Buffer {
  const bytes = Buffer.alloc(84 + 50 * mesh.regions.length);
  bytes.write(header);
  bytes.writeUInt32LE(mesh.regions.length, 80);
  mesh.triangles.forEach((vertex, corner) => {
    const start = 96 + 50 * Math.floor(corner / 3) + 12 * (corner % 3);
    pointAt(mesh.vertices, vertex).forEach((value, axis) =>
      bytes.writeFloatLE(value, start + 4 * axis),
    );
  });
  return bytes;
}

export function objText(mesh: Mesh): string {
  const face = (triangle: number) =>
    `f ${cornersOf(mesh, triangle)
      .map((vertex) => vertex + 1)
      .join(' ')}`;
  return [
    ...indices(mesh.vertices.length / 3).map(
      (vertex) => `v ${pointAt(mesh.vertices, vertex).join(' ')}`,
    ),
    ...mesh.regionNames.flatMap((name, region) => [
      `g ${name}`,
      ...trianglesIn(mesh, region).map(face),
    ]),
    '',
  ].join('\n');
}

type Field = [kind: 'int' | 'size' | 'double', values: number[]];

function encode([kind, values]: Field): Buffer {
  if (kind === 'size') return Buffer.from(BigUint64Array.from(values, BigInt).buffer);
  return Buffer.from((kind === 'int' ? Int32Array.from(values) : Float64Array.from(values)).buffer);
}

/** A mesh of degree 2 is written as six-node triangles. */
export function gmshFile(mesh: Mesh, version: '2.2' | '4.1' = '2.2', binary = false): Buffer {
  const chunks: Buffer[] = [];
  const line = (text: string | number) => chunks.push(Buffer.from(`${text}\n`));
  const record = (...fields: Field[]) =>
    binary
      ? chunks.push(...fields.map(encode))
      : line(fields.flatMap(([, values]) => values).join(' '));
  const section = (name: string, write: () => void) => {
    line(`$${name}`);
    write();
    line(`${binary ? '\n' : ''}$End${name}`);
  };
  const { curved, regionNames } = mesh;
  const points = curved?.points ?? mesh.vertices;
  const nodes = indices(points.length / 3);
  const type = curved ? 9 : 2;
  const nodesOf = (triangle: number) =>
    curved
      ? [1, 3, 6, 2, 5, 4].map((node) => 6 * triangle + node)
      : cornersOf(mesh, triangle).map((vertex) => vertex + 1);
  const count = mesh.regions.length;

  section('MeshFormat', () => {
    line(`${version} ${Number(binary)} 8`);
    if (binary) record(['int', [1]]);
  });
  section('PhysicalNames', () => {
    line(regionNames.length);
    regionNames.forEach((name, region) => line(`2 ${region + 11} "${name}"`));
  });
  if (version === '2.2') {
    section('Nodes', () => {
      line(nodes.length);
      for (const node of nodes) record(['int', [node + 1]], ['double', pointAt(points, node)]);
    });
    section('Elements', () => {
      line(count);
      if (binary) record(['int', [type, count, 2]]);
      mesh.regions.forEach((region, triangle) =>
        record([
          'int',
          [triangle + 1, ...(binary ? [] : [type, 2]), region + 11, 1, ...nodesOf(triangle)],
        ]),
      );
    });
    return Buffer.concat(chunks);
  }
  section('Entities', () => {
    record(['size', [0, 0, regionNames.length, 0]]);
    for (const region of regionNames.keys()) {
      record(
        ['int', [region + 1]],
        ['double', [0, 0, 0, 1, 1, 1]],
        ['size', [1]],
        ['int', [region + 11]],
        ['size', [0]],
      );
    }
  });
  section('Nodes', () => {
    record(['size', [1, nodes.length, 1, nodes.length]]);
    record(['int', [2, 1, 0]], ['size', [nodes.length]]);
    for (const node of nodes) record(['size', [node + 1]]);
    for (const node of nodes) record(['double', pointAt(points, node)]);
  });
  section('Elements', () => {
    record(['size', [regionNames.length, count, 1, count]]);
    for (const region of regionNames.keys()) {
      const triangles = trianglesIn(mesh, region);
      record(['int', [2, region + 1, type]], ['size', [triangles.length]]);
      for (const triangle of triangles) record(['size', [triangle + 1, ...nodesOf(triangle)]]);
    }
  });
  return Buffer.concat(chunks);
}
