import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  complexAt,
  modulus,
  plus,
  polar,
  quotient,
  scaled,
  times,
} from '../../../common/complex.js';
import { coordinateValues, quantityOf } from '../../../main/contract/dataset.js';
import { run } from '../../../main/frontends/api/index.js';
import { stacked } from '../../../main/observables/result.js';
import { openStudy, readDocument } from '../../../main/study/document.js';
import { runStudy } from '../../../main/study/run.js';
import { testEngine } from '../../support/engine.js';
import { isLong } from '../../support/long.js';
import {
  baffledPistonImpedance,
  coil,
  DENSITY,
  discs,
  driven,
  imaginary,
  levelOf,
  offBy,
  real,
  solved,
  SPEED,
  suspension,
  WOOFER,
} from '../../support/lumped-drivers.js';
import { gmshFile } from '../../support/mesh-writers.js';
import { polyline, revolvedMesh } from '../../support/revolved-mesh.js';
import { cliOutput, parseCsv } from '../../support/run-cli.js';
import { sharedScratchFolder } from '../../support/scratch-folder.js';
import { hasShared, sharedDirectory } from '../../support/shared.js';

const { engine } = testEngine();
const folder = sharedScratchFolder();
const RADIUS = 0.065;
const AREA = Math.PI * RADIUS ** 2;
const X = [1, 0, 0];

function saved(name: string, mesh) {
  writeFileSync(join(folder, name), gmshFile(mesh));
  return join(folder, name);
}
const valuesOf = (dataset, name: string) => quantityOf(dataset, name).values;
const impedanceAt = (dataset, row: number) => ({
  re: valuesOf(dataset, 'impedance_re')[row],
  im: valuesOf(dataset, 'impedance_im')[row],
});
const omegasOf = (dataset) =>
  [...coordinateValues(dataset, 'frequency')].map((f) => 2 * Math.PI * f);

/** From what a project holds already. Any solve fails it. */
async function withoutSolving(study: object) {
  const opened = await openStudy(await readDocument(study), engine);
  const solver = () => Promise.reject(new Error('It had to solve.'));
  return (await runStudy(opened.study, { ...opened, engine, solver })).results.map(stacked);
}

describe('a driver in an endless baffle, with a sealed back', () => {
  const BOX = 0.012;
  const woofer = { name: 'woofer', regions: ['cone'], axis: X, ...WOOFER, backVolume: BOX };
  const study = (driver: object) => ({
    frequencies: '20:3000:60log',
    body: { source: saved('disc.msh', discs(['cone', RADIUS])) },
    settings: { medium: 'air', baffle: 'x=0' },
    convention: 'engineering',
    project: join(folder, 'baffle.echolu'),
    drivers: [driver],
    outputs: [
      { excitation: { kind: 'drivers' }, result: { kind: 'drivers' }, file: join(folder, 'z.zma') },
      { result: { kind: 'power' } },
      { result: { kind: 'levels', receivers: { azimuths: [0], elevations: [0] } } },
    ],
  });
  const exactly = (omega: number, figures = WOOFER, volts = real(2.83), box = BOX) => {
    const radiation = baffledPistonImpedance(omega / SPEED, RADIUS);
    const spring = imaginary((-DENSITY * (SPEED * AREA) ** 2) / (omega * box));
    const state = driven(figures, omega, plus(radiation, spring), volts);
    const pressure = times(state.velocity, imaginary((omega * DENSITY * AREA) / (2 * Math.PI)));
    return { ...state, pressure, power: radiation.re * modulus(state.velocity) ** 2 };
  };
  let [figures, power, levels] = [undefined, undefined, undefined];
  beforeAll(async () => {
    [figures, power, levels] = await run(study({ ...woofer, xmax: '4 mm', power: 50 }));
  });

  it('has the level and the impedance of Rayleigh’s piston, within their stated errors', () => {
    expect(figures.warnings).toEqual([]);
    expect(figures.check.errorEstimate).toBeLessThan(0.01);
    omegasOf(figures).forEach((omega, row) => {
      const { pressure, impedance, velocity } = exactly(omega);
      expect(Math.abs(valuesOf(figures, 'level_at_1m')[row] - levelOf(pressure))).toBeLessThan(0.1);
      expect(offBy(impedanceAt(figures, row), impedance)).toBeLessThan(0.01);
      const [heard] = levels.quantities;
      const peak = scaled(pressure, Math.SQRT2);
      // The mesh's twelve parabolas have 0.05 % less area than their circle.
      const stated = 1e-3 + (2 * heard.errors[row]) / modulus(peak);
      expect(offBy(complexAt(heard.values, row), peak)).toBeLessThan(Math.min(stated, 0.01));
      const excursion = (1000 * Math.SQRT2 * modulus(velocity)) / omega;
      expect(Math.abs(valuesOf(figures, 'excursion')[row] / excursion - 1)).toBeLessThan(0.01);
      const gain = Math.min(4 / excursion, Math.sqrt(50 * WOOFER.re) / 2.83);
      const greatest = levelOf(scaled(pressure, gain));
      expect(Math.abs(valuesOf(figures, 'greatest_level')[row] - greatest)).toBeLessThan(0.1);
    });
  });

  it('has its group delay', () => {
    const delays = omegasOf(figures).map((omega) => {
      const { re, im } = quotient(exactly(omega + 0.01).pressure, exactly(omega - 0.01).pressure);
      return (-1000 * Math.atan2(im, re)) / 0.02;
    });
    delays.forEach((delay, row) =>
      expect(Math.abs(valuesOf(figures, 'group_delay')[row] - delay)).toBeLessThan(
        0.002 + 0.01 * delay,
      ),
    );
  });

  it('radiates the electrical power that it does not lose', () => {
    const [taken, lost] = ['electrical_power', 'lost_power'].map((name) =>
      quantityOf(figures, name),
    );
    const [radiated] = power.quantities;
    omegasOf(figures).forEach((omega, row) => {
      expect(Math.abs(radiated.values[row] / exactly(omega).power - 1)).toBeLessThan(0.01);
      const left = taken.values[row] - lost.values[row];
      const stated = Math.hypot(taken.errors[row], lost.errors[row], radiated.errors[row]);
      expect(Math.abs(left - radiated.values[row])).toBeLessThan(2 * stated);
      expect(Math.abs(left / exactly(omega).power - 1)).toBeLessThan(0.02);
    });
  });

  it('writes ZMA with the phase of engineers, in either convention', async () => {
    await run({ ...study(woofer), convention: 'physics' });
    const rows = readFileSync(join(folder, 'z.zma'), 'utf8').match(/^\d.*/gm);
    expect(rows).toHaveLength(60);
    for (const [frequency, size, phase] of rows.map((row) => row.split('\t').map(Number)))
      expect(
        offBy(polar(size, (phase * Math.PI) / 180), exactly(2 * Math.PI * frequency).impedance),
      ).toBeLessThan(0.01);
  });

  it('takes another motor, box, voltage and filter with no solve', async () => {
    const other = { re: 3.2, le: 1e-3, bl: 11, mmd: 0.03, cms: 3e-4, rms: 2.5 };
    const filters = [
      { kind: 'highPass', shape: 'butterworth', order: 1, frequency: 150 },
      { kind: 'delay', delay: '0.4 ms' },
      { kind: 'polarity' },
    ];
    const [own, , heard] = await withoutSolving(
      study({ ...woofer, ...other, name: 'other', backVolume: 0.002, volts: 5, filters }),
    );
    omegasOf(own).forEach((omega, row) => {
      const passed = quotient(imaginary(omega), { re: 2 * Math.PI * 150, im: omega });
      const volts = times(passed, polar(-5 * Math.SQRT2, -omega * 4e-4));
      const { pressure, impedance } = exactly(omega, other, volts, 0.002);
      expect(offBy(complexAt(heard.quantities[0].values, row), pressure)).toBeLessThan(0.01);
      expect(offBy(impedanceAt(own, row), impedance)).toBeLessThan(0.01);
    });
  });

  it('takes a data sheet, and a lossy inductance', async () => {
    const mms = WOOFER.mmd + 2 * (8 / 3) * DENSITY * RADIUS ** 3;
    const resonance = 1 / Math.sqrt(mms * WOOFER.cms);
    const sheet = {
      Fs: `${resonance / (2 * Math.PI)} Hz`,
      Qms: (resonance * mms) / WOOFER.rms,
      Qes: (resonance * mms * WOOFER.re) / WOOFER.bl ** 2,
      Vas: `${1000 * WOOFER.cms * DENSITY * (SPEED * AREA) ** 2} L`,
      Sd: `${1e4 * AREA} cm²`,
      Re: '5,6 Ω',
      Le: '0.4 mH',
      L2: '0.6 mH',
      R2: 2.5,
    };
    for (const given of [sheet, { ...sheet, Vas: undefined, Mms: `${1000 * mms} g` }]) {
      const [own] = await withoutSolving(
        study({ name: 'sheet', regions: 'cone', axis: '+x', backVolume: '12 l', ...given }),
      );
      expect(own.warnings).toEqual([]);
      omegasOf(own).forEach((omega, row) => {
        const eddy = quotient(real(1), { re: 1 / 2.5, im: -1 / (omega * 6e-4) });
        expect(offBy(impedanceAt(own, row), plus(exactly(omega).impedance, eddy))).toBeLessThan(
          0.01,
        );
      });
    }
  });

  it('gives the same through the command line, at points, on a slice and on its surface', async () => {
    const path = join(folder, 'woofer.toml');
    const lines = Object.entries(woofer).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
    writeFileSync(path, ['[[drivers]]', ...lines].join('\n'));
    const project = join(folder, 'one.echolu');
    await cliOutput(
      `factor ${folder}/disc.msh --medium air --baffle x=0 --frequency 800 -o ${project}`,
    );
    const [omega, k] = [2 * Math.PI * 800, (2 * Math.PI * 800) / SPEED];
    const { impedance, velocity } = exactly(omega);
    const [row] = parseCsv(await cliOutput(`solve ${project} --drivers ${path}`));
    expect(Math.abs(row.impedance_ohm / modulus(impedance) - 1)).toBeLessThan(0.01);

    const onAxis = (x: number) =>
      times(
        scaled(velocity, Math.SQRT2 * DENSITY * SPEED),
        plus(polar(1, -k * x), polar(-1, -k * Math.hypot(x, RADIUS))),
      );
    const slice = {
      centre: [0.2, 0, 0],
      edges: [
        [0.2, 0, 0],
        [0, 0.2, 0],
      ],
      counts: [3, 3],
    };
    const results = [
      { kind: 'points', points: [0.1, 0, 0] },
      { kind: 'contributions', points: [0.1, 0, 0] },
      { kind: 'slice', slice },
      { kind: 'surface' },
    ];
    const outputs = results.map((result) => ({ result }));
    const [point, share, plane, surface] = await run({
      project,
      convention: 'engineering',
      drivers: [woofer],
      outputs,
    });
    expect(offBy(complexAt(valuesOf(point, 'total'), 0), onAxis(0.1))).toBeLessThan(0.01);
    expect(offBy(complexAt(valuesOf(share, 'contribution'), 0), onAxis(0.1))).toBeLessThan(0.01);
    expect(offBy(complexAt(valuesOf(plane, 'total'), 4), onAxis(0.2))).toBeLessThan(0.01);
    const force = [...coordinateValues(surface, 'area')]
      .map((area, node) => scaled(complexAt(valuesOf(surface, 'total'), node), area))
      .reduce(plus);
    const exact = times(baffledPistonImpedance(k, RADIUS), scaled(velocity, Math.SQRT2));
    expect(offBy(force, exact)).toBeLessThan(0.01);
  });

  it.runIf(isLong)('has means over bands', async () => {
    const { outputs, ...rest } = study(woofer);
    const [banded] = await run({
      ...rest,
      project: undefined,
      frequencies: [63, 125],
      bands: 1,
      outputs: outputs.slice(2),
    });
    for (const [row, low] of coordinateValues(banded, 'band_low').entries()) {
      const high = coordinateValues(banded, 'band_high')[row];
      const squares = Array.from(
        { length: 400 },
        (_, at) =>
          modulus(exactly(2 * Math.PI * (low + ((at + 0.5) * (high - low)) / 400)).pressure) ** 2 /
          400,
      );
      const mean = levelOf(real(Math.sqrt(squares.reduce((a, b) => a + b))));
      expect(Math.abs(valuesOf(banded, 'level_at_1m')[row] - mean)).toBeLessThan(0.1);
    }
  });
});

describe('two drivers at the ends of one closed pipe', () => {
  const LENGTH = 0.5;
  const SECOND = { re: 3.1, le: 2e-4, bl: 4, mmd: 0.016, cms: 7e-4, rms: 0.9 };
  const pipe = (from: number, to: number) =>
    polyline(
      [
        [from, 0],
        [from, RADIUS],
        [to, RADIUS],
        [to, 0],
      ],
      { 0: 'left', 2: 'right' },
    );
  const study = (left: object, right: object) => ({
    frequencies: [25, 90, 300],
    body: { source: saved('pipe.msh', revolvedMesh(pipe(0, LENGTH), { size: 0.1 })) },
    settings: { medium: 'air', interior: true },
    convention: 'engineering',
    project: join(folder, 'pipe.echolu'),
    drivers: [
      { name: 'a', regions: ['left'], axis: X, ...WOOFER, ...left },
      { name: 'b', regions: ['right'], axis: [-1, 0, 0], ...SECOND, ...right },
    ],
    outputs: [{ result: { kind: 'drivers' } }],
  });
  /** The unknowns are both velocities and both currents. `circuit` gives the two electrical equations. */
  const exactly = (omega: number, circuit: (a, b) => [row: object[], volts: number][]) => {
    const [phase, zero] = [(omega * LENGTH) / SPEED, real(0)];
    const [own, mutual] = [Math.cos(phase), 1].map((top) =>
      imaginary((-DENSITY * SPEED * AREA * top) / Math.sin(phase)),
    );
    const electrical = circuit(
      [real(WOOFER.bl), zero, coil(WOOFER, omega), zero],
      [zero, real(SECOND.bl), zero, coil(SECOND, omega)],
    );
    return solved(
      [
        [plus(suspension(WOOFER, omega), own), mutual, real(-WOOFER.bl), zero],
        [mutual, plus(suspension(SECOND, omega), own), zero, real(-SECOND.bl)],
        ...electrical.map(([row]) => row),
      ],
      [zero, zero, ...electrical.map(([, volts]) => real(volts))],
    );
  };
  const row = (...entries: number[]) => entries.map(real);
  beforeAll(() => run(study({}, {})));

  it.each([
    [
      'shorted',
      { terminals: 'shorted' },
      (a, b) => [
        [a, 2.83],
        [b, 0],
      ],
    ],
    [
      'at no voltage',
      { volts: 0 },
      (a, b) => [
        [a, 2.83],
        [b, 0],
      ],
    ],
    [
      'left open',
      { terminals: 'open' },
      (a) => [
        [a, 2.83],
        [row(0, 0, 0, 1), 0],
      ],
    ],
    [
      'in parallel',
      { parallel: 'a' },
      (a, b) => [
        [a, 2.83],
        [b, 2.83],
      ],
    ],
    [
      'in series',
      { series: 'a' },
      (a, b) => [
        [a.map((entry, at) => plus(entry, b[at])), 2.83],
        [row(0, 0, 1, -1), 0],
      ],
    ],
  ])('with one of them %s', async (name, right, circuit) => {
    const [own] = await withoutSolving(study({}, right));
    omegasOf(own).forEach((omega, at) => {
      const [first, second, current, other] = exactly(omega, circuit);
      const across = plus(times(coil(WOOFER, omega), current), scaled(first, WOOFER.bl));
      expect(offBy(impedanceAt(own, 2 * at), quotient(across, current))).toBeLessThan(0.01);
      [first, second].forEach((velocity, driver) => {
        const excursion = (1000 * Math.SQRT2 * modulus(velocity)) / omega;
        expect(Math.abs(valuesOf(own, 'excursion')[2 * at + driver] / excursion - 1)).toBeLessThan(
          0.01,
        );
      });
      if (!name.startsWith('in ')) return;
      const load = 2.83 / modulus(name === 'in series' ? current : plus(current, other));
      expect(Math.abs(valuesOf(own, 'amplifier_load')[2 * at] / load - 1)).toBeLessThan(0.01);
    });
  });

  it.each([-1, 1])('are a driver and its image, drawn on the side %i of a mirror', async (side) => {
    const [end, middle] = [(side * LENGTH) / 2, (side * LENGTH) / 4];
    const profile = [
      ...polyline(
        [
          [end, 0],
          [end, RADIUS],
          [middle, RADIUS],
          [0, RADIUS],
        ],
        { 0: 'cone' },
      ),
      ...polyline(
        [
          [middle, 0],
          [middle, RADIUS],
        ],
        { 0: 'face' },
      ),
    ];
    const [own, heard] = await run({
      frequencies: [120],
      body: { source: saved('half.msh', revolvedMesh(profile, { size: 0.1 })), mirror: ['x'] },
      settings: { medium: 'air', interior: true, regionBoundaries: ['face=open'] },
      convention: 'engineering',
      drivers: [{ name: 'a', regions: ['cone'], axis: [-side, 0, 0], ...WOOFER }],
      outputs: [{ result: { kind: 'drivers' } }, { result: { kind: 'points', points: [0, 0, 0] } }],
    });
    const omega = 2 * Math.PI * 120;
    const phase = (omega * LENGTH) / 2 / SPEED;
    const load = imaginary((-DENSITY * SPEED * AREA) / Math.tan(phase));
    const { impedance, velocity } = driven(WOOFER, omega, load, real(2.83 * Math.SQRT2));
    expect(offBy(impedanceAt(own, 0), impedance)).toBeLessThan(0.01);
    const pressure = times(velocity, imaginary((-DENSITY * SPEED) / Math.sin(phase)));
    expect(offBy(complexAt(valuesOf(heard, 'total'), 0), pressure)).toBeLessThan(0.01);
    const speed = (modulus(velocity) * Math.sin(phase / 2)) / Math.sin(phase);
    expect(Math.abs(valuesOf(own, 'port_speed')[0] / speed - 1)).toBeLessThan(0.01);
  });
});

describe('a driver that shares its box', () => {
  const [BOX, SMALL, APART] = [0.015, 0.025, 0.4];
  const small = Math.PI * SMALL ** 2;
  const RADIATOR = { mmd: 6e-4, cms: 0.05, rms: 0.01 };
  const study = (other: object) => ({
    frequencies: [25, 50, 110],
    body: { source: saved('two.msh', discs(['cone', RADIUS], ['mouth', SMALL, APART])) },
    settings: { medium: 'air', baffle: 'x=0' },
    convention: 'engineering',
    project: join(folder, 'two.echolu'),
    drivers: [
      { name: 'woofer', regions: ['cone'], ...WOOFER, backVolume: BOX },
      { name: 'other', regions: ['mouth'], sharesBack: 'woofer', ...other },
    ],
    outputs: [{ result: { kind: 'drivers' } }, { result: { kind: 'power' } }],
  });
  beforeAll(() => run(study({ portLength: 0.1 })));

  it.each([
    ['a passive radiator', { passive: true, ...RADIATOR }, (omega) => suspension(RADIATOR, omega)],
    [
      'a port',
      { portLength: '15 cm' },
      (omega) => {
        // Kirchhoff's wide tube has the density ρ (1 + (1 − j) δ/a).
        const share = Math.sqrt((2 * 1.51e-5) / omega) / SMALL;
        const length = { re: 0.15 * (1 + share) + 0.6133 * SMALL, im: -0.15 * share };
        return times(length, imaginary(omega * DENSITY * small));
      },
    ],
  ])('with %s', async (_, other, mechanical) => {
    const [own, power] = await withoutSolving(study(other));
    const rows = valuesOf(own, 'impedance').length / 3;
    omegasOf(own).forEach((omega, at) => {
      const k = omega / SPEED;
      const spring = (a: number, b: number) =>
        imaginary((-DENSITY * SPEED ** 2 * a * b) / (omega * BOX));
      const monopole = imaginary((omega * DENSITY) / (2 * Math.PI));
      const mutual = plus(
        spring(AREA, small),
        times(monopole, polar((AREA * small) / APART, -k * APART)),
      );
      const ofOther = [
        mechanical(omega),
        spring(small, small),
        baffledPistonImpedance(k, SMALL),
      ].reduce(plus);
      const follows = scaled(quotient(mutual, ofOther), -1);
      const load = [
        spring(AREA, AREA),
        baffledPistonImpedance(k, RADIUS),
        times(mutual, follows),
      ].reduce(plus);
      const { impedance, velocity } = driven(WOOFER, omega, load, real(2.83));
      expect(offBy(impedanceAt(own, rows * at), impedance)).toBeLessThan(0.01);
      const [cone, mouth] = [scaled(velocity, AREA), scaled(times(velocity, follows), small)];
      const level = levelOf(times(monopole, plus(cone, mouth)));
      expect(Math.abs(valuesOf(own, 'level_at_1m')[rows * at] - level)).toBeLessThan(0.1);
      const together =
        (cone.re * mouth.re + cone.im * mouth.im) * (Math.sin(k * APART) / (k * APART));
      const radiated =
        ((DENSITY * omega * k) / (2 * Math.PI)) *
        (modulus(cone) ** 2 + modulus(mouth) ** 2 + 2 * together);
      expect(Math.abs(power.quantities[0].values[at] / radiated - 1)).toBeLessThan(0.02);
    });
  });
});

it.runIf(isLong && hasShared)(
  'follows finite and boundary elements on a real vented subwoofer',
  async () => {
    const source = join(sharedDirectory, 'products/vented-sub');
    const expected = parseCsv(readFileSync(`${source}/expected.csv`, 'utf8'));
    const motor = { re: 4.5, le: 0.0051, bl: 40, mmd: 0.362, cms: 0.000059, rms: 9.01 };
    const [own, heard, power] = await run({
      frequencies: expected.map((row) => row.frequency_hz),
      body: {
        source: `${source}/inside.msh`,
        others: [`${source}/outside.msh`],
        unit: 'mm',
        mirror: ['x', 'y'],
      },
      settings: { medium: 'air', regionBoundaries: ['inside.INTERFACE=open'] },
      convention: 'engineering',
      drivers: [{ name: 'woofer', regions: { CONE: 1, SURROUND: 0.7 }, axis: [0, 0, 1], ...motor }],
      outputs: [{ kind: 'drivers' }, { kind: 'points', points: [0, 0, 10] }, { kind: 'power' }].map(
        (result) => ({ result }),
      ),
    });
    const [taken, lost] = ['electrical_power', 'lost_power'].map((name) => quantityOf(own, name));
    const [radiated] = power.quantities;
    expected.forEach((row, at) => {
      expect(Math.abs(valuesOf(heard, 'level')[at] - row.level_db)).toBeLessThan(0.7);
      const impedance = { re: row.impedance_re_ohm, im: row.impedance_im_ohm };
      if (modulus(impedance) < 30)
        expect(offBy(impedanceAt(own, at), impedance)).toBeLessThan(0.05);
      // The mirror makes two drivers.
      const left = 2 * (taken.values[at] - lost.values[at]);
      const stated = Math.hypot(2 * taken.errors[at], 2 * lost.errors[at], radiated.errors[at]);
      expect(Math.abs(left - radiated.values[at])).toBeLessThan(2 * stated);
      expect(Math.abs(left / radiated.values[at] - 1)).toBeLessThan(0.05);
    });
  },
);
