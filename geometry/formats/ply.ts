import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { requireFewDeclared } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { readPlyHeader, type PlyElement, type PlyProperty } from './ply-header.js';
import { Scanner } from './scanner.js';
import { binaryValues, textValues, type Values } from './values.js';

export const ply: MeshFormat = {
  name: 'PLY',
  recognises: ({ head }) => /^\s*ply[ \t]*[\r\n]/.test(head),
  read,
};

function read({ name, text }: MeshFile): Mesh {
  const scanner = new Scanner(name, text);
  const { encoding, elements } = readPlyHeader(scanner);
  const values =
    encoding === 'ascii'
      ? textValues(scanner)
      : binaryValues(scanner, encoding === 'binary_little_endian');
  const vertices =
    elements.find((element) => element.name === 'vertex') ??
    scanner.fail('the header has no "vertex" element');
  const faceCount = elements.find((element) => element.name === 'face')?.count ?? 0;
  requireFewDeclared(faceCount, text);
  const builder = new MeshBuilder();
  // Faces may come before their vertices. Each is its number of corners, then the corners.
  const faces: number[] = [];
  for (const element of elements) {
    if (element === vertices) readVertices(element, values, builder);
    else if (element.name === 'face' || element.name === 'tristrips')
      readFaces(element, values, vertices.count, faces);
    else if (element.properties.length > 0) {
      for (let record = 0; record < element.count; record++) {
        for (const property of element.properties) skip(property, values);
        values.endRecord();
      }
    }
  }
  if (scanner.hasMore()) values.fail('the file holds more data than its header declares');
  const region = builder.region();
  for (let at = 0; at < faces.length; at += faces[at] + 1) {
    if (faces[at] >= 3) builder.addPolygon(faces.slice(at + 1, at + 1 + faces[at]), region);
  }
  return builder.build();
}

function readVertices(
  { count, properties }: PlyElement,
  values: Values,
  builder: MeshBuilder,
): void {
  const axes = properties.map(({ name, lengthType }) =>
    lengthType ? -1 : ['x', 'y', 'z'].indexOf(name),
  );
  if (![0, 1, 2].every((axis) => axes.includes(axis)))
    values.fail('the vertices need the properties x, y and z');
  const point = [0, 0, 0];
  for (let vertex = 0; vertex < count; vertex++) {
    for (let index = 0; index < properties.length; index++) {
      if (axes[index] < 0) skip(properties[index], values);
      else point[axes[index]] = values.number(properties[index].type);
    }
    values.endRecord();
    builder.addVertex(point[0], point[1], point[2]);
  }
}

function readFaces(
  { name, count, properties }: PlyElement,
  values: Values,
  vertexCount: number,
  faces: number[],
): void {
  if (count === 0) return;
  const corners =
    properties.find((list) => list.lengthType && /^vertex_ind(ex|ices)$/.test(list.name)) ??
    values.fail('the faces need the list vertex_indices');
  const strips = name === 'tristrips';
  for (let face = 0; face < count; face++) {
    for (const property of properties) {
      if (property !== corners) {
        skip(property, values);
        continue;
      }
      const length = readLength(property, values);
      const list = strips ? [] : faces;
      if (!strips) faces.push(length);
      for (let index = 0; index < length; index++) {
        const corner = values.number(property.type);
        if (!Number.isInteger(corner) || corner < (strips ? -1 : 0) || corner >= vertexCount)
          values.fail(
            `a face uses vertex ${corner}, but the file has vertices 0 to ${vertexCount - 1}`,
          );
        list.push(corner);
      }
      if (strips) addStrips(list, faces);
    }
    values.endRecord();
  }
}

/** −1 starts a new strip. Every other triangle of a strip is listed backward. */
function addStrips(corners: number[], faces: number[]): void {
  let run = 0;
  corners.forEach((corner, at) => {
    run = corner < 0 ? 0 : run + 1;
    if (run < 3) return;
    const [a, b] = [corners[at - 1 - (run % 2)], corners[at - 2 + (run % 2)]];
    if (a !== b && a !== corner && b !== corner) faces.push(3, a, b, corner);
  });
}

function readLength({ lengthType }: PlyProperty, values: Values): number {
  const length = lengthType ? values.number(lengthType) : 1;
  return Number.isInteger(length) && length >= 0
    ? length
    : values.fail(`a list cannot have ${length} items`);
}

function skip(property: PlyProperty, values: Values): void {
  values.skip(readLength(property, values), property.type);
}
