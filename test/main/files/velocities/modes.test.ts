import { expect, it } from 'vitest';
import { readModes } from '../../../../main/files/velocities/read-velocities.js';

const bytesOf = (lines: string[]) => Buffer.from(`${lines.join('\n')}\n`);
const realParts = (values: Float64Array) => [...values].filter((_, at) => at % 2 === 0);

it('reads the modes of a punch file, which may share a frequency or have none', async () => {
  const modeOf = (eigenvalue: string, number: number, z: string) => [
    '$TITLE   = PLATE',
    '$EIGENVECTOR',
    '$REAL OUTPUT',
    '$SUBCASE ID =           1',
    `$EIGENVALUE = ${eigenvalue}  MODE =     ${number}`,
    `         7       G      0.000000E+00      0.000000E+00      ${z}`,
    '-CONT-                  0.000000E+00      0.000000E+00      0.000000E+00',
  ];
  const { frequencies, points, values } = await readModes(
    { file: 'plate.pch', mesh: 'plate.bdf', unit: 'mm' },
    bytesOf([
      ...modeOf('-1.2000000E-06', 1, '1.000000E+01'),
      ...modeOf(' 3.9478418E+05', 2, '2.000000E+01'),
      ...modeOf(' 3.9478418E+05', 3, '3.000000E+01'),
    ]),
    bytesOf(['BEGIN BULK', 'GRID,7,,100.,0.,0.', 'ENDDATA']),
  );
  expect([...frequencies].map(Math.round)).toEqual([0, 100, 100]);
  expect([...points]).toEqual([0.1, 0, 0]);
  // The unit of mass is the tonne.
  [10, 20, 30].forEach((z, mode) =>
    expect(realParts(values)[3 * mode + 2]).toBeCloseTo(z / Math.sqrt(1000), 9),
  );
});

it('brings the modes of a universal file to unit mass', async () => {
  const dataset = (type: number, lines: string[]) => [
    '    -1',
    String(type).padStart(6),
    ...lines,
    '    -1',
  ];
  const modeOf = (frequency: number, mass: number) =>
    dataset(55, [
      ...Array(5).fill('NONE'),
      '1 2 2 8 2 3',
      '2 4 1 1',
      `${frequency}.0 ${mass}.0 0.0 0.0`,
      '1',
      '0.0 6.0 0.0',
    ]);
  const { frequencies, values } = await readModes(
    { file: 'modes.unv' },
    bytesOf([...dataset(15, ['1 0 0 1 1.0 0.0 0.0']), ...modeOf(0, 0), ...modeOf(250, 4)]),
  );
  expect([...frequencies]).toEqual([0, 250]);
  expect(realParts(values)).toEqual([0, 6, 0, 0, 3, 0]);
});
