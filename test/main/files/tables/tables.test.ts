import { expect, test } from 'vitest';
import { csvText } from '../../../../main/files/tables/csv-text.js';
import { readDirectionTable } from '../../../../main/files/tables/direction-table.js';
import { readBoundaryTable } from '../../../../main/files/tables/boundary-table.js';
import { tableOf } from '../../../../main/contract/boundary-text.js';
import { readMeasuredCurve } from '../../../../main/files/tables/measured-curve.js';
import { readPointTable } from '../../../../main/files/tables/point-table.js';
import { readSourceTable } from '../../../../main/files/tables/source-table.js';
import { regionConditions } from '../../../../solver/equation/conditions.js';

const read = <Result>(reader: (name: string, bytes: Uint8Array) => Result, text: string | Buffer) =>
  reader('t.csv', Buffer.from(text));
const readImpedanceTable = (name: string, bytes: Uint8Array) =>
  readBoundaryTable(name, bytes, 'impedance').table;
const plain = 'x,y,z\n1.5,-2,0.25\n0,3,4\n';

test.each([
  plain,
  `\ufeff${plain}`,
  Buffer.from(`\ufeff${plain}`, 'utf16le'),
  'x;y;z\r\n1,5;-2;0,25\r\n;;\r\n0;3;4',
  '1,5\t-2\t0,25\n0\t3\t4',
  '# x y z\n 1.5  -2 0.25\n 0  3 4',
  'Microphones, 2 of them\n\n Z (m) ,Name,X,y_M\n0.25,"a, b",1.5,−2\n\n4,c,0,3',
  'Microphones\n1.5,-2,0.25\n0,3,4',
  'x_mm,y [cm],z\n1500,-200,0.25\n0,300,4',
  'x,y,z\nmm,mm,mm\n1500,-2000,250\n0,3000,4000',
  'x_m,y_m,z_m\nm,m,m\n1.5,-2,0.25\n0,3,4',
  'x y z\n1.5 -2 0.25\n# 9 9 9\n0 3 4',
  '% 9 9 9\n1.5 -2 0.25\n0 3 4',
  'x,y,z\n#9,9,9\n1.5,-2,0.25\n// 8,8,8\n0,3,4',
  'name,x,y,z\na,1.5,-2,0.25\n# b,9,9,9\nc,0,3,4',
  'name,x,y,z\n#1,1.5,-2,0.25\n#2,0,3,4',
  'x,y,z (cm)\n150,-200,25\n0,300,400',
  '# x y z\n# cm cm cm\n150 -200 25\n0 300 400',
  'x,y,z,unit\n150,-200,25,cm\n0,3,4,M',
  '150 cm,-2m,250mm\n0,300,400cm',
  '# From 2 runs of 10 s at 20 C on 3 days in 4 rooms, 1 2 3 4 5 6\n1.5, -2, 0.25\n0, 3, 4',
  '* x y z\n1.5 -2 0.25\n* 9 9 9\n0 3 4',
  'x,y,z\n1.5,-2,0.25\n#NOTE! moved\n########\n0,3,4',
  '2\n7 1.5 -2 0.25\n8 0 3 4',
  '"Points:0","Points:1","Points:2",p\n1.5,-2,0.25,1\n0,3,4,1',
])('reads the same points from %j', (text) => {
  expect([...read(readPointTable, text)]).toEqual([1.5, -2, 0.25, 0, 3, 4]);
});

test.each([
  ['', 'no rows'],
  ['x,y,z\n1,5,2,5,3,5', 'line 2: there are 6 values'],
  ['\n\nx,y,z\n1,,3', 'line 4: the value of y'],
  ['1,2,abc\n1,2,3', 'line 1: "abc"'],
  ['x,y,z\n1,2,1e999', 'line 2: "1e999"'],
  ['x_yd,y,z\n1,2,3', 'line 1: the unit of "x_yd"'],
  ['x,x,z\n1,2,3', 'two columns'],
  ['r,theta,phi\n1,2,3', 'line 1: these column names'],
  ['Positions in mm\n1,2,3', 'line 1: the title mentions mm'],
  ['1.000;2;3', 'thousands separator'],
  ['1.000;2,5;3', 'one decimal mark'],
  ['1,2,3,4', '4 columns and no header'],
  ['x_m,y,z\nmm,m,m\n1,2,3', 'another unit'],
  ['x,y,z\n#DIV/0!,2,3\n1,2,3', '"#DIV/0!" is not'],
  ['X_m,y,z\n,2,3', 'the value of X_m is missing'],
  ['x,y,z,unit\n1,2,3,', 'the unit is missing'],
  ['x (mm),y,z\n1,2,3', 'only some of the columns'],
  ['x,y,z,unit\n1,2,3,yd', 'the unit "yd"'],
  ['x_m,y_m,z_m\n1mm,2,3', 'does not fit'],
  ['r,theta,phi\n1,2,3', '90° − theta'],
])('refuses %j', (text, cause) => {
  expect(() => read(readPointTable, text)).toThrow(cause);
});

test('reads strengths in either form', () => {
  const strength = (text: string) => read(readSourceTable, text)[0].strength;
  expect(read(readSourceTable, '1,2,3')).toEqual([
    { position: [1, 2, 3], strength: { re: 1, im: 0 } },
  ]);
  expect(strength('1,2,3,0.5,-1')).toEqual({ re: 0.5, im: -1 });
  expect(strength('x,y,z,Amplitude,Phase (°)\n1,2,3,2,30').im).toBeCloseTo(1, 12);
  expect(() => strength('1,2,3,1,90')).toThrow('or a phase');
  expect(() => strength('x,y,z,delay\n1,2,3,1')).toThrow('"delay" is not known');
  expect(() => strength('x,y,z,amplitude_db\n1,2,3,1')).toThrow('unit');
});

test('sorts impedances, and refuses what cannot be interpolated', () => {
  expect(read(readImpedanceTable, 'f (kHz);Re(Z);Im(Z)\n2;1;-0,5\n1,001;3;4')).toEqual([
    { frequency: 1001, re: 3, im: 4 },
    { frequency: 2000, re: 1, im: -0.5 },
  ]);
  expect(() => read(readImpedanceTable, '1,2,3\n1,4,5')).toThrow('line 2: 1 Hz is also on line 1');
  expect(() => read(readImpedanceTable, 'f,re (ohm),im\n1,2,3')).toThrow('divided by ρc');
  expect(() => read(readImpedanceTable, '1,2,3\n'.repeat(100_001))).toThrow('100,000 rows');
});

test('reads directions', () => {
  expect(read(readDirectionTable, 'El,Az\n10,20')).toEqual([{ azimuth: 20, elevation: 10 }]);
  expect(read(readDirectionTable, '0,5;1,5')).toEqual([{ azimuth: 0.5, elevation: 1.5 }]);
  expect(() => read(readDirectionTable, '0,900')).toThrow('line 1: An angle');
});

test('a name cannot become a formula or leave its cell', () => {
  expect(['=1+1', ' @a', 'a,"b"'].map(csvText)).toEqual([`"'=1+1"`, `"' @a"`, '"a,""b"""']);
});

test('reads spherical coordinates', () => {
  const point = read(readPointTable, 'Azimuth (°),Elevation (°),Distance (cm)\n90,30,200');
  [0, Math.sqrt(3), 1].forEach((part, at) => expect(point[at]).toBeCloseTo(part, 12));
});

test.each([
  ['azimuth\n90', 90, 0],
  ['az,el\n90°,10°', 90, 10],
  ['x,y,z\n0,2,2', 90, 45],
  ['azimuth;elevation\n22,5;0', 22.5, 0],
])('reads the direction in %j', (text, azimuth, elevation) => {
  expect(read(readDirectionTable, text)).toEqual([{ azimuth, elevation }]);
});

test('does not take a decimal comma for an elevation, nor a count of rows for x', () => {
  expect(() => read(readDirectionTable, 'azimuth\n22,5')).toThrow('decimal commas');
  expect(() => read(readSourceTable, '1 0.5 0 0\n2 0.5 1 0')).toThrow('count of the rows');
  const warnings = [];
  const line = readSourceTable('t', Buffer.from('0,0,0,1\n1,0,0,1'), (text) => warnings.push(text));
  expect([line[1].position, warnings]).toEqual([[1, 0, 0], [expect.stringContaining('read as x')]]);
  expect(read(readSourceTable, 'x,y,z,strength\n1,2,3,2-j4')[0].strength).toEqual({
    re: 2,
    im: -4,
  });
});

test.each([
  ['# Normalised admittance\nf,re,im\n500,0.1,0', 10, 0, 1],
  [
    '# ADMI: admittance\n# IMPE: impedance\nADMI\n# Frequency in Hz, real value, imaginary value\n500, 0.1, 0',
    10,
    0,
    1,
  ],
  ['f,Re(Y),Im(Y)\n500,0,0.5', 0, -2, 1],
  ['From an admittance tube\nf,Re(Zs),Im(Zs)\n500,2,-1', 2, -1, 0],
  ['f\tImpedance ratio (real)\tImpedance ratio (imag)\n500\t2\t-1', 2, -1, 0],
  ['f,re,im (rayl)\n500,800,-400', 2, -1, 0],
  ['f,|Z|,phase (rad)\n500,2,1.5707963268', 0, 2, 0],
  ['f;z\n500;2,5-4j', 2.5, -4, 0],
  ['f,re,im\n0,NaN,NaN\n500,2,-1', 2, -1, 1],
  ['f,alpha (%)\n500,75', 3, 0, 1],
])('takes the impedance that %j holds', (text, re, im, noteCount) => {
  const notes = [];
  const boundary = readBoundaryTable('t', Buffer.from(text), 'impedance', (note) =>
    notes.push(note),
  );
  const medium = { soundSpeed: 400, density: 1 };
  expect(regionConditions({ frequency: 500, medium, boundary }, ['a'])).toEqual([
    { kind: 'impedance', re: expect.closeTo(re, 9), im: expect.closeTo(im, 9) },
  ]);
  expect(notes).toHaveLength(noteCount);
});

test.each(
  '#REF! #N/A #DIV/0! #VALUE! #NAME? #NV #BEZUG! #¡REF! #¿NOMBRE? #N/B #Н/Д #ДЕЛ/0! #I/T #YOK #DĚLENÍ_NULOU! #NENÍ_K_DISPOZICI #### *****'.split(
    ' ',
  ),
)('never drops a row that %s has spoilt', (code) => {
  for (const gap of [',', ';', '\t', ' ']) {
    const [good, head] = [['1', '2', '3'].join(gap), ['x', 'y', 'z'].join(gap)];
    const wholly = /^[#*]+$/.test(code) && gap === ' ' ? [] : [[code, code, code]];
    for (const bad of [[code, '2', '3'], ...wholly].map((cells) => cells.join(gap))) {
      expect(() => read(readPointTable, [good, bad, good].join('\n'))).toThrow('line 2');
      expect(() => read(readPointTable, [bad, good].join('\n'))).toThrow('line 1');
      expect(() => read(readPointTable, [head, bad, good].join('\n'))).toThrow('line 2');
      expect(() => read(readImpedanceTable, ['ADMI', bad, good].join('\n'))).toThrow('line 2');
      expect(() => readMeasuredCurve('a.frd', Buffer.from(`${good}\n${bad}`), 'physics')).toThrow(
        'line 2',
      );
    }
  }
});

test("reads Mesh2HRTF's materials as it does", () => {
  const material = (text: string) =>
    readBoundaryTable('t', Buffer.from(text), 'admittance', undefined, 'engineering');
  const felt = material(
    '# 10 mm, "at 20 kHz\nADMI\n# 2 rows, in 1 tube, of 3\n500, 0.1, 0\n1e3, 0, 0.5\n',
  );
  for (const boundary of [felt, material(tableOf(felt).text)])
    expect(
      [100, 5000].map(
        (frequency) => regionConditions({ frequency, medium: {}, boundary }, ['a'])[0],
      ),
    ).toEqual([
      { kind: 'impedance', re: expect.closeTo(10, 9), im: expect.closeTo(0, 9) },
      { kind: 'impedance', re: expect.closeTo(0, 9), im: expect.closeTo(-2, 9) },
    ]);
  expect([material('PRES\n0, 0, 0'), material('VELO\n0, 0, 0\n9, 0, 0')]).toEqual([
    'soft',
    'rigid',
  ]);
  expect(() => material('VELO\n0, 0, 0\n9, 0, 1')).toThrow('line 3: VELO with a value');
});

test("takes the nodes of Mesh2HRTF's grid for directions", () => {
  expect(read(readDirectionTable, '2\n200000 0 1.5 0\n200001 1 0 1\n')).toEqual([
    { azimuth: 90, elevation: 0 },
    { azimuth: 0, elevation: 45 },
  ]);
});

test.each([
  '* At 50 cm, 2.83 V\n* Freq(Hz) SPL(dB) Phase(degrees)\n100.0 80.5 12.0\n200.0 82.1 -30.5',
  '* Freq(Hz) SPL(dB) Phase(degrees)\n100.0, 80.5, 12.0\n200.0, 82.1, -30.5',
  '*At 50 cm\n100\t80.5\t12\n200\t82.1\t-30.5',
  '* Freq(kHz), SPL(dB), Phase(degrees)\n0.1, 80.5, 12\n0.2, 82.1, -30.5',
])('reads the measured curve %j as FRD', (text) => {
  const { axes, quantities, convention } = readMeasuredCurve('a.txt', Buffer.from(text), 'physics');
  const columns = [...axes[0].coordinates, ...quantities].map(({ values }) => [...values]);
  expect([convention, ...columns]).toEqual(['engineering', [100, 200], [80.5, 82.1], [12, -30.5]]);
});
