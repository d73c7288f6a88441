import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import { bodyFromMesh, loadBody } from '../../geometry/load-body.js';
import { between, type Vector } from '../../geometry/vector.js';
import { boxMesh, joinMeshes, translateMesh } from '../support/mesh-generators.js';
import { hasShared, sharedDirectory } from '../support/shared.js';
import {
  legacyVtkFile,
  threeMfModel,
  threeMfObject,
  xmlVtkFile,
  zipped,
} from './vtk-and-3mf-writers.js';

const read = async (content: string | Buffer) =>
  bodyFromMesh('part', await readMesh('part', Buffer.from(content))).report;

const pair = {
  ...joinMeshes(boxMesh(1, 2, 3), translateMesh(boxMesh(), [5, 0, 0])),
  regionNames: ['a', 'b'],
};

const digits = (text: string) => text.split(' ').map((word) => Array.from(word, Number));

function grid(points: number[][], cells: [type: number, nodes: number[]][]): string {
  const list = cells.flatMap(([, nodes]) => [nodes.length, ...nodes]);
  return `# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID
POINTS ${points.length} float\n${points.flat().join(' ')}
CELLS ${cells.length} ${list.length}\n${list.join(' ')}
CELL_TYPES ${cells.length}\n${cells.map(([type]) => type).join(' ')}\n`;
}

const CUBE = '000 100 110 010 001 101 111 011';

describe('VTK', () => {
  test.each(['ascii', 'binary', 'raw', 'base64'] as const)(
    'XML in %s, in every layout',
    async (storage) => {
      for (let bits = 0; bits < 16; bits++) {
        const [polygons, zlib, wide, big] = [1, 2, 4, 8].map((bit) => (bits & bit) > 0);
        const mesh = await readMesh(
          'part',
          xmlVtkFile(pair, { storage, polygons, zlib, wide, big }),
        );
        expect(mesh).toEqual({ ...pair, regionNames: ['0', '1'] });
      }
    },
  );

  test.each([
    ['voxel', 11, '000 100 010 110 001 101 011 111', '', 1],
    ['quadratic tetrahedron', 24, '000 100 010 001', '01 12 20 03 13 23', 1 / 6],
    ['quadratic hexahedron', 25, CUBE, '01 12 23 30 45 56 67 74 04 15 26 37', 1],
    ['quadratic wedge', 26, '000 010 100 001 011 101', '01 12 20 34 45 53 03 14 25', 1 / 2],
    ['quadratic pyramid', 27, '000 100 110 010 001', '01 12 23 30 04 14 24 34', 1 / 3],
  ])('a %s has its volume', async (_, type, corners, edges, volume) => {
    const points = digits(corners) as Vector[];
    if (edges) points.push(...digits(edges).map(([a, b]) => between(points[a], points[b], 0.5)));
    const report = await read(
      grid(points, [
        [type, [...points.keys()]],
        [3, [0, 1]],
      ]),
    );
    expect(report.problems).toEqual([]);
    expect(report.volume).toBeCloseTo(volume, 12);
  });

  test('cells with points of their own give one skin', async () => {
    const points = [0, 1].flatMap((shift) => digits(CUBE).map(([x, y, z]) => [x + shift, y, z]));
    const nodes = [...points.keys()];
    const report = await read(
      grid(points, [
        [12, nodes.slice(0, 8)],
        [12, nodes.slice(8)],
      ]),
    );
    expect(report).toMatchObject({ triangles: 20, repairs: [], problems: [] });
  });

  test('the triangles of a strip all face one way', async () => {
    const report = await read(grid(digits('000 010 100 001'), [[6, [0, 1, 2, 3, 0, 1]]]));
    expect(report).toMatchObject({ triangles: 4, repairs: [], problems: [] });
  });

  describe.each([
    ['3.0', legacyVtkFile(pair, '3.0', false).toString()],
    ['5.1', legacyVtkFile(pair, '5.1', false).toString()],
    ['XML', xmlVtkFile(pair, { storage: 'ascii' }).toString()],
  ])('%s text', (_, text) => {
    test.each<[string, string | Buffer]>([
      ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
      ['Latin-1', Buffer.from(text, 'latin1')],
      ['CRLF and blank lines', `\n${text}`.replaceAll('\n', '\r\n\r\n')],
      ['tabs', text.replaceAll(' ', '\t')],
      ['upper case', text.toUpperCase()],
      ['Fortran exponents', text.replaceAll('0.5', '5.D-1')],
    ])('reads the same with %s', async (_, variant) => {
      expect(await readMesh('part', Buffer.from(variant))).toEqual({
        ...pair,
        regionNames: ['0', '1'],
      });
    });
  });

  const packedXml = xmlVtkFile(pair, { storage: 'binary', zlib: true }).toString();
  test.each([
    [grid(digits(CUBE), [[42, [0, 1, 2, 3]]]), /type 42/],
    [grid(digits(CUBE), [[5, [0, 1, 8]]]), /uses point 8/],
    [grid(digits(CUBE), []).replace('POINTS 8', 'POINTS 8000000000'), /cannot hold/],
    [grid([], []).replace('UNSTRUCTURED_GRID', 'STRUCTURED_POINTS'), /expected POLYDATA/],
    [packedXml.replace('ZLib', 'LZ4'), /LZ4.*save with zlib/],
    [packedXml.replace('Points="16"', 'Points="17"'), /48 values instead of 51/],
    [packedXml.slice(0, -20), /cut short/],
  ])('bad file %# is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

  test.skipIf(!hasShared)('strips from another program give their tabulated figures', async () => {
    const { report } = await loadBody(join(sharedDirectory, 'meshes/brainImageSmooth.vtk'));
    expect(report).toMatchObject({ triangles: 9522, closed: true, bodies: 1 });
    expect(report.area / 7670).toBeCloseTo(1, 4);
    expect(Number(report.volume) / 28497).toBeCloseTo(1, 4);
  });
});

describe('3MF', () => {
  const cube = threeMfObject(1, '', boxMesh());
  const archive = (objects: string, items: string, unit?: string) =>
    zipped({ '3D/3dmodel.model': threeMfModel(objects, items, unit) });
  const group = (id: number, ...parts: string[]) =>
    `<object id="${id}" name="group ${id}"><components>${parts.map((part) => `<component ${part}/>`).join('')}</components></object>`;

  test('places components from another part, turned and mirrored', async () => {
    const part = 'xmlns:p="p" p:path="/3D/Objects/cube.model" objectid="1"';
    const mesh = await readMesh(
      'part',
      zipped({
        '_rels/.rels':
          '<Relationships><Relationship Target="/main.model" Type="a/3dmodel"/></Relationships>',
        '3D/Objects/cube.model': threeMfModel(cube, ''),
        'main.model': threeMfModel(
          group(1, part, `${part} transform="-2 0 0 0 1 0 0 0 1 5 0 0"`),
          '<item objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 7"/>',
          'inch',
        ),
      }),
    );
    expect(mesh).toMatchObject({ unit: 'in', regionNames: ['group 1'] });
    const { report } = bodyFromMesh('part', mesh);
    expect(report).toMatchObject({
      bounds: { min: [-0.5, -0.5, 6.5], max: [0.5, 6, 7.5] },
      repairs: [],
    });
    expect(report.volume).toBeCloseTo(3, 12);
  });

  const doublings = Array.from({ length: 60 }, (_, at) =>
    group(at + 2, `objectid="${at + 1}"`, `objectid="${at + 1}"`),
  );
  const inflated = archive(cube, '<item objectid="1"/>');
  inflated.writeUInt32LE(2 ** 31, inflated.indexOf('PK\x01\x02') + 24);
  test.each([
    [archive(group(2, 'objectid="2"'), '<item objectid="2"/>'), /contains itself/],
    [archive(cube + doublings.join(''), '<item objectid="61"/>'), /too large/],
    [archive(cube, '<item objectid="3"/>'), /not defined/],
    [archive(cube, '<item objectid="1"/>', 'yard'), /unit "yard"/],
    [zipped({ 'notes.txt': 'a' }), /no 3MF model/],
    [inflated, /damaged/],
  ])('bad file %# is refused', (bytes, message) => expect(read(bytes)).rejects.toThrow(message));
});
