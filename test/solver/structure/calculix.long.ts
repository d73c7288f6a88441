// Dry modes against those of CalculiX, on meshes by Gmsh.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { innerProduct, relativeDifference } from '../../../common/complex.js';
import { asShell, solids } from '../../../main/contract/solids.js';
import { readModeFile } from '../../../main/files/velocities/read-velocities.js';
import { measure } from '../../../main/observables/observables.js';
import { compliance, elasticFarField } from '../../support/elastic-sphere.js';
import { testEngine } from '../../support/engine.js';
import { sharedScratchFolder } from '../../support/scratch-folder.js';
import { settingsAt } from '../../support/settings.js';

const { engine, factored } = testEngine();
const folder = sharedScratchFolder();
/** So light and fast that it neither loads the body nor needs many patches. */
const VACUUM = { density: 1e-6, soundSpeed: 20_000 };
const OFFSET = 0.004;
const THICKNESS = 0.01;

/** Gmsh's name for each kind of element of the second order, and CalculiX's with its section. */
const ELEMENTS = {
  solid: ['C3D10', 'C3D10', '*SOLID SECTION,ELSET=all,MATERIAL=STEEL'],
  shell: ['CPS6', 'S6', `*SHELL SECTION,ELSET=all,MATERIAL=STEEL\n${THICKNESS}`],
  ring: ['CPS6', 'CAX6', '*SOLID SECTION,ELSET=all,MATERIAL=STEEL'],
};

/** Of steel. A shell's surface is its middle, and rings turn about y. */
function calculixModes(
  name: string,
  kind: keyof typeof ELEMENTS,
  shape: string,
  size: number,
  count: number,
) {
  const [drawn, used, section] = ELEMENTS[kind];
  const write = (ending: string, lines: string[]) =>
    writeFileSync(join(folder, name + ending), lines.join('\n') + '\n');
  write('.geo', [
    'SetFactory("OpenCASCADE");',
    shape,
    kind === 'solid'
      ? 'Physical Volume("all") = Volume{:};'
      : 'Physical Surface("all") = Surface{:};',
    `Mesh.MeshSizeMax = ${size}; Mesh.MeshSizeMin = ${size}; Mesh.ElementOrder = 2;`,
  ]);
  execFileSync('gmsh', [kind === 'solid' ? '-3' : '-2', `${name}.geo`, '-o', `${name}-mesh.inp`], {
    cwd: folder,
  });
  write('.inp', [
    readFileSync(join(folder, `${name}-mesh.inp`), 'utf8')
      .replaceAll(drawn, used)
      .trim(),
    '*MATERIAL,NAME=STEEL\n*ELASTIC\n210e9,0.3\n*DENSITY\n7850',
    section,
    `*STEP\n*FREQUENCY\n${count}\n*NODE FILE\nU\n*END STEP`,
  ]);
  execFileSync('ccx', [name], { cwd: folder });
  return readModeFile({ file: join(folder, `${name}.frd`) });
}

/** Beside a resonance at f₀, the motion goes as 1 / (f₀² − f²). Two solves then give f₀. */
async function resonanceNear(source: string, boundary, frequency: number, force) {
  const body = await engine.loadBody({ source });
  const drive = { kind: 'vibration', velocities: [], forces: [force] };
  const [below, above] = [1 - OFFSET, 1 + OFFSET].map((share) => share * frequency);
  const motions = [];
  for (const each of [below, above]) {
    const settings = settingsAt(1, boundary, { frequency: each, medium: VACUUM });
    const factorization = await engine.factor(body, settings, { isSingleUse: true });
    const { velocity } = await factorization.answer(
      { kind: 'surface', drive },
      { unchecked: true },
    );
    motions.push(velocity.map((part) => part / each));
    factorization.close();
  }
  const ratio = innerProduct(motions[0], motions[1]).re / innerProduct(motions[0], motions[0]).re;
  return Math.sqrt((below ** 2 - ratio * above ** 2) / (1 - ratio));
}

describe.runIf(existsSync('/usr/bin/ccx') && existsSync('/usr/bin/gmsh'))('with CalculiX', () => {
  const CYLINDER = 'shape:cylinder,radius=0.5,length=2';
  const [ON_SIDE, ON_CAP] = [
    [0.35, 0.3, 0.4],
    [1, 0.2, 0.1],
  ];
  const hollow = { shell: { ...asShell(solids.steel), thickness: THICKNESS } };
  // CalculiX makes a crease of its shells rigid, so the modes of the caps come from the wall's true section.
  const SECTION =
    'Rectangle(1) = {0, -1, 0, 0.5, 2}; Rectangle(2) = {0, -0.99, 0, 0.49, 1.98}; BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }';

  it.each([
    [
      'solid',
      'Cylinder(1) = {-1, 0, 0, 2, 0, 0, 0.5};',
      0.14,
      { solid: solids.steel },
      [6, 9],
      ON_CAP,
    ],
    ['shell', 'Cylinder(1) = {-0.995, 0, 0, 1.99, 0, 0, 0.495};', 0.04, hollow, [8, 10], ON_SIDE],
    ['ring', SECTION, 0.004, hollow, [1, 2], ON_CAP],
  ])(
    'a capped cylinder has the dry modes of its %s elements',
    async (kind, shape, size, boundary, chosen, position) => {
      const { frequencies } = await calculixModes(kind, kind, shape, size, 14);
      for (const mode of chosen) {
        const own = await resonanceNear(CYLINDER, boundary, frequencies[mode], {
          position,
          force: [0.3, 0.5, 0.8],
        });
        expect(Math.abs(own / frequencies[mode] - 1)).toBeLessThan(0.01);
      }
    },
  );

  it('the modes of a steel ball give its echo on rigid factors, within the stated error', async () => {
    const modes = await calculixModes('ball', 'solid', 'Sphere(1) = {0, 0, 0, 1};', 0.25, 80);
    const question = {
      excitation: { kind: 'planeWaves', directions: [{ azimuth: 180, elevation: 0 }] },
      result: { kind: 'farField', receivers: { azimuths: [0, 90, 180], elevations: [0] } },
      convention: 'physics',
      modes,
    };
    const [{ quantities, check }] = await factored(
      'shape:sphere,radius=1',
      settingsAt(4, 'rigid'),
      (factorization) => measure(factorization, [question], {}),
    );
    const exact = elasticFarField(4, compliance(solids.steel, 6000), [1, 0, -1]);
    expect(relativeDifference(quantities[0].values, exact)).toBeLessThan(
      Math.min(2 * check.errorEstimate, 0.02),
    );
  });
});
