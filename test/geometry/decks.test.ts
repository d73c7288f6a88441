import { describe, expect, test } from 'vitest';
import { bodyFromMesh } from '../../geometry/body.js';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import { nastranCard } from './format-writers.js';

const read = (...lines: string[]) => readMesh('part', Buffer.from(lines.join('\n')));
const report = async (...lines: string[]) => bodyFromMesh('part', await read(...lines)).report;
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

/** Each word is a point with one digit an axis. Corners, then mid-side nodes in the manual's order. */
const TETRAHEDRON = '000 200 020 002 100 110 010 001 101 011';
const PYRAMID = '000 200 220 020 002 100 210 120 010 001 101 111 011';
const WEDGE = ['000 200 020 002 202 022 100 110 010', '001 201 021', '102 112 012'];
const BRICK = [
  '000 200 220 020 002 202 222 022 100 210 120 010',
  '001 201 221 021',
  '102 212 122 012',
];
const pointsOf = (words: string) => words.split(' ').map((word) => Array.from(word, Number));
const topFirst = ([base, upright, top]: string[]) => `${base} ${top} ${upright}`;

async function expectSolid(lines: string[], area: number, volume: number) {
  const found = await report(...lines);
  expect(found).toMatchObject({ repairs: [], problems: [] });
  expect([found.area, found.volume]).toEqual(near([area, volume]));
}

const AREAS = [6 + 2 * Math.sqrt(3), 8 + 4 * Math.SQRT2, 12 + 4 * Math.SQRT2, 24];

describe('Nastran', () => {
  const triangle = ['GRID,1,,0.,0.,0.', 'GRID,2,,1.,0.,0.', 'GRID,3,,0.,1.,0.', 'CTRIA3,1,7,1,2,3'];

  test.each([
    ['CTETRA', TETRAHEDRON, 4, AREAS[0], 4 / 3],
    ['CPYRAM', PYRAMID, 5, AREAS[1], 8 / 3],
    ['CPENTA', WEDGE.join(' '), 6, AREAS[2], 4],
    ['CHEXA', BRICK.join(' '), 8, AREAS[3], 8],
  ])(
    '%s gives its skin, with all, some or no mid-side nodes',
    async (name, words, corners, area, volume) => {
      const points = pointsOf(words);
      const ids = points.map((_, index) => index + 1);
      const some = ids.map((id) => (id > corners && id % 2 ? '' : id));
      for (const format of ['small', 'large', 'free'] as const) {
        const grids = points.map((point, at) => nastranCard(format, 'GRID', at + 1, '', ...point));
        for (const nodes of [ids, some, ids.slice(0, corners)])
          await expectSolid([nastranCard(format, name, 1, 1, ...nodes), ...grids], area, volume);
      }
    },
  );

  test.each([
    ['CTRIA6,1,1,1,2,4,5,9,8,45.', 2],
    ['CQUAD8,1,1,1,2,3,4,5,6,+A\n$ a note\n+A,7,8,.1,.1,.1,.1', 4],
  ])('%j stays curved', async (card, flatArea) => {
    const points = pointsOf('000 200 220 020 100 210 120 010 110');
    // A parabola that stands 0.3 off a side of length 2 adds 2/3 · 2 · 0.3.
    points[4][1] = -0.3;
    const grids = points.map((point, at) => nastranCard('free', 'GRID', at + 1, '', ...point));
    expect((await report(...grids, card)).area).toBeCloseTo(flatArea + 0.4, 10);
  });

  test('fields may touch, be blank, or be set off by tabs', async () => {
    const { vertices } = await read(
      'GRID           1        1.2345-3-1.234+21.500000',
      'grid\t2\t\t.5\t\t7.',
      'GRID*,3,,1.5-3,+2.,*G3',
      '*G3,4. $ z, in metres',
      'CTRIA3  1       1       1       2       3       30.',
    );
    expect([...vertices]).toEqual([1.2345e-3, -123.4, 1.5, 0.5, 0, 7, 1.5e-3, 2, 4]);
  });

  test('coordinate systems are applied, through any chain', async () => {
    const { vertices } = await read(
      'GRDSET,,1',
      ...['GRID,1,,1.,2.,3.', 'GRID,2,2,2.,90.,1.', 'GRID,3,3,2.,90.,180.', 'GRID,4,4,1.,2.,3.'],
      ...['GRID,5,0,0.,0.,5.', 'GRID,6,0,1.,0.,5.', 'GRID,7,0,0.,1.,5.', 'CTRIA3,1,1,1,2,3'],
      // System 1 is at x = 10, turned by 90° about z. System 2 is 1 above it.
      'CORD2R,1,,10.,0.,0.,10.,0.,1.\n,10.,1.,0.',
      'CORD2C,2,1,0.,0.,1.,0.,0.,2.\n,1.,0.,1.',
      'CORD2S,3,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.',
      'CORD1R,4,5,6,7',
    );
    expect([...vertices.slice(0, 12)]).toEqual(near([8, 1, 3, 8, 0, 2, -2, 0, 0, 3, 1, 7]));
  });

  test.each([
    ['', '7'],
    ['$HMNAME PROP                   7"voilà" 4', 'voilà'],
    ['$ANSA_NAME_COMMENT;7;PSHELL;cone;;NO;NO;NO;NO;', 'cone'],
    ['$ Femap with NX Nastran Property 7 : dust cap', 'dust cap'],
    ['$ Elements and Element Properties for region : baffle\nPSHELL,7,1,.1', 'baffle'],
  ])('the comment %j names the region', async (comment, name) =>
    expect((await read(...triangle, comment)).regionNames).toEqual([name]),
  );

  test.each([
    ['GRID,4,9,0.,0.,0.', /line 5: coordinate system 9 is not defined/],
    ['GRID,4,9\nCORD1R,9,4,2,3', /depends on itself/],
    ['GRID,4,9\nCORD1R,9,1,1,3', /no finite position/],
    ['GRID,3,,1.,1.,1.', /node 3 is defined twice/],
    ['CTRIA3,2,7,1,2,8', /line 5: an element uses node 8/],
    ['GRID*,4,,1.,1.', /GRID is cut short/],
    ['GRID 4 0 1. 1. 1.', /columns of 8/],
    ['CHEXA,2,1,1,2,3,1,2,3,+A\n+B,1,2', /does not follow its own card/],
    ["INCLUDE 'more.bdf'", /INCLUDE is not followed/],
    ['=,*1,=', /replicated/],
    ['BEGIN SUPER=1', /superelements/],
    ['BEGIN BULK', /no ENDDATA/],
  ])('%j is refused', (lines, message) =>
    expect(read(...triangle, lines)).rejects.toThrow(message),
  );
});

describe('Abaqus', () => {
  const nodesOf = (words: string) =>
    ['*Node', ...pointsOf(words).map((point, at) => [at + 1, ...point].join(', '))].join('\n');
  const shell = [
    nodesOf('000 100 010 001'),
    '*Element, type=S3R,\n elset=all\n1,1,3,2\n2,1,2,4\n3,2,3,4\n4,3,1,4',
  ];
  const regionsOf = async (...lines: string[]) => {
    const { regions, regionNames } = await read(...lines);
    return Array.from(regions, (region) => regionNames[region]);
  };

  test.each([
    ['C3D4 C3D10M', TETRAHEDRON, AREAS[0], 4 / 3],
    ['C3D5', PYRAMID, AREAS[1], 8 / 3],
    ['SC6R C3D15', topFirst(WEDGE), AREAS[2], 4],
    ['AC3D8 C3D20R', topFirst(BRICK), AREAS[3], 8],
  ])('%s give their skin', async (types, words, area, volume) => {
    for (const type of types.split(' ')) {
      const count = Number(/\d+(?=[A-Z]?$)/.exec(type));
      const ids = Array.from({ length: count }, (_, index) => index + 1);
      const element = `1, ${ids.join(', ')}`.replace('15, ', '15,\n');
      await expectSolid([nodesOf(words), `*Element, type=${type}`, element], area, volume);
    }
  });

  test.each([
    ['STRI65\n1,1,2,4,5,9,8', 2],
    ['S8R\n1,1,2,3,4,5,6,7,8', 4],
    ['S9R5\n1,1,2,3,4,5,6,7,8,9', 4],
  ])('%j stays curved', async (element, flatArea) => {
    const nodes = nodesOf('000 200 220 020 100 210 120 010 110').replace('5, 1, 0', '5, 1, -0.3');
    expect((await report(nodes, `*Element, type=${element}`)).area).toBeCloseTo(flatArea + 0.4, 10);
  });

  test('an element belongs to its smallest set', async () => {
    const sets = [
      '*Elset, elset=odd, generate\n1, 9000000000001, 2',
      '*Elset, elset=cone\n3,',
      '*Elset, elset=most\nODD, 2',
      '*Elset, elset=picked, internal\n4',
    ];
    expect(await regionsOf(...shell, ...sets)).toEqual(['odd', 'most', 'cone', 'all']);
  });

  test('instances are moved, then turned, and keep their sets apart', async () => {
    const deck = [
      ...['*Part, name=Tip', ...shell, '*End Part', '*Assembly, name=A'],
      '*Instance, name=a, part=TIP\n*End Instance',
      '*Instance, name=b, part=Tip\n5., 0., 0.\n1.,0.,0., 1.,0.,2., 90.\n*End Instance',
      '*Elset, elset=driver, instance=b\n1\n*Elset, elset=driver\na.2\n*End Assembly',
    ];
    const { vertices } = await read(...deck);
    expect([...vertices.slice(12)]).toEqual(near([1, 4, 0, 1, 5, 0, 0, 4, 0, 1, 4, 1]));
    expect((await regionsOf(...deck)).join(' ')).toBe(
      'a.all driver a.all a.all driver.b.all b.all b.all b.all',
    );
  });

  test('local and cylindrical coordinates are applied', async () => {
    const { vertices } = await read(
      '*System\n10,0,0, 10,1,0\n9,0,0\n*Node\n1, 1,2,3\n*Node, system=C\n2, 2,90,1',
      '*System\n*Node\n3, 1,2\n*Element, type=R3D3\n1,1,2,3\n*Element, type=B31\n2,1,2',
    );
    expect([...vertices]).toEqual(near([8, 1, 3, 8, 0, 1, 1, 2, 0]));
  });

  test.each([
    ['*INCLUDE, INPUT=more.inp', /line 12: \*INCLUDE names another file/],
    ['*Node, input=nodes.inp', /another file/],
    ['*Ngen\n1,4', /NGEN is not supported/],
    ['*Element, type=CAX4', /type "CAX4" is not supported/],
    ['*Element, type=S3\n5,1,2,9', /line 13: an element uses node 9/],
    ['*Element, type=S4\n5,1,2,3', /cut short/],
    ['*Element, type=S3\n4,1,2,3', /element 4 is defined twice/],
    ['*Part, name=a', /cut short/],
    ['*Instance, name=a, part=b', /no part "b"/],
  ])('%j is refused', (lines, message) => expect(read(...shell, lines)).rejects.toThrow(message));
});
