import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import { loadBody, type LoadOptions } from '../../geometry/load-body.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { hasShared, sharedDirectory } from '../support/shared.js';

/** A ball of radius 10 cm: one spherical face, bounded by a single vertex. */
const STEP_BALL = `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
${[
  "APPLICATION_CONTEXT('')",
  "PRODUCT_CONTEXT('',#1,'')",
  "PRODUCT('Bouée','Bouée','',(#2))",
  "PRODUCT_DEFINITION_FORMATION('','',#3)",
  "PRODUCT_DEFINITION_CONTEXT('',#1,'design')",
  "PRODUCT_DEFINITION('','',#4,#5)",
  "PRODUCT_DEFINITION_SHAPE('','',#6)",
  '(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.))',
  '(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))',
  "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#9,#8)) REPRESENTATION_CONTEXT('',''))",
  "CARTESIAN_POINT('',(0.,0.,0.))",
  "AXIS2_PLACEMENT_3D('',#11,$,$)",
  "SPHERICAL_SURFACE('',#12,10.)",
  "CARTESIAN_POINT('',(0.,0.,-10.))",
  "VERTEX_POINT('',#14)",
  "VERTEX_LOOP('',#15)",
  "FACE_BOUND('',#16,.T.)",
  "ADVANCED_FACE('',(#17),#13,.T.)",
  "CLOSED_SHELL('',(#18))",
  "MANIFOLD_SOLID_BREP('',#19)",
  "ADVANCED_BREP_SHAPE_REPRESENTATION('',(#20),#10)",
  'SHAPE_DEFINITION_REPRESENTATION(#7,#21)',
]
  .map((entity, index) => `#${index + 1}=${entity};`)
  .join('\n')}
ENDSEC;
END-ISO-10303-21;
`;

const igesLine = (text: string, section: string, number: number) =>
  text.padEnd(72) + section + String(number).padStart(7);
const igesFields = (...fields: number[]) => fields.map((each) => String(each).padStart(8)).join('');

/** A parallelogram of 2 × 3 inches, ruled between two lines. */
const IGES_ENTITIES = ['110,0.,0.,0.,2.,0.,0.;', '110,0.,3.,0.,2.,3.,0.;', '118,1,3,0,1;'];
const IGES_PLATE = [
  igesLine('', 'S', 1),
  igesLine('1H,,1H;,3Ha,b,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,1,4HINCH,1,1.,', 'G', 1),
  igesLine('15H20200101.120000,1.E-6,9.,1Ha,1Ha,11,0;', 'G', 2),
  ...IGES_ENTITIES.flatMap((entity, at) => [
    igesLine(
      igesFields(parseInt(entity), at + 1, 0, 0, 0, 0, 0, 0) + (at < 2 ? '00010000' : '00000000'),
      'D',
      2 * at + 1,
    ),
    igesLine(igesFields(parseInt(entity), 0, 0, 1, at < 2 ? 0 : 1), 'D', 2 * at + 2),
  ]),
  ...IGES_ENTITIES.map((entity, at) =>
    igesLine(entity.padEnd(64) + igesFields(2 * at + 1), 'P', at + 1),
  ),
  igesLine('S      1G      2D      6P      3', 'T', 1),
].join('\r\n');

async function load(content: string | Buffer, options?: LoadOptions) {
  const path = join(scratchFolder(), 'part.stl');
  writeFileSync(path, content);
  return (await loadBody(path, options)).report;
}

test('a STEP ball has its exact volume, unit and name, however it is saved', async () => {
  const saved = STEP_BALL.replace('SPHERICAL', 'spherical').replaceAll('\n', '\r\n');
  const report = await load(Buffer.from(saved, 'latin1'));
  expect(report).toMatchObject({ fileUnit: 'cm', problems: [], regions: [{ name: 'Bouée' }] });
  expect(Number(report.volume) / ((4 / 3) * Math.PI * 0.1 ** 3)).toBeCloseTo(1, 4);
});

test('an IGES file has its unit, unless another is given', async () => {
  expect((await load(IGES_PLATE)).area / 0.0254 ** 2).toBeCloseTo(6, 9);
  const report = await load(IGES_PLATE, { unit: 'm' });
  expect(report.fileUnit).toBe('in');
  expect(report.area).toBeCloseTo(6, 9);
});

test.each([
  [STEP_BALL.slice(0, -30), /cut short/],
  [STEP_BALL.replace(/#13=.*/, ''), /damaged/],
  [IGES_PLATE.slice(0, -90), /cut short/],
])('damaged CAD file %# is refused', (text, message) =>
  expect(readMesh('part', Buffer.from(text))).rejects.toThrow(message),
);

test.each([{ fillHoles: true }, { unite: true }, { simplify: 1 }, { smooth: 30 }])(
  'an exact shape refuses %o',
  (options) => expect(loadBody('shape:sphere,radius=1', options)).rejects.toThrow(/exact shape/),
);

test.skipIf(!hasShared).each(['in', 'mm'])(
  'the STEP cube in %s is one metre wide',
  async (unit) => {
    const { report } = await loadBody(join(sharedDirectory, `meshes/cube-${unit}.step`));
    expect(report).toMatchObject({ fileUnit: unit, closed: true, bodies: 1 });
    expect(report.area).toBeCloseTo(6, 9);
    expect(report.volume).toBeCloseTo(1, 9);
  },
);
