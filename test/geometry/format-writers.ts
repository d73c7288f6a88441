import type { Mesh } from '../../geometry/mesh.js';
import { pointAt } from '../../geometry/vector.js';
import { binaryStl, gmshFile, objText, textStl } from '../support/mesh-writers.js';
import { legacyVtkFile, threeMfFile, xmlVtkFile } from './vtk-and-3mf-writers.js';
import * as decks from './solver-deck-writers.js';

export interface FormatWriter {
  name: string;
  write(mesh: Mesh): string | Buffer | Promise<Buffer>;
  /** Keeps the names of regions. */
  named?: boolean;
}

/** Every format that we parse ourselves. A line here puts it through every-format.test.ts. */
export const FORMAT_WRITERS: FormatWriter[] = [
  { name: 'text STL', write: textStl, named: true },
  { name: 'binary STL', write: binaryStl },
  { name: 'OBJ', write: objText, named: true },
  { name: 'MSH 2.2', write: (mesh) => gmshFile(mesh, '2.2'), named: true },
  { name: 'MSH 4.1', write: (mesh) => gmshFile(mesh, '4.1'), named: true },
  { name: 'binary MSH 2.2', write: (mesh) => gmshFile(mesh, '2.2', true), named: true },
  { name: 'binary MSH 4.1', write: (mesh) => gmshFile(mesh, '4.1', true), named: true },
  { name: 'text PLY', write: textPly },
  { name: 'little-endian PLY', write: (mesh) => binaryPly(mesh, true) },
  { name: 'big-endian PLY', write: (mesh) => binaryPly(mesh, false) },
  { name: 'OFF', write: offText },
  { name: 'small-field Nastran', write: (mesh) => nastranText(mesh, 'small'), named: true },
  { name: 'large-field Nastran', write: (mesh) => nastranText(mesh, 'large'), named: true },
  { name: 'free-field Nastran', write: (mesh) => nastranText(mesh, 'free'), named: true },
  { name: 'Abaqus INP', write: abaqusText, named: true },
  { name: 'text VTK 3.0', write: (mesh) => legacyVtkFile(mesh, '3.0', false) },
  { name: 'binary VTK 3.0', write: (mesh) => legacyVtkFile(mesh, '3.0', true) },
  { name: 'binary VTK 5.1', write: (mesh) => legacyVtkFile(mesh, '5.1', true) },
  { name: 'text VTU', write: (mesh) => xmlVtkFile(mesh, { storage: 'ascii' }) },
  { name: 'base64 VTU', write: (mesh) => xmlVtkFile(mesh, { storage: 'base64', wide: true }) },
  {
    name: 'zlib VTP',
    write: (mesh) => xmlVtkFile(mesh, { storage: 'raw', polygons: true, zlib: true }),
  },
  { name: 'stored 3MF', write: (mesh) => threeMfFile(mesh, 0), named: true },
  { name: 'deflated 3MF', write: (mesh) => threeMfFile(mesh, 6), named: true },
  { name: 'COMSOL', write: decks.comsolText, named: true },
  { name: 'ANSYS CDB', write: decks.ansysText, named: true },
  { name: 'I-DEAS UNV', write: decks.universalText, named: true },
  { name: 'LS-DYNA', write: decks.lsDynaText, named: true },
  { name: 'Medit', write: decks.meditText },
  { name: 'WAMIT GDF', write: decks.wamitText },
  { name: 'Mesh2HRTF', write: decks.mesh2hrtfText },
  { name: 'GLB', write: decks.glbFile },
];

export const triples = (values: ArrayLike<number>) =>
  Array.from({ length: values.length / 3 }, (_, index) => pointAt(values, index));

const plyHeader = (mesh: Mesh, encoding: string) =>
  `ply\nformat ${encoding} 1.0\nelement vertex ${mesh.vertices.length / 3}\n` +
  'property double x\nproperty double y\nproperty double z\n' +
  `element face ${mesh.regions.length}\nproperty list uchar int vertex_indices\nend_header\n`;

const indexedLines = (mesh: Mesh) =>
  triples(mesh.vertices)
    .map((point) => `${point.join(' ')}\n`)
    .concat(triples(mesh.triangles).map((corners) => `3 ${corners.join(' ')}\n`))
    .join('');

export function textPly(mesh: Mesh): string {
  return plyHeader(mesh, 'ascii') + indexedLines(mesh);
}

export function binaryPly(mesh: Mesh, little: boolean): Buffer {
  const data = new DataView(new ArrayBuffer(8 * mesh.vertices.length + 13 * mesh.regions.length));
  mesh.vertices.forEach((value, index) => data.setFloat64(8 * index, value, little));
  triples(mesh.triangles).forEach((corners, face) => {
    const start = 8 * mesh.vertices.length + 13 * face;
    data.setUint8(start, 3);
    corners.forEach((corner, index) => data.setInt32(start + 1 + 4 * index, corner, little));
  });
  const header = plyHeader(mesh, `binary_${little ? 'little' : 'big'}_endian`);
  return Buffer.concat([Buffer.from(header), Buffer.from(data.buffer)]);
}

export function offText(mesh: Mesh): string {
  return `OFF\n${mesh.vertices.length / 3} ${mesh.regions.length} 0\n${indexedLines(mesh)}`;
}

export type FieldFormat = 'small' | 'large' | 'free';

export function nastranCard(format: FieldFormat, name: string, ...fields: (string | number)[]) {
  const [count, star] = format === 'large' ? [4, '*'] : [8, ''];
  const lines = [];
  for (let start = 0; start < fields.length; start += count) {
    const head = start === 0 ? name + star : star || '+';
    const words = fields.slice(start, start + count).map(String);
    lines.push(
      format === 'free'
        ? [head, ...words].join(',')
        : head.padEnd(8) + words.map((word) => word.padStart(64 / count)).join(''),
    );
  }
  return lines.join('\n');
}

/** The coordinates must fit their fields. */
export function nastranText(mesh: Mesh, format: FieldFormat): string {
  return [
    'BEGIN BULK',
    ...mesh.regionNames.map((name, region) => `$HMNAME PROP ${region + 1}"${name}"`),
    ...triples(mesh.vertices).map((point, at) => nastranCard(format, 'GRID', at + 1, '', ...point)),
    ...triples(mesh.triangles).map((corners, at) =>
      nastranCard(format, 'CTRIA3', at + 1, mesh.regions[at] + 1, ...corners.map((id) => id + 1)),
    ),
    'ENDDATA\n',
  ].join('\n');
}

export function abaqusText(mesh: Mesh): string {
  const faces = triples(mesh.triangles);
  return [
    '*Part, name=body\n*Node',
    ...triples(mesh.vertices).map((point, at) => [at + 1, ...point].join(', ')),
    ...mesh.regionNames.flatMap((name, region) => [
      `*Element, type=S3, elset="${name}"`,
      ...faces.flatMap((corners, at) =>
        mesh.regions[at] === region ? [[at, ...corners].map((id) => id + 1).join(', ')] : [],
      ),
    ]),
    '*End Part\n*Assembly, name=all\n*Instance, name=body-1, part=body',
    '*End Instance\n*End Assembly\n',
  ].join('\n');
}
