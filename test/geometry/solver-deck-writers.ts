// The files of finite-element and panel programs, written from their manuals.
import { Document, NodeIO } from '@gltf-transform/core';
import type { Mesh } from '../../geometry/mesh.js';
import { pointAt } from '../../geometry/vector.js';

const triples = (values: ArrayLike<number>) =>
  Array.from({ length: values.length / 3 }, (_, at) => pointAt(values, at));
const fixed = (width: number, ...fields: (string | number)[]) =>
  fields.map((field) => String(field).padStart(width)).join('');
const points = (mesh: Mesh) => triples(mesh.vertices);
const faces = (mesh: Mesh, first = 1) =>
  triples(mesh.triangles).map((corners) => corners.map((id) => id + first));
const membersOf = (mesh: Mesh, region: number) =>
  [...mesh.regions.keys()].filter((at) => mesh.regions[at] === region).map((at) => at + 1);

export function comsolText(mesh: Mesh): string {
  const names = mesh.regionNames;
  return [
    `# Created by COMSOL Multiphysics.\n0 1\n1 # number of tags\n5 mesh1\n${1 + names.length}`,
    ...['', ...names].map(() => '3 obj'),
    `0 0 1\n4 Mesh # class\n4 # version\n3 # sdim\n${points(mesh).length}\n0 # lowest index`,
    ...points(mesh).map((point) => point.join(' ')),
    `1\n3 tri # type name\n3\n${mesh.regions.length}`,
    ...faces(mesh, 0).map((corners) => corners.join(' ')),
    mesh.regions.length,
    ...mesh.regions,
    ...names.map(
      (name, region) =>
        `0 0 1\n9 Selection\n0\n${name.length} ${name} # Label\n5 mesh1\n2\n1\n${region}`,
    ),
    '',
  ].join('\n');
}

export function ansysText(mesh: Mesh): string {
  return [
    '/PREP7\nET,1,181\nNBLOCK,6,SOLID\n(3i9,6e21.13e3)',
    ...points(mesh).map(
      (point, at) =>
        fixed(9, at + 1, 0, 0) + fixed(21, ...point.map((part) => part.toExponential(13))),
    ),
    'N,R5.3,LOC,-1,\nEBLOCK,19,SOLID\n(19i9)',
    ...faces(mesh).map((corners, at) =>
      fixed(9, 1, 1, 1, 1, 0, 0, 0, 0, 4, 0, at + 1, ...corners, corners[2]),
    ),
    '       -1\nEN,R5.5,ATTR,       -1,',
    ...mesh.regionNames.flatMap((name, region) => {
      const members = membersOf(mesh, region);
      return [`CMBLOCK,${name},ELEM,2\n(8i10)`, fixed(10, members[0], -members.at(-1))];
    }),
    'FINISH\n',
  ].join('\n');
}

export function universalText(mesh: Mesh): string {
  const dataset = (number: number, lines: string[]) =>
    [fixed(6, -1), fixed(6, number), ...lines, fixed(6, -1), ''].join('\n');
  return [
    dataset(
      2411,
      points(mesh).flatMap((point, at) => [
        fixed(10, at + 1, 1, 1, 11),
        fixed(25, ...point.map((part) => part.toExponential(16).replace('e', 'D'))),
      ]),
    ),
    dataset(
      2412,
      faces(mesh).flatMap((corners, at) => [
        fixed(10, at + 1, 91, 1, 1, 7, 3),
        fixed(10, ...corners),
      ]),
    ),
    dataset(
      2467,
      mesh.regionNames.flatMap((name, region) => {
        const members = membersOf(mesh, region);
        return [
          fixed(10, region + 1, 0, 0, 0, 0, 0, 0, members.length),
          name,
          ...members.map((id) => fixed(10, 8, id, 0, 0)),
        ];
      }),
    ),
  ].join('');
}

export function lsDynaText(mesh: Mesh): string {
  return [
    '*KEYWORD',
    ...mesh.regionNames.map((name, region) => `*PART\n${name}\n${fixed(10, region + 1, 1, 1)}`),
    '*NODE',
    ...points(mesh).map((point, at) => fixed(8, at + 1) + fixed(16, ...point)),
    '*ELEMENT_SHELL\n$#   eid     pid',
    ...faces(mesh).map((corners, at) =>
      fixed(8, at + 1, mesh.regions[at] + 1, ...corners, corners[2]),
    ),
    '*END\n',
  ].join('\n');
}

export function meditText(mesh: Mesh): string {
  return [
    `MeshVersionFormatted 2\nDimension 3\nVertices\n${points(mesh).length}`,
    ...points(mesh).map((point) => `${point.join(' ')} 0`),
    `Triangles\n${mesh.regions.length}`,
    ...faces(mesh).map((corners, at) => [...corners, mesh.regions[at] + 1].join(' ')),
    'End\n',
  ].join('\n');
}

export function wamitText(mesh: Mesh): string {
  const panels = faces(mesh, 0).map((corners) =>
    [...corners, corners[2]].flatMap((id) => pointAt(mesh.vertices, id)).join(' '),
  );
  return ['A hull\n1.0 9.81 ULEN GRAV\n0 0 ISX ISY', panels.length, ...panels, ''].join('\n');
}

export function mesh2hrtfText(mesh: Mesh): string {
  return [
    points(mesh).length,
    ...points(mesh).map((point, at) => [at, ...point].join(' ')),
    mesh.regions.length,
    ...faces(mesh, 0).map((corners, at) => [at, ...corners, 0, 0, 0].join(' ')),
    '',
  ].join('\n');
}

export async function glbFile(mesh: Mesh): Promise<Buffer> {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type: 'VEC3' | 'SCALAR', array: Float32Array | Uint32Array) =>
    document.createAccessor('', buffer).setType(type).setArray(array);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(mesh.vertices)))
    .setIndices(accessor('SCALAR', mesh.triangles.slice()));
  document
    .createScene()
    .addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  return Buffer.from(await new NodeIO().writeBinary(document));
}
