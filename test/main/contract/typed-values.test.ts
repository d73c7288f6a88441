import { expect, test } from 'vitest';
import { parseShape } from '../../../geometry/shapes/parse-shape.js';
import { ambiguityIn } from '../../../main/contract/ambiguities.js';
import { frequencyRangeText } from '../../../main/contract/frequency-range.js';
import {
  mediumText,
  planeText,
  typedBoundaryText,
} from '../../../main/contract/material-values.js';
import {
  complexText,
  pistonText,
  sliceText,
  sourcesText,
  velocityText,
} from '../../../main/contract/question-values.js';
import {
  angleRangeText,
  densityText,
  pointText,
  soundSpeedText,
  wavenumberText,
} from '../../../main/contract/values.js';
import { warningsOf, readDocument } from '../../../main/study/document.js';
import { runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';

test.each([
  ['2.5+0.3j', complexText, { re: 2.5, im: 0.3 }],
  ['2,5 - 0,3 i', complexText, { re: 2.5, im: -0.3 }],
  ['1e-3-J2e-3', complexText, { re: 0.001, im: -0.002 }],
  ['-i', complexText, { re: 0, im: -1 }],
  ['2∠90°', complexText, { re: expect.closeTo(0), im: 2 }],
  ['cone=1+2i mm/s', velocityText, { region: 'cone', velocity: { re: 0.001, im: 0.002 } }],
  ['0,0,5cm/s', pistonText, { velocity: [0, 0, 0.05] }],
  ['500mm,0,0', pointText, [0.5, 0, 0]],
  ['1,2,3 CM', pointText, [0.01, 0.02, 0.03]],
  ['z=5cm,2m,11', sliceText, { plane: 'z', offset: 0.05, width: 2, count: 11 }],
  ['0:90:45°', angleRangeText, [0, 45, 90]],
  ['90deg,10deg', sourcesText, [{ azimuth: 90, elevation: 10 }]],
  ['1.5 km/s', soundSpeedText, 1500],
  ['1.2 g/cm³', densityText, 1200],
  ['1-2i,0,3mm/s', pistonText, { velocity: [{ re: 0.001, im: -0.002 }, 0, 0.003] }],
  ['a=0,2@90,0', pistonText, { region: 'a', velocity: [0, { re: expect.closeTo(0), im: 2 }, 0] }],
  ['-45:45:45', angleRangeText, [-45, 0, 45]],
  ['-90:90:50', angleRangeText, [-90, -40, 10, 60]],
  ['fluid:1.2,340', mediumText, { soundSpeed: 340, density: 1.2 }],
  ['Air', mediumText, { soundSpeed: 343, density: 1.204 }],
  ['Lid=Pressure release', typedBoundaryText, { region: 'Lid', boundary: 'soft' }],
  ['Z=-20cm,above,hard', planeText, { axis: 'z', offset: -0.2, side: 'above', condition: 'rigid' }],
  ['3kHz:1kHz:-1kHz', frequencyRangeText, [1000, 2000, 3000]],
  ['100,200,1kHz', frequencyRangeText, [100, 200, 1000]],
  ['0,90,180', angleRangeText, [0, 90, 180]],
  ['0:90:45,180', angleRangeText, [0, 45, 90, 180]],
])('reads %s, and has no warning', (text, schema, value) => {
  expect(schema.parse(text)).toEqual(value);
  expect(ambiguityIn(schema, text)).toBeUndefined();
});

test.each([
  ['0,001', complexText, 'decimal comma'],
  ['2,3i', complexText, 'Write a complex number'],
  ['5mm,2,0', pointText, 'its unit'],
  ['1500 Hz', soundSpeedText, 'm/s'],
  ['1/3 octave', frequencyRangeText, '20:20kHz:1/3oct'],
  ['-30:5:30', angleRangeText, 'write -30:30:5'],
  ['0:45:180', angleRangeText, 'write 0:180:45'],
  ['90:-10:0', angleRangeText, 'write 90:0:-10'],
  ['0,-90:30:90', sourcesText, 'write -90:90:30'],
  ['porous:5000', mediumText, 'Fibres can only fill a space'],
  ['2.5+1j', wavenumberText, 'a loss in dB per wavelength'],
  ['1500-3i m/s', soundSpeedText, 'a loss in dB per wavelength'],
  ['1@90,0', pistonText, 'VX,VY,VZ'],
  ['1mm/s,2i,0', pistonText, 'its unit'],
  ['100:10:500', frequencyRangeText, 'STEP comes last'],
])('refuses %s', (text, schema, cause) => {
  expect(schema.safeParse(text).error.issues[0].message).toContain(cause);
});

test.each([
  ['18,38,70kHz', frequencyRangeText, [18, 38, 70_000], '18kHz,38kHz,70kHz'],
  ['38,5kHz', frequencyRangeText, [38, 5000], '38.5kHz'],
  ['100:100:500', frequencyRangeText, [100], '100:500:100'],
  ['0:50:180', angleRangeText, [0], '0:180:50'],
  ['0:6:2,5', angleRangeText, [0, 2, 4, 6, 5], '2.5'],
  ['22,5', angleRangeText, [22, 5], '22.5'],
  ['1,5', complexText, { re: 1, im: 5 }, '1.5'],
])('keeps the meaning of %s, and names the likely one', (text, schema, value, intent) => {
  expect(schema.parse(text)).toEqual(value);
  expect(ambiguityIn(schema, text)).toContain(intent);
});

test("a shape's length may state its own unit", () => {
  expect(parseShape('shape:box,x=19mm,y=2,z=1IN', 0.01).text).toBe(
    'shape:box,x=0.019,y=0.02,z=0.0254',
  );
});

test('a study and the command line both pass their warnings on', async () => {
  const result = { kind: 'farField', receivers: { azimuths: '0:50:180', elevations: 0 } };
  const document = await readDocument({
    body: { source: 'shape:sphere,radius=1', unit: 'MM' },
    settings: { medium: 'Air', boundary: 'Hard' },
    frequencies: 100,
    outputs: [{ excitation: { kind: 'monostatic' }, result, file: 'a.xlsx' }],
  });
  const warnings = [
    expect.stringContaining('0:180:50'),
    expect.stringContaining('not write .xlsx'),
  ];
  expect(warningsOf(document)).toEqual(warnings);
  const { stderr } = await runCli(
    'sweep shape:sphere,radius=1 --unit MM --frequency 100 --monostatic --azimuth 0:50:180 --unchecked -o a.xlsx',
    scratchFolder(),
  );
  expect(stderr.match(/^WARNING.*/gm)).toEqual(warnings);
});
