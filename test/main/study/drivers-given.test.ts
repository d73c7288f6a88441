import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openStudy, readDocument } from '../../../main/study/document.js';
import { checkStudy } from '../../../main/study/run.js';
import { readStudyFile, studyText } from '../../../main/study/study-file.js';
import { testEngine } from '../../support/engine.js';
import { discs, WOOFER } from '../../support/lumped-drivers.js';
import { gmshFile } from '../../support/mesh-writers.js';
import { sharedScratchFolder } from '../../support/scratch-folder.js';
import { polyline, revolvedMesh } from '../../support/revolved-mesh.js';

const { engine } = testEngine(1);
const folder = sharedScratchFolder();
writeFileSync(
  join(folder, 'a.msh'),
  gmshFile(discs(['cone', 0.065], ['pair', 0.065, 0.2], ['pair', 0.065, 0.4])),
);
writeFileSync(join(folder, 'eq.frd'), '* measured\n20 -3 10\n200 0 0\n2000 -6 -40\n');

const woofer = { name: 'bass', regions: ['cone'], axis: [1, 0, 0], ...WOOFER, backVolume: 0.01 };
const study = (...drivers: object[]) => ({
  frequencies: [50, 500],
  body: { source: 'a.msh' },
  settings: { medium: 'air', baffle: 'x=0' },
  drivers,
  outputs: [{ result: { kind: 'drivers' } }],
});

/** All that is said before any solve. */
async function checked(given: object) {
  const notes: string[] = [];
  const opened = await openStudy(await readDocument(given, folder), engine);
  const { warnings } = await checkStudy(opened.study, {
    engine,
    onNote: (note) => notes.push(note),
  });
  return { notes, warnings };
}

it.each([
  ...Object.keys(WOOFER).map((key) => [{ [key]: -1 }, /must be positive|cannot be negative/]),
  ...['re', 'bl', 'mmd', 'cms', 'rms'].map((key) => [
    { [key]: undefined },
    RegExp(`missing.*${key}`),
  ]),
  [{ volts: -2 }, /Voltage cannot be negative/],
  [{ regions: ['nose'] }, /no region.*"nose"/i],
  [{ regions: undefined }, /Give the regions/],
  [{ regions: ['pair'] }, /2 pieces that lie side by side/],
  [{ axis: [0, 1, 0] }, /would move no air/],
  [{ vas: 30 }, /Vas is too large.*m³.*12 L/],
  [{ sd: '130 cm' }, /not a finite number.*cm2/],
  [{ Re: 4 }, /re is given twice/],
  [{ qmss: 4 }, /no such option/],
  [{ l2: 0.001 }, /all of l2, r2/],
  [{ passive: true }, /passive radiator has no re/],
  [{ series: 'bass' }, /no driver before it/],
  [{ mmd: undefined, mms: '0.5 g' }, /less than the 1.76 g of air/],
  [{ filters: [{ kind: 'lowPass', shape: 'LR', order: 3, frequency: 90 }] }, /even order/],
  [{ filters: [{ kind: 'notch' }] }, /kind of a filter is gain/],
  [{ filters: [{ kind: 'measured', file: 'none.frd' }] }, /none\.frd/],
])('refuses the driver with %j by its name', async (changes, cause) => {
  const refusal = checked(study({ ...woofer, ...changes }));
  await expect(refusal).rejects.toThrow(cause);
  await expect(refusal).rejects.toThrow(/Driver "bass"/);
});

it('refuses drivers that share a region, that are all silent, or that are not there', async () => {
  await expect(checked(study(woofer, { ...woofer, name: 'b' }))).rejects.toThrow(
    /"bass" moves the region "cone" too/,
  );
  await expect(checked(study({ ...woofer, volts: 0 }))).rejects.toThrow(/No driver has a voltage/);
  const outputs = [{ excitation: { kind: 'drivers' }, result: { kind: 'power' } }];
  await expect(checked({ ...study(), drivers: undefined, outputs })).rejects.toThrow(
    /\[\[drivers\]\]/,
  );
  await expect(checked({ ...study(woofer), bands: 3 })).rejects.toThrow(/no means over bands/);
});

it('refuses a measured filter that does not cover the range', async () => {
  const given = study({ ...woofer, filters: [{ kind: 'measured', file: 'eq.frd' }] });
  expect((await checked(given)).warnings).toEqual([]);
  await expect(checked({ ...given, frequencies: [50, 3000] })).rejects.toThrow(
    /eq.frd covers 20 Hz to 2 kHz/,
  );
});

it('says what it takes out of Mms', async () => {
  // 16/3 × 1.204 kg/m³ × (65 mm)³
  const { notes } = await checked(study({ ...woofer, mmd: undefined, mms: '12 g' }));
  expect(notes.join()).toMatch(/load of 1\.76 g on both faces .* Mms of 12 g.* Mmd of 10\.2 g/);
});

it.each([
  [{ fs: 55 }, /Fs is given as 55 Hz.* 42\.5 Hz/],
  [{ vas: '40 L' }, /Vas is given as 40 L.* 27\.\d L/],
  [{ qes: 0.6 }, /Qes is given as 0\.6.* 0\.45/],
  [{ sd: '220 cm2' }, /Sd is 220 cm².* 133 cm².* -4\.4 dB/],
  [{ le: 0.4 }, /If mH were meant/],
  [{ mmd: 11 }, /If grams were meant/],
  [{ backVolume: 20 }, /If litres were meant/],
])('warns of %j', async (changes, cause) => {
  expect((await checked(study({ ...woofer, ...changes }))).warnings).toEqual([
    expect.stringMatching(cause),
  ]);
});

it('judges Sd by one of several cones', async () => {
  const pair = { ...woofer, regions: ['pair'], count: 2, sd: '133 cm²' };
  expect((await checked(study(pair))).warnings).toEqual([]);
});

it('saves drivers in a study file that reads back the same', async () => {
  const filters = [
    { kind: 'measured', file: 'eq.frd' },
    { Kind: 'low-shelf', frequency: '0.1kHz', gain: '3 dB' },
  ];
  const regions = { source: 1, points: '70%', inside: { cone: 1 } };
  const document = await readDocument(study({ ...woofer, regions, filters }), folder);
  expect(document.outputs[0].question.excitation.drivers[0].regions).toEqual({
    source: 1,
    points: 0.7,
    'inside.cone': 1,
  });
  writeFileSync(join(folder, 'saved.toml'), studyText(document, folder));
  expect((await readStudyFile(join(folder, 'saved.toml'))).outputs).toEqual(document.outputs);
});

it('warns of a face between two parts that is neither a cone nor a port', async () => {
  const front = { 0: 'cone', 1: 'mouth' };
  const parts = {
    inner: polyline(
      [
        [0, 0],
        [0, 0.04],
        [0, 0.06],
        [0.1, 0.06],
        [0.1, 0],
      ],
      front,
    ),
    outer: polyline(
      [
        [0, 0],
        [0, 0.04],
        [0, 0.06],
        [0, 0.08],
        [0.12, 0.08],
        [0.12, 0],
      ],
      front,
    ),
  };
  for (const [name, profile] of Object.entries(parts))
    writeFileSync(
      join(folder, `${name}.msh`),
      gmshFile(revolvedMesh(profile, { size: 0.05, sides: 12 })),
    );
  const warningsWith = async (...regionBoundaries: string[]) => {
    const box = { ...woofer, axis: [-1, 0, 0], backVolume: undefined };
    const body = { source: 'inner.msh', others: ['outer.msh'] };
    return (await checked({ ...study(box), body, settings: { medium: 'air', regionBoundaries } }))
      .warnings;
  };
  expect(await warningsWith()).toEqual([
    expect.stringMatching(/mouth", where two parts touch, is a wall/),
  ]);
  expect(await warningsWith('inner.mouth=open')).toEqual([]);
  expect(await warningsWith('mouth=rigid')).toEqual([]);
});
