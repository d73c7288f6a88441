import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { complexArray, relativeDifference, times } from '../../../../common/complex.js';
import { spherePoints } from '../../../../geometry/sphere-points.js';
import { pointAt } from '../../../../geometry/vector.js';
import { outgoingField, zonalModes } from '../../../support/exact-radiation.js';
import { icosphere } from '../../../support/mesh-generators.js';
import { cliOutput, expectRefusal, parseCsv, runCli } from '../../../support/run-cli.js';
import { sharedScratchFolder } from '../../../support/scratch-folder.js';
import { bulkData, whole, writers } from './velocity-writers.js';

const frequency = 110;
const k = (2 * Math.PI * frequency) / 343;
const characteristic = 1.204 * 343;
const folder = sharedScratchFolder();

/** The mode P₂ about x, with a tangential motion that must not radiate. */
function quadrupole(scale = 1) {
  const places = spherePoints(400);
  const nodes = Array.from({ length: 400 }, (_, at) => {
    const [x, y, z] = pointAt(places, at);
    const radial = (3 * x * x - 1) / 2;
    const velocity = [radial * x - y, radial * y + x, radial * z].map((part) => ({
      re: (0.6 * part) / characteristic,
      im: (0.8 * part) / characteristic,
    }));
    return { position: [scale * x, scale * y, scale * z], velocity };
  });
  return { frequency, nodes };
}

async function farField(options: string) {
  const { status, stdout, stderr } = await runCli(
    `solve ball.echolu ${options} --azimuth 0:180:30`,
    folder,
  );
  expect(status, stderr).toBe(0);
  return {
    stderr,
    values: Float64Array.from(
      parseCsv(stdout).flatMap((row) => [row.amplitude_re_m, row.amplitude_im_m]),
    ),
  };
}

const exact = (order: number, factor) =>
  complexArray(7, (at) =>
    times(factor, outgoingField(zonalModes(k, order), k, Infinity, Math.cos((at * Math.PI) / 6))),
  );

beforeAll(() =>
  cliOutput(
    `factor shape:sphere,radius=1 --medium air --frequency ${frequency} -o ball.echolu`,
    folder,
  ),
);

it.each(Object.keys(writers))('radiates a mode from %s as its series does', async (name) => {
  writeFileSync(join(folder, name), writers[name](quadrupole()));
  writeFileSync(join(folder, 'model.bdf'), bulkData(quadrupole()));
  const { values, stderr } = await farField(
    `--velocities ${name}${/csv|vtu/.test(name) ? ' --velocity-convention engineering' : ''}`,
  );
  expect(relativeDifference(values, exact(2, { re: 0.6, im: -0.8 }))).toBeLessThan(0.01);
  expect(stderr).toMatch(/400 points.*e\^\(\+jωt\), and converted/s);
  expect(stderr).not.toContain('WARNING');
});

it('refuses the field of another body, another frequency, and a file that is cut short', async () => {
  const refusal = (text: string) => {
    writeFileSync(join(folder, 'bad.unv'), text);
    return runCli('solve ball.echolu --velocities bad.unv --azimuth 0', folder);
  };
  expectRefusal(await refusal(writers['shape.unv'](quadrupole(1000))), /--velocity-unit mm/);
  expectRefusal(await refusal(writers['shape.unv'](quadrupole(1.6))), /bad\.unv/);
  expectRefusal(await refusal(writers['shape.unv']({ ...quadrupole(), frequency: 200 })), /200 Hz/);
  expectRefusal(await refusal(writers['shape.unv'](quadrupole()).slice(0, -500)), /cut short/);
});

it.skipIf(!existsSync('/usr/bin/ccx'))(
  "takes a shaken steel shell from CalculiX, which radiates as Newton's law says",
  async () => {
    const { vertices, triangles } = icosphere(1, 3);
    const rows = (values: ArrayLike<number>, text: (part: number) => string) =>
      Array.from({ length: values.length / 3 }, (_, at) =>
        [at + 1, ...[0, 1, 2].map((part) => text(values[3 * at + part]))].join(),
      );
    // Far below its first resonance, a uniform load of 10 m/s² moves the shell as a rigid piece.
    const deck = [
      ...[
        '*NODE,NSET=ALL',
        ...rows(vertices, (part) => part.toFixed(8)),
        '*ELEMENT,TYPE=S3,ELSET=SHELL',
        ...rows(triangles, (node) => String(node + 1)),
      ],
      ...[
        '*MATERIAL,NAME=STEEL',
        '*ELASTIC',
        '2.1e11,0.3',
        '*DENSITY',
        '7800',
        '*SHELL SECTION,ELSET=SHELL,MATERIAL=STEEL',
        '0.01',
      ],
      ...[
        '*STEP',
        '*FREQUENCY,STORAGE=YES',
        '10',
        '*END STEP',
        '*STEP',
        '*STEADY STATE DYNAMICS',
        `${frequency},${frequency + 10},2,1`,
      ],
      ...['*DLOAD', 'SHELL,GRAV,10,1,0,0', '*NODE FILE,OUTPUT=2D', 'U', '*END STEP', ''],
    ];
    writeFileSync(join(folder, 'shell.inp'), deck.join('\n'));
    execFileSync('ccx', ['shell'], { cwd: folder });
    const { values } = await farField('--velocities shell.frd');
    // v = a / (−iω).
    expect(
      relativeDifference(
        values,
        exact(1, { re: 0, im: (10 * characteristic) / (2 * Math.PI * frequency) }),
      ),
    ).toBeLessThan(0.01);
  },
);

it('warns of mode shapes', async () => {
  const response = [1, 5, 2, 11].map((each) => whole(each)).join('');
  const text = writers['shape.unv'](quadrupole()).replace(response, response.replace('5', '2'));
  writeFileSync(join(folder, 'mode.unv'), text);
  expect((await farField('--velocities mode.unv')).stderr).toMatch(
    /WARNING.*mode.unv holds mode shapes/,
  );
});

it('moves a piston with a phase', async () => {
  const { values } = await farField(
    `--piston ${1 / characteristic}@90,0,0 --convention engineering`,
  );
  const conjugates = values.map((part, at) => (at % 2 ? -part : part));
  expect(relativeDifference(conjugates, exact(1, { re: 0, im: -1 }))).toBeLessThan(0.01);
});
