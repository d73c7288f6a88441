import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../common/input-error.js';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import { bodyFromMesh, loadBody, requireSolvable } from '../../geometry/load-body.js';
import {
  binaryStl,
  boxMesh,
  gmshFile,
  icosphere,
  joinMeshes,
  objText,
  textStl,
  translateMesh,
} from '../support/mesh-writers.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { hasShared, sharedDirectory } from '../support/shared.js';

const read = async (content: string | Buffer) =>
  bodyFromMesh('part', await readMesh('part', Buffer.from(content))).report;
const pair = {
  ...joinMeshes(boxMesh(1, 2, 3), translateMesh(boxMesh(), [5, 0, 0])),
  regionNames: ['Gehäuse', 'fin 2'],
};
const TEXTS = {
  STL: textStl(pair),
  OBJ: objText(pair),
  'MSH 2.2': gmshFile(pair, '2.2').toString(),
  'MSH 4.1': gmshFile(pair, '4.1').toString(),
};
const BINARIES = {
  'binary STL': binaryStl(pair, 'solid part'),
  'binary MSH 2.2': gmshFile(pair, '2.2', true),
  'binary MSH 4.1': gmshFile(pair, '4.1', true),
};

describe.each(Object.entries({ ...TEXTS, ...BINARIES }))('%s', (format, content) => {
  test('gives the bodies and their regions', async () => {
    const report = await read(content);
    expect(report).toMatchObject({ triangles: 24, bodies: 2, closed: true, problems: [] });
    expect(report.area).toBeCloseTo(28, 12);
    expect(report.volume).toBeCloseTo(7, 12);
    expect(report.regions.map(({ name }) => name)).toEqual(
      format === 'binary STL' ? ['surface'] : pair.regionNames,
    );
  });

  // OBJ has no end mark, and an STL cut between its solids is whole.
  test.skipIf(format === 'OBJ')('is refused wherever it is cut', async () => {
    const bytes =
      format === 'STL' ? Buffer.from(textStl(boxMesh())).subarray(0, -9) : Buffer.from(content);
    for (let length = 0; length < bytes.length - 1; length += 3) {
      await expect(read(bytes.subarray(0, length))).rejects.toThrow(InputError);
    }
  });
});

describe.each(Object.entries(TEXTS))('%s text', (_, text) => {
  test.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['tabs', text.replace(/(?<!fin) /g, '\t')],
    ['Fortran exponents', text.replaceAll('0.5', '5.0D-01').replaceAll('1.5', '0.15+001')],
    ['decimal commas', text.replaceAll('.5', ',5')],
  ])('reads the same with %s', async (_, variant) =>
    expect(await read(variant)).toEqual(await read(text)),
  );

  test('reads upper case', async () =>
    expect((await read(text.toUpperCase())).volume).toBeCloseTo(7, 12));

  test.each(['NaN', '1e999', 'abc'])('names the line of the coordinate %s', async (word) => {
    const line = text.slice(0, text.indexOf('5.5')).split('\n').length;
    await expect(read(text.replace('5.5', word))).rejects.toThrow(
      `part, line ${line}: expected a finite number`,
    );
  });
});

test.each<[string | Buffer, RegExp]>([
  [' \n', /empty/],
  ['a shopping list', /known format/],
  ['v 0 0 0\n', /cut short.*no faces/],
  ['solid a\nendsolid a\n', /no faces/],
  ['v 0 0 0\nf 1 2 3', /line 2: a face uses vertex 2/],
  ['v 0 0 0\nf 0 1 1', /uses vertex 0/],
  ['v 0 0 0\nf 1 1', /cut short/],
  [TEXTS['MSH 2.2'].replace('$Nodes\n16', '$Nodes\n99999999999'), /cannot hold/],
  [TEXTS['MSH 2.2'].replace('11 1 1 3 4', '11 1 1 3 99'), /node 99/],
  [TEXTS['MSH 2.2'].replace('1 2 2 11', '1 21 2 11'), /type 21/],
  [TEXTS['MSH 4.1'].replace('4.1', '4'), /version 4 /],
  [binaryStl(translateMesh(pair, [NaN, 0, 0])), /triangle 1: a coordinate is NaN/],
])(
  'bad file %# is refused',
  async (content, message) => await expect(read(content)).rejects.toThrow(message),
);

test('a missing file, a folder and an unknown unit are refused', async () => {
  await expect(loadBody('absent.stl')).rejects.toThrow(/absent.stl: there is no such file/);
  await expect(loadBody('test')).rejects.toThrow(/folder/);
  await expect(loadBody('test', { unit: 'yd' as 'm' })).rejects.toThrow(/Unknown unit/);
});

test('OBJ polygons may be concave, and indices negative', async () => {
  const outline = ['2 1', '1 1', '1 2', '0 2', '0 0', '1 0', '2 0'];
  const lines = [0, 1].flatMap((z) => outline.map((point) => `v ${point} ${z}`));
  lines.push('f 7 6 5 4 \\\n 3 2 1', 'f -7/1 -6/1 -5//2 -4 -3 -2 -1/1/1 # top');
  for (let side = 1; side <= 7; side++)
    lines.push(`f ${side} ${(side % 7) + 1} ${(side % 7) + 8} ${side + 7}`);
  const report = await read(lines.join('\n'));
  expect(report).toMatchObject({ repairs: [], problems: [] });
  expect(report.area).toBeCloseTo(14, 12);
  expect(report.volume).toBeCloseTo(3, 12);
});

test.each(['2.2', '4.1'] as const)('six-node triangles of MSH %s stay curved', async (version) => {
  const ball = icosphere(1, 4, 2);
  const mesh = await readMesh('ball', gmshFile(ball, version, true));
  expect(mesh.curved).toEqual(ball.curved);
  expect(bodyFromMesh('ball', mesh).report.area / (4 * Math.PI)).toBeCloseTo(1, 3);
});

test('a volume mesh gives its skin, labelled by the surface elements on it', async () => {
  const nodes = [
    '0 0 0',
    '1 0 0',
    '1 1 0',
    '0 1 0',
    '0 0 1',
    '1 0 1',
    '1 1 1',
    '0 1 1',
    '.5 .5 2',
    '2 0 0',
    '2 0 1',
    '0 0 3',
  ];
  const elements = [
    '5 0 1 2 3 4 5 6 7 8',
    '7 0 5 6 7 8 9',
    '6 0 2 10 3 6 11 7',
    '3 1 7 1 4 3 2',
    '3 1 8 5 6 7 8',
  ];
  const list = (name: string, rows: string[]) => [
    `$${name}`,
    rows.length,
    ...rows.map((row, index) => `${index + 1} ${row}`),
    `$End${name}`,
  ];
  const report = await read(
    [
      '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
      ...list('Nodes', nodes),
      ...list('Elements', elements),
    ].join('\n'),
  );
  expect(report).toMatchObject({ triangles: 18, repairs: [], problems: [] });
  expect(report.volume).toBeCloseTo(1 + 1 / 3 + 1 / 2, 12);
  expect(report.regions.map(({ name, triangles }) => [name, triangles])).toEqual([
    ['surface', 16],
    ['7', 2],
    ['8', 2],
  ]);
});

test('MSH 2.2 nodes may carry their parameters', async () => {
  const entities = ['0 1', '1 1 0.5', '2 1 0.5 0.25', '3 1'];
  const parametric = TEXTS['MSH 2.2']
    .replace(/^(\d+)( [\d.-]+){3}$/gm, (line, node) => `${line} ${entities[node % 4]}`)
    .replaceAll('Nodes', 'ParametricNodes');
  expect(await read(parametric)).toEqual(await read(TEXTS['MSH 2.2']));
});

test('an OBJ cut anywhere in its second body is not solved as the first alone', async () => {
  const tetrahedron = (x: number) =>
    `v ${x} 0 0\nv ${x + 1} 0 0\nv ${x} 1 0\nv ${x} 0 1\nvn 0 0 1\n` +
    'f -4 -2 -3\nf -4 -3 -1\nf -3 -2 -1\nf -2 -4 -1\n';
  const [first, second] = [tetrahedron(0), tetrahedron(5)];
  expect((await read(first + second)).bodies).toBe(2);
  for (let length = 1; length < second.length - 1; length++) {
    const bytes = Buffer.from(first + second.slice(0, length));
    await expect(
      readMesh('part', bytes).then((mesh) => requireSolvable(bodyFromMesh('part', mesh))),
    ).rejects.toThrow(InputError);
  }
  expect((await read(`${first}v 5 0 0\nv 6 0 0\nl 5 6\n`)).bodies).toBe(1);
  expect((await read('f 1 2 3\nv 0 0 0\nv 1 0 0\nv 0 1 0\n')).area).toBeCloseTo(0.5, 12);
});

test.each(['2.2', '4.1'] as const)('a NaN in binary MSH %s is refused', async (version) => {
  const bytes = gmshFile(translateMesh(pair, [0, NaN, 0]), version, true);
  await expect(read(bytes)).rejects.toThrow(/part, byte \d+: a coordinate is NaN/);
});

test.each([
  ['mm', 1e-3],
  ['in', 0.0254],
] as const)('a file in %s is scaled to metres', async (unit, metres) => {
  const path = join(scratchFolder(), 'ball.msh');
  writeFileSync(path, gmshFile(icosphere(1, 4, 2)));
  const { report } = await loadBody(path, { unit });
  expect(report.area / (4 * Math.PI * metres ** 2)).toBeCloseTo(1, 3);
});

test.skipIf(!hasShared)('files from other programs give their tabulated figures', async () => {
  const folder = join(sharedDirectory, 'meshes');
  const rows = readFileSync(join(folder, 'expected.csv'), 'utf8')
    .replace(/"[^"]*"/g, '')
    .split('\n')
    .map((row) => row.split(','));
  const readable = rows.filter(([file]) => /\.(stl|obj|msh|ply|off|bdf|nas|inp)$/i.test(file));
  expect(readable.length).toBeGreaterThan(0);
  for (const [file, , triangles, closed, bodies, area, volume] of readable) {
    const { report } = await loadBody(join(folder, file));
    // The table counts every face, and calls a mesh with junctions open. The report is of the outer skin.
    if (report.junctions) {
      const total = (key: string) => report.regions.reduce((sum, region) => sum + region[key], 0);
      expect.soft([total('triangles'), report.problems], file).toEqual([Number(triangles), []]);
      expect.soft(Math.abs(total('area') / Number(area) - 1), file).toBeLessThan(1e-4);
      continue;
    }
    const tolerance = file === 'quadknot.obj' ? 1e-2 : 1e-4;
    expect
      .soft([report.triangles, report.closed, report.bodies], file)
      .toEqual([Number(triangles), closed === 'yes', Number(bodies)]);
    expect.soft(report.problems.length === 0, file).toBe(closed === 'yes');
    expect.soft(Math.abs(report.area / Number(area) - 1), file).toBeLessThan(tolerance);
    if (volume)
      expect
        .soft(Math.abs((report.volume ?? NaN) / Number(volume) - 1), file)
        .toBeLessThan(tolerance);
  }
});
