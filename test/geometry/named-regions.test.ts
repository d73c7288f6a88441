import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadBody, type LoadOptions } from '../../geometry/load-body.js';
import type { Body } from '../../geometry/mesh.js';
import { regionsNamed } from '../../geometry/region-groups.js';
import { bodyOptionsSchema } from '../../main/contract/arguments.js';
import { byRegion, portIndex } from '../../main/contract/region-groups.js';
import { cliOutput } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';

const hasGmsh = spawnSync('gmsh', ['--version']).status === 0;

/** Its faces in x = 0, y = 0 and z = 0 have the areas 6, 4 and 3, and the slanted one √61. */
const CORNERS = 'v 0 0 0\nv 2 0 0\nv 0 3 0\nv 0 0 4\n';
const [X, Y, Z, SLANT] = ['f 1 4 3\n', 'f 1 2 4\n', 'f 1 3 2\n', 'f 2 3 4\n'];

function load(text: string, options?: LoadOptions): Promise<Body> {
  return loadBody('a', { ...options, contents: [Buffer.from(text)] });
}

function areaOf({ report }: Body, name: string): number {
  const regions = regionsNamed(report, name);
  return report.regions.reduce(
    (sum, each) => sum + (regions.includes(each.name) ? each.area : 0),
    0,
  );
}

function expectAreas(body: Body, areas: Record<string, number>, digits = 6): void {
  for (const [name, area] of Object.entries(areas))
    expect(areaOf(body, name), name).toBeCloseTo(area, digits);
}

function written(script: string, name: string, options: string): string {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.geo'), `SetFactory("OpenCASCADE"); ${script}\n`);
  execFileSync('gmsh', ['a.geo', ...options.split(' '), '-o', name], { cwd: folder });
  return join(folder, name);
}

describe('a face in several groups', () => {
  // Faces 1 and 2 have the area 6, faces 3 and 4 have 3, and faces 5 and 6 have 2.
  const BOX = `Box(1) = {0, 0, 0, 1, 2, 3}; MeshSize{:} = 2; Physical Surface("all") = {1:6};
    Physical Surface("large") = {1, 2, 6}; Physical Surface("small") = {3, 6}; Physical Surface("alias") = {6, 3};`;

  it.skipIf(!hasGmsh).each([
    ['a.msh', '-2 -format msh22'],
    ['a.msh', '-2 -format msh41 -bin'],
    ['a.inp', '-2 -order 2'],
    ['a.unv', '-2'],
  ])('is in each, in the %s that Gmsh writes with %s', async (name, options) => {
    const body = await loadBody(written(BOX, name, options));
    expectAreas(body, { all: 22, large: 14, small: 5, alias: 5 });
    expect(body.report.volume).toBeCloseTo(6, 6);
    const entries = byRegion(
      body,
      ['small', 'all', 'large'].map((region) => ({ region, from: region })),
    );
    const won = (from: string): number =>
      body.report.regions
        .filter(({ name }) => entries.some((each) => each.region === name && each.from === from))
        .reduce((sum, { area }) => sum + area, 0);
    expect(['small', 'large', 'all'].map((from) => won(from).toFixed(6))).toEqual([
      '5.000000',
      '12.000000',
      '5.000000',
    ]);
    expect(byRegion(body, entries)).toEqual(entries);
    expect(() => portIndex(body, 'small')).toThrow(/cannot be a port/);
  });

  it.skipIf(!hasGmsh)('is in each group of its cell', async () => {
    const script = `Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {5, 0, 0, 2, 2, 2}; MeshSize{:} = 2;
      Physical Volume("both") = {1, 2}; Physical Volume("little") = {1};`;
    expectAreas(await loadBody(written(script, 'a.msh', '-3 -format msh22')), {
      both: 30,
      little: 6,
    });
  });

  it.each([
    ['listed together', `g all\n${X}${Y}${SLANT}g all driver\n${Z}`],
    ['written twice', `g all\n${X}${Y}${SLANT}${Z}g driver\nf 3 2 1\n`],
    ['in an object', `o all\ng wall\n${X}${Y}${SLANT}g driver\n${Z}`],
  ])('is in each of an OBJ, %s', async (_, faces) => {
    const body = await load(CORNERS + faces);
    expectAreas(body, { all: 13 + Math.sqrt(61), driver: 3 });
    expect(body.report.regions[portIndex(body, 'driver')].area).toBe(3);
  });

  it('keeps its groups beside another file', async () => {
    const texts = [
      `${CORNERS}g all\n${X}${Y}${SLANT}g all driver\n${Z}`,
      CORNERS.replace(/v (\d)/g, 'v 1$1') + X + Y + Z + SLANT,
    ];
    const body = await loadBody('a.obj', {
      others: ['b.obj'],
      contents: texts.map((text) => Buffer.from(text)),
    });
    expectAreas(body, { 'a.all': 13 + Math.sqrt(61), 'a.driver': 3, b: 13 + Math.sqrt(61) });
  });
});

describe('a region at a point', () => {
  const regions = (...texts: string[]): LoadOptions => bodyOptionsSchema.parse({ regions: texts });

  it('is the smooth face, up to its creases', async () => {
    const body = await loadBody(
      'shape:cylinder,radius=1,length=3',
      regions('side=at:0.2,0.1,1.1', 'side=at:0.1,1.1,0.2'),
    );
    expect(body.report.regions.map(({ area }) => area / Math.PI).sort()).toEqual([
      expect.closeTo(2, 3),
      expect.closeTo(6, 3),
    ]);
  });

  it('is the face that looks toward a point beyond a corner, and stays in its groups', async () => {
    const body = await load(
      `${CORNERS}g all wall\n${X}${Y}${Z}g all\n${SLANT}`,
      regions('driver=at:-1cm,-1cm,-9cm'),
    );
    expectAreas(body, { driver: 3, wall: 13, all: 13 + Math.sqrt(61) });
  });

  it('is one side of a thickened sheet', async () => {
    const body = await load(CORNERS + Z, { thicken: 0.01, ...regions('top=at:0.5,0.5,0.1') });
    expectAreas(body, { top: 3 }, 1);
  });

  it.each([
    ['a=at:-1,-1,1', {}, /equally near/],
    ['a=at:0.5,0.5,0', { unit: 'mm' }, /in metres.*0.5mm,0.5mm,0mm/],
    ['a=face:1', {}, /Only a STEP or IGES/],
  ] as const)('%s is refused', async (text, options, cause) => {
    await expect(
      load(CORNERS + X + Y + Z + SLANT, { ...options, ...regions(text) }),
    ).rejects.toThrow(cause);
  });
});

describe.skipIf(!hasGmsh)('a CAD face', () => {
  // In mm: a box whose top has a square of 20 × 30 split off.
  const CABINET = `Box(1) = {0, 0, 0, 100, 200, 300}; Rectangle(7) = {10, 10, 300, 20, 30};
    BooleanFragments{ Volume{1}; Delete; }{ Surface{7}; Delete; }`;

  it('is listed, and is named by its number or by a point', async () => {
    const path = written(CABINET, 'a.step', '-0');
    const { report } = await loadBody(path, {
      regions: [{ name: 'driver', at: [0.02, 0.02, 0.4] }],
    });
    const driver = report.faces.find(({ region }) => region === 'driver');
    expect(report.faces).toHaveLength(7);
    expect([driver.area, ...driver.centre, ...driver.normal]).toEqual(
      [6e-4, 0.02, 0.025, 0.3, 0, 0, 1].map((value) => expect.closeTo(value, 9)),
    );
    const plan = await cliOutput([
      'factor',
      path,
      '--frequency',
      '10',
      '--boundary',
      `${driver.number}=soft`,
      '--dry-run',
    ]);
    expect(plan).toMatch(new RegExp(`${driver.number}: soft, (0.0006|6e-4) m²`));
    await expect(loadBody(path, { regions: [{ name: 'a', face: 8 }] })).rejects.toThrow(/1 to 7/);
  });

  it('is numbered on in a second file, and its cap goes with no warning in a mirror', async () => {
    const [first, second] = [0, 500].map((z, at) =>
      written(`Box(1) = {0, 0, ${z}, 100, 200, 300};`, `${'ab'[at]}.step`, '-0'),
    );
    const body = await loadBody(first, {
      others: [second],
      mirror: ['y'],
      regions: [{ name: 'lid', face: 12 }],
    });
    expectAreas(body, { lid: 0.04, a: 0.44 - 0.06, b: 0.44 - 0.06 - 0.04 });
    expect(body.report.repairs.map(({ kind }) => kind)).not.toContain('removed-regions');
  });
});
