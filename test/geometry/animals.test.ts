import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { loadBody } from '../../geometry/load-body.js';
import type { Body } from '../../geometry/mesh.js';
import { withRegions } from '../../main/contract/region-groups.js';
import { start } from '../main/frontends/app/start-session.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';

const SEA = { soundSpeed: 1500, density: 1000 };
const TURNS = Array.from({ length: 13 }, (_, at) => (Math.PI * at) / 12);
const along = (half: number, middle = 0) => TURNS.map((turn) => middle + half * Math.cos(turn));
const across = (half: number, middle = 0) =>
  TURNS.map((turn, at) => middle + (at % 12 ? half * Math.sin(turn) : 0));
const ellipsoid = (a: number, b: number, c: number) => (4 / 3) * Math.PI * a * b * c;

function load(content: object | string, outline?: string): Promise<Body> {
  const text = typeof content === 'string' ? content : stringify(content);
  return loadBody('a', { outline, contents: [Buffer.from(text)] });
}

/** An ellipsoid of these half axes, as an outline of the data store. */
function stored(name: string, [a, b, c]: number[], [x, y, z]: number[], rest: object = {}) {
  const [height, width] = [across(2 * c), across(2 * b)];
  return {
    anatomical_feature: name,
    x: along(a, x),
    y: across(0, y),
    z: across(0, z),
    height,
    width,
    ...rest,
  };
}

const FLESH = { boundary: 'fluid-filled', mass_density: [1070], sound_speed_compressional: [1570] };
const BODY = stored('body', [0.1, 0.01, 0.02], [0, 0, 0], FLESH);
const KRM = {
  ...{ x_b: along(-0.1, 0.1), w_b: across(0.02), z_bU: across(0.02), z_bL: across(-0.02) },
  ...{ x_sb: along(-0.03, 0.1), w_sb: across(0.008), z_sbU: across(0.004), z_sbL: across(-0.004) },
  ...{ body_rho: 1070, body_c: 1570, swimbladder_rho: 1.24, swimbladder_c: 345 },
};
const KRILL = { x: along(0.01), y: across(0), z: across(0), a: across(0.002), g: 1.04, h: 1.03 };

describe('the materials of a file', () => {
  it('give plankton the echo of a weak scatterer, in a saved study too', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.toml'), stringify({ shape: [{ ...KRILL, g: 1 }] }));
    await cliOutput('factor a.toml --frequency 1000 --dry-run --save-study b.toml', folder);
    const outputs =
      '[[outputs]]\nexcitation.kind = "monostatic"\nresult = { kind = "farField", receivers = { azimuths = "0", elevations = "90" } }\n';
    writeFileSync(join(folder, 'b.toml'), outputs, { flag: 'a' });
    const [row] = parseCsv(await cliOutput('run b.toml --threads 1', folder));
    // Rayleigh: k²V/4π times the contrast of compressibility, in the nominal water of 1500 m/s.
    const exact =
      ((2 * Math.PI * 1000) / 1500) ** 2 *
      (ellipsoid(0.01, 0.002, 0.002) / (4 * Math.PI)) *
      (1 / 1.03 ** 2 - 1);
    expect(row.amplitude_re_m / exact).toBeCloseTo(1, 1.7);
  });

  it("give way to the user's, for a region or for the whole body", async () => {
    const body = await load(KRM);
    const flesh = { region: 'body', boundary: { fluid: { density: 1070, soundSpeed: 1570 } } };
    const soft = { region: 'swimbladder', boundary: 'soft' } as const;
    expect(withRegions(body, { medium: SEA })).toMatchObject({
      regionBoundaries: [flesh, { boundary: { fluid: { density: 1.24, soundSpeed: 345 } } }],
    });
    expect(withRegions(body, { medium: SEA, regionBoundaries: [soft] }).regionBoundaries).toEqual([
      flesh,
      soft,
    ]);
    expect(withRegions(body, { medium: SEA, boundary: 'rigid' })).toEqual({
      medium: SEA,
      boundary: 'rigid',
    });
  });

  it('count a contrast from the body around it, and ask for what they lack', async () => {
    const oil = stored('inclusion', [0.01, 0.003, 0.003], [0.03, 0, 0], {
      mass_density_ratio: [0.9],
      sound_speed_ratio: [2],
    });
    const bone = stored('bone', [0.01, 0.003, 0.003], [-0.03, 0, 0], { boundary: 'elastic' });
    const body = await load({ shapes: [BODY, oil, bone] });
    expect(() => withRegions(body, { medium: SEA })).toThrow(/"bone".*"elastic"/);
    const { regionBoundaries } = withRegions(body, {
      medium: SEA,
      regionBoundaries: [{ region: 'bone', boundary: 'rigid' }],
    });
    expect(regionBoundaries[1].boundary).toEqual({ fluid: { density: 963, soundSpeed: 3140 } });
  });

  it('are averaged over the volume', async () => {
    const { report } = await load({ ...KRILL, g: KRILL.x.map((x) => 1 + (x / 0.01) ** 2) });
    // The mean of x² over a ball of radius 1 is 1/5.
    expect(report.materials[0].material).toMatchObject({ density: expect.closeTo(1.2, 2) });
    expect(report.repairs[0].kind).toBe('averaged-material');
  });

  it("reach the app, and follow its medium until they are the user's", async () => {
    const { session, folder, ask, grant } = start();
    writeFileSync(join(folder, 'a.toml'), stringify(KRILL));
    await ask('openFile', grant('a.toml', 'read'));
    const change = (settings: object) =>
      ask('setPage', { settings: { ...session.state.settings, ...settings } });
    await change({ medium: SEA });
    expect(session.state.settings.regionBoundaries).toEqual([
      { region: 'body', boundary: { fluid: { density: 1040, soundSpeed: 1545 } } },
    ]);
    const regionBoundaries = [{ region: 'body', boundary: 'soft' }];
    await change({ regionBoundaries });
    await change({ medium: { ...SEA, density: 1030 } });
    expect(session.state.settings.regionBoundaries).toEqual(regionBoundaries);
  });
});

describe('a shape of echoSMs', () => {
  it.each([stringify, JSON.stringify])(
    'has its back toward +z, and may lie off the axis',
    async (write) => {
      const shapes = [stored('body', [0.1, 0.01, 0.02], [-0.1, 0.5, 1])];
      const { report } = await load(
        write({
          specimens: [
            { specimen_id: 'A', shapes: [BODY] },
            { specimen_id: 'B', shapes },
          ],
        }),
        'b',
      );
      expect(report.volume / ellipsoid(0.1, 0.01, 0.02)).toBeCloseTo(1, 2);
      expect(report.bounds.min).toEqual(
        [-0.2, -0.51, -1.02].map((value) => expect.closeTo(value, 5)),
      );
    },
  );

  it('may be a surface', async () => {
    const corners = { x: [0, 2, 0, 0], y: [0, 0, 3, 0], z: [0, 0, 0, 4] };
    const shape = {
      ...corners,
      boundary: 'pressure-release',
      facets_0: [0, 0, 0, 1],
      facets_1: [2, 1, 3, 2],
      facets_2: [1, 3, 2, 3],
    };
    const { report } = await load({ shape_type: 'surface', shapes: [shape] });
    expect(report).toMatchObject({
      volume: 4,
      bounds: { min: [0, -3, -4] },
      materials: [{ material: 'soft' }],
    });
    await expect(load({ shape_type: 'voxels', shapes: [{}] })).rejects.toThrow(
      /data store.*"voxels"/,
    );
  });

  it('has its discs square to a bent centre line', async () => {
    // By Pappus, bending a spheroid along its axis keeps its volume. This one turns by 115°.
    const [x, z] = [Math.sin, Math.cos].map((part) => along(1).map((angle) => 0.01 * part(angle)));
    const { report } = await load({ ...KRILL, x, z });
    expect(report.problems).toEqual([]);
    expect(report.volume / ellipsoid(0.01, 0.002, 0.002)).toBeCloseTo(1, 1.7);
  });
});

describe('an inner outline', () => {
  it.each([
    ['the back', [0.03, 0.003, 0.005], [0, 0, -0.017]],
    ['a flank', [0.03, 0.004, 0.004], [0, 0.007, 0]],
    ['the tail', [0.06, 0.002, 0.002], [-0.045, 0, 0]],
  ])('is trimmed where it reaches through %s', async (_, axes, centre) => {
    const { report } = await load({ shapes: [BODY, stored('swimbladder', axes, centre)] });
    expect(report.problems).toEqual([]);
    expect(report.nesting[1]).toMatchObject({ regions: ['swimbladder'], inside: 0 });
    const lost = 100 * (1 - report.nesting[1].volume / ellipsoid(axes[0], axes[1], axes[2]));
    const noted = Number(/Trimmed (\S+) %/.exec(report.repairs[0].message)[1]);
    expect(Math.abs(noted - lost)).toBeLessThan(1);
  });

  it('is refused if most of it is outside, or if it crosses another', async () => {
    const part = (z: number) => stored('bone', [0.03, 0.003, 0.005], [0, 0, z]);
    await expect(load({ shapes: [BODY, part(0.022)] })).rejects.toThrow(/too far to be trimmed/);
    await expect(load({ shapes: [BODY, part(0), part(0.003)] })).rejects.toThrow(
      /"bone" and "bone2" cross/,
    );
  });
});

describe('a table of outlines', () => {
  const rows = TURNS.map((_, at) => [KRM.z_bL[at], KRM.z_bU[at], KRM.w_b[at], KRM.x_b[at]].join());
  const table = (line = '# a remark, with a comma') =>
    ['z_bL,z_bU,w_b,x_b', ...rows.toSpliced(1, 0, line)].join('\n');

  it('has its columns in any order', async () => {
    expect((await load(table())).report.volume / ellipsoid(0.1, 0.01, 0.02)).toBeCloseTo(1, 2);
  });

  it.each(['#REF!', '#N/A', '#DIV/0!', '#NAME?', '#BEZUG!', '#####', 'Err:502', ''])(
    'is refused for a cell %j',
    async (cell) => {
      await expect(load(table(`${cell},0.001,0.001,0.001`))).rejects.toThrow(/line 3: .*z_bL/);
    },
  );
});
