import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readVelocities } from '../../../../main/files/velocities/read-velocities.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { dataset, real, whole } from './velocity-writers.js';

const read = (content: string | Buffer, unit?: 'mm') =>
  readVelocities({ file: 'v', unit }, Buffer.from(content), undefined, 'engineering');
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 5));
const wholes = (...values: number[]) => values.map((value) => whole(value)).join('');
const reals = (...values: number[]) => values.map((value) => real(value)).join('');
const NONE = Array(5).fill('NONE');
const RATE = 2 * Math.PI * 100;

const node = (placing = 0, moving = 0) =>
  dataset(15, [wholes(1, placing, moving, 1) + reals(1, 2, 3)]);
const millimetres = dataset(164, [`${whole(5)}mm`, reals(1000, 1000, 1), reals(273.15)]);
const qualifiers = (weighting: number, amplitude: number) =>
  dataset(1858, ['1 0 1 0 0 0', `${weighting} 0 ${amplitude} 0 0 0 0 0 0 0 0 0`]);

function header(
  { type = 11, label = 'NONE', hertz = 'Hz', direction = 0, per = 0, kind = 12 },
  form: string,
) {
  const axis = (own: number, unit: string) =>
    `${whole(own)}    0    0    0 ${'NONE'.padEnd(20)} ${unit}`;
  return [
    ...NONE,
    `${whole(kind, 5)}${whole(0)}${whole(0, 5)}${whole(0)} NONE      ${whole(1)}${whole(direction, 4)}`,
    form,
    ...[axis(18, hertz), axis(type, label), axis(per, 'NONE'), axis(0, 'NONE')],
  ];
}

/** A value of 1 at 100 on the abscissa. */
const spectrum = (options = {}) =>
  dataset(58, [...header(options, wholes(5, 1, 1) + reals(100, 1, 0)), reals(1, 0)]);

const analysisData = (analysis: number, location = 1) =>
  dataset(2414, [
    ...[whole(1), 'name', whole(location), ...NONE, wholes(1, analysis, 3, 11, 5, 6)],
    ...[
      wholes(1, 0, 1, 0, 1, 0, 0, 1),
      wholes(0, 0),
      reals(0, 100, 0, 0, 0, 0),
      reals(0, 0, 0, 0, 0, 0),
    ],
    ...[whole(1), reals(1, 2, 3, 4, 5, 6), reals(9, 9, 9, 9, 9, 9)],
  ]);

describe('a universal file', () => {
  it.each([
    [{ label: 'mm/s' }, [1e-3, 0]],
    [{ label: 'µm/s', type: 0 }, [1e-6, 0]],
    [{ label: 'in/s rms' }, [0.0254 * Math.SQRT2, 0]],
    [{ label: '(m/s)/N', per: 13 }, [1, 0]],
    [{ label: 'g', type: 12 }, [0, 9.80665 / RATE]],
    [{ label: 'm/s²', type: 12 }, [0, 1 / RATE]],
    [{ label: 'mil pk-pk', type: 8 }, [0, -1.27e-5 * RATE]],
    [{}, [1e-3, 0]],
  ])('with nodes in mm takes the unit of %j from its label', async (options, [re, im]) => {
    const { points, values } = await read(node() + spectrum(options), 'mm');
    expect([...points]).toEqual(near([0.001, 0.002, 0.003]));
    expect(Math.hypot(values[0] - re, values[1] - im) / Math.hypot(re, im)).toBeLessThan(1e-9);
  });

  it('takes the unit of dataset 164 wherever it stands, and warns of a label that differs', async () => {
    const plain = await read(node() + spectrum() + millimetres);
    expect([plain.points[0], plain.values[0], plain.warnings]).toEqual([1e-3, 1e-3, undefined]);
    const { values, warnings } = await read(millimetres + node() + spectrum({ label: 'm/s' }));
    expect([values[0], warnings]).toEqual([1, [expect.stringContaining('164')]]);
  });

  it('takes the unit of its frequencies', async () => {
    expect([...(await read(node() + spectrum({ hertz: 'kHz' }))).frequencies]).toEqual([1e5]);
  });

  it.each([
    [1, 0, 2],
    [3, 0, Math.SQRT2],
    [3, 13, 1],
  ])('makes peak values of amplitude %s over %s', async (amplitude, per, peak) => {
    const { values } = await read(node() + qualifiers(0, amplitude) + spectrum({ per }));
    expect(values[0]).toBeCloseTo(peak, 12);
  });

  // Both systems have their x along the global y, their y along z, and the origin at 10, 0, 0.
  it.each([
    dataset(18, [wholes(7, 0, 0, 8, 1), 'S', reals(10, 0, 0, 10, 2, 0), reals(13, 1, 0)]),
    dataset(18, [
      ...[wholes(7, 0, 4, 8, 1), 'S', reals(0, 0, 0, 0, 2, 0), reals(3, 1, 0)],
      ...[wholes(4, 0, 0, 8, 1), 'T', reals(10, 0, 0, 11, 0, 0), reals(10, 0, 1)],
    ]),
    dataset(2420, ['1', 'P', wholes(7, 0, 8), 'S', '0 1 0', '0 0 1', '1 0 0', '10 0 0']),
  ])('turns local axes into global ones (%#)', async (systems) => {
    const { points, values } = await read(systems + node(7, 7) + spectrum({ direction: -2 }));
    expect([...points, ...values]).toEqual(near([13, 1, 2, 0, 0, 0, 0, -1, 0]));
  });

  it.each([
    ['the standard', 4, 20],
    ['a double abscissa', 8, 24],
    ['too few stated bytes', 8, 8],
  ])('in binary is read with %s', async (_, abscissa, stated) => {
    const data = Buffer.alloc(abscissa + 16);
    data[abscissa === 4 ? 'writeFloatBE' : 'writeDoubleBE'](100);
    data.writeDoubleBE(3, abscissa);
    data.writeDoubleBE(4, abscissa + 8);
    const lines = header({}, wholes(6, 1, 0) + reals(0, 0, 0));
    const head = [`${node()}    -1`, `    58b 2 2 11 ${stated}`, ...lines, ''].join('\r\n');
    const file = Buffer.concat([Buffer.from(head), data, Buffer.from('    -1\r\n')]);
    const { frequencies, values } = await read(file);
    expect([...frequencies, ...values]).toEqual([100, 3, -4]);
    await expect(read(file.subarray(0, -12))).rejects.toThrow('cut short');
  });

  it('reads dataset 2414, and its modes only with a warning', async () => {
    const { frequencies, values, warnings } = await read(
      node() + analysisData(2) + analysisData(5),
    );
    expect([...frequencies, ...values, warnings]).toEqual([100, 1, -2, 3, -4, 5, -6, undefined]);
    expect((await read(node() + analysisData(2))).warnings[0]).toContain('mode shapes');
  });

  it.each([
    [spectrum({ label: 'V' }), '"V", which is no known unit of velocity'],
    [spectrum({ label: 'g' }), '"g", which is no known unit of velocity'],
    [qualifiers(1, 0) + spectrum(), 'weighted'],
    [spectrum({ kind: 2 }), 'only auto spectra in dataset 58'],
    [analysisData(5, 2), 'only results on elements in dataset 2414'],
    [
      dataset(2420, ['1', 'P', wholes(7, 1, 8), 'S', '1 0 0', '0 1 0', '0 0 1', '0 0 0']) +
        spectrum({ direction: 1 }),
      'cylindrical',
    ],
  ])('names what it cannot use (%#)', async (rest, cause) => {
    await expect(read(node(0, 7) + rest)).rejects.toThrow(cause);
  });
});

describe('a table or a VTK file', () => {
  const vtu = (...names: string[]) =>
    `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="1" NumberOfCells="0"><Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">1000 0 0</DataArray></Points><PointData>${names
      .map(
        (name, at) =>
          `<DataArray type="Float64" Name="${name}" format="ascii">${3 + at}</DataArray>`,
      )
      .join('')}</PointData></Piece></UnstructuredGrid></VTKFile>`;

  it.each([
    ['x,y,z,vn_re_m_s,vn_im_m_s\n1000,0,0,3,4', 'mm', 1],
    ['x,y,z,vn_re,vn_im\n1000,0,0,3,4', 'mm', 1e-3],
    ['x_mm,y_mm,z_mm,vn_re,vn_im\n1000,0,0,3,4', undefined, 1],
    ['x,y,z,Magnitude (mm/s),Phase (rad)\n1,0,0,5,0.927295218', undefined, 1e-3],
    [vtu('velocity_re_m_s', 'velocity_im_m_s'), 'mm', 1],
    [vtu('velocity_re (cm/s)', 'velocity_im (cm/s)'), 'mm', 1e-2],
    [vtu('velocity_re', 'velocity_im'), 'mm', 1e-3],
  ])('has separate units for places and values (%#)', async (text, unit, factor) => {
    const { points, values } = await read(text, unit);
    expect([...points, ...values.map((part) => part / factor)]).toEqual(near([1, 0, 0, 3, -4]));
  });

  it.each([
    ['x,y,z,vn_re,vn_im\n1,0,0,3,', 'the value of vn_im is missing'],
    ['x,y,z,magnitude\n1,0,0,3', 'no phase'],
    ['x,y,z,u,v,w\n1,0,0,3,4,5', 'no velocities'],
    [vtu('velocity_re', 'velocity_im_knots'), 'imaginary part'],
  ])('is refused where a part would be lost (%#)', async (text, cause) => {
    await expect(read(text)).rejects.toThrow(cause);
  });
});

describe.skipIf(!existsSync('/usr/bin/ccx'))('a result from CalculiX', () => {
  const [modulus, density, damping, force] = [3e6, 1, 0.05, 4];
  // A bar of two unit cubes has the first mode (1/√2, 1), whose stiffness and mass these are.
  const [stiffness, mass] = [modulus * (2 - Math.SQRT2), (density * (4 + Math.SQRT2)) / 6];
  const solved = (requests?: string, file = '*NODE FILE') => {
    const corners = ['0,0', '1,0', '1,1', '0,1'];
    const deck = [
      '*NODE,NSET=ALL',
      ...[0, 1, 2].flatMap((z) => corners.map((xy, at) => `${4 * z + at + 1},${xy},${z}`)),
      '*ELEMENT,TYPE=C3D8,ELSET=E\n1,1,2,3,4,5,6,7,8\n2,5,6,7,8,9,10,11,12\n*NSET,NSET=BASE\n1,2,3,4\n*NSET,NSET=TOP\n9,10,11,12',
      `*MATERIAL,NAME=M\n*ELASTIC\n${modulus},0\n*DENSITY\n${density}\n*SOLID SECTION,ELSET=E,MATERIAL=M`,
      `*BOUNDARY\nALL,1,2\nBASE,3,3\n*STEP\n*FREQUENCY,STORAGE=YES\n1\n${file}\nU\n*END STEP`,
      ...(requests
        ? [
            `*STEP\n*MODAL DAMPING\n1,1,${damping}\n*STEADY STATE DYNAMICS\n250,260,2,1`,
            `*CLOAD\nTOP,3,${force / 4}\n${file}\n${requests}\n*END STEP`,
          ]
        : []),
    ];
    const folder = scratchFolder();
    writeFileSync(join(folder, 'cube.inp'), `${deck.join('\n')}\n`);
    execFileSync('ccx', ['cube'], { cwd: folder });
    return read(readFileSync(join(folder, 'cube.frd')));
  };

  it.each([
    ['U,RF\n*EL FILE\nS', '*NODE FILE'],
    ['PU', '*NODE FILE'],
    ['U,RF\n*ELEMENT OUTPUT\nS', '*NODE OUTPUT'],
  ])('moves as a damped oscillator, with %j under %s', async (requests, file) => {
    const { frequencies, values, warnings } = await solved(requests, file);
    const rate = 2 * Math.PI * 250;
    // v = F / (c + i(k/ω − ωm)) for e^(−iωt).
    const [re, im] = [2 * damping * Math.sqrt(stiffness * mass), stiffness / rate - rate * mass];
    const size = force / Math.hypot(re, im) ** 2;
    expect([frequencies[0], warnings]).toEqual([250, undefined]);
    expect(values[70] / (size * re)).toBeCloseTo(1, 3);
    expect(values[71] / (-size * im)).toBeCloseTo(1, 3);
  });

  it('never gives its modes for a response', async () => {
    await expect(solved('RF\n*EL FILE\nS')).rejects.toThrow('Ask for U');
    expect((await solved()).warnings[0]).toContain('mode shapes');
  });
});
