import { expect, test } from 'vitest';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import { boxMesh } from '../support/mesh-generators.js';
import { binaryPly, offText, textPly } from './format-writers.js';

const read = (content: string | Buffer) => readMesh('part', Buffer.from(content));
const box = boxMesh();

test.each(['\n', '\r\n'])('PLY properties come in any order and type (%j)', async (lineEnd) => {
  const header = [
    ...['ply', 'format binary_big_endian 1.0', 'comment end_header'],
    ...['element face 1', 'property uchar red', 'property list uint16 int8 vertex_index'],
    ...['element edge 1', 'property list uchar short ends'],
    ...['element vertex 3', 'property short z', 'property float nx'],
    ...['property uint8 y', 'property float32 x', 'end_header', ''],
  ].join(lineEnd);
  const data = [
    '0a 0003 02 00 01',
    '02 0000 0001',
    'fffe 7fc00000 01 3f800000',
    '0100 7fc00000 ff c0000000',
    '0000 7fc00000 00 3f000000',
  ];
  const mesh = await read(
    Buffer.concat([Buffer.from(header), Buffer.from(data.join('').replaceAll(' ', ''), 'hex')]),
  );
  expect([...mesh.vertices]).toEqual([1, 1, -2, -2, 255, 256, 0.5, 0, 0]);
  expect([...mesh.triangles]).toEqual([2, 0, 1]);
});

test('PLY triangle strips keep one orientation', async () => {
  const strips = textPly(box)
    .replace('face 12', 'tristrips 1')
    .replace(/^3 [^]*/m, '8 0 2 1 3 -1 4 5 6\n');
  expect([...(await read(strips)).triangles]).toEqual([0, 2, 1, 1, 2, 3, 4, 5, 6]);
});

test.each([
  ['COFF\n', ' 255 0 0 255'],
  ['NOFF\n', ' 0 0 1'],
  ['STCNOFF\n', ' 0 0 1 1 0 0 1 0 0'],
  ['# a box\nnOFF\n3\n', ''],
  ['4OFF\n', ' 1'],
  ['OFF', ' # corner'],
])('OFF with the header %j', async (header, extra) => {
  const text = offText(box).replace('OFF\n', header).replace(/\.5$/gm, `.5${extra}`);
  expect(await read(text)).toEqual(box);
});

test.each<[string | Buffer, RegExp]>([
  [textPly(box).replace('face 12', 'face 11'), /more data than its header/],
  [textPly(box).replace('face 12', 'face 4000000000'), /cut short/],
  [textPly(box).replace('double z', 'double w'), /x, y and z/],
  [textPly(box).replace('3 0 2 3', '3 0 2 8'), /line 18: a face uses vertex 8/],
  [binaryPly(box, true).subarray(0, -1), /byte \d+: the file is cut short/],
  [offText(box).replace('8 12', '8 11'), /more than its 11/],
  [offText(box).replace('8 12', '8 13'), /cut short/],
  ['OFF BINARY\n', /binary OFF/],
  ['nOFF\n2\n3 1 0\n', /2 dimensions/],
])('bad file %# is refused', (content, message) => expect(read(content)).rejects.toThrow(message));
