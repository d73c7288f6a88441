import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bodyFromMesh } from '../../../geometry/body.js';
import type { Body } from '../../../geometry/mesh.js';
import { splitMesh } from '../../../geometry/planes/split-mesh.js';
import { thickenBody } from '../../../geometry/thicken.js';
import { withRegions } from '../../../main/contract/region-groups.js';
import { pistonRegions, vibratingRegions } from '../../../main/observables/sheet-motion.js';
import { neckLengthening, sheetError } from '../../../solver/accuracy/shape-error.js';
import { objText } from '../../support/mesh-writers.js';
import { parseCsv, runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { settingsAt } from '../../support/settings.js';
import { squareProfile } from '../../support/square-profile.js';

/** It faces +z, and its driver has 4 cm². */
const horn = squareProfile([
  [0.04, 0.03],
  [0.01, 0, 'horn'],
  [0, 0, 'driver'],
]);
const thickHorn = (thickness: number | 'auto'): Promise<Body> =>
  thickenBody(bodyFromMesh('horn', horn), thickness);
const namesIn = (entries: { region?: string }[] = []) => entries.map(({ region }) => region);

it('moves one face of a driver, with the volume velocity that was drawn', async () => {
  const folder = scratchFolder();
  const quarter = [0, 1].reduce(
    (part, axis) => splitMesh(part, { axis, offset: 0, sign: 1 }).front,
    horn,
  );
  writeFileSync(join(folder, 'horn.obj'), objText(quarter));
  const { stdout, stderr } = await runCli(
    'sweep horn.obj --mirror x,y --thicken 3mm --sound-speed 340 --density 1.2 --frequency 20 --vibrate driver=0.01 --azimuth 0 --levels --accuracy 5% --threads 1',
    folder,
  );
  // A monopole: |p| = ρ f Q / 2r.
  const level = 20 * Math.log10((1.2 * 20 * 0.01 * 4e-4) / 2 / Math.SQRT2 / 20e-6);
  expect(parseCsv(stdout)[0].level_at_1m_db).toBeCloseTo(level, 1);
  expect(stderr).toMatch(/Only the front.*faces \+z/);
  expect(stderr).not.toMatch(/WARNING/);
});

it('lets the name of a sheet line both faces, and each face be named', async () => {
  const body = await thickHorn(0.003);
  const { regionBoundaries } = withRegions(body, {
    ...settingsAt(1, 'rigid'),
    regionBoundaries: [{ region: 'horn', boundary: 'soft' }],
  });
  expect(namesIn(regionBoundaries)).toEqual(['horn.front', 'horn.back', 'horn.edge']);
  const [{ region, gain }, ...rest] = vibratingRegions(body, [{ region: 'driver.back' }]);
  expect([region, rest]).toEqual(['driver.back', []]);
  const { area = 0 } = body.report.regions.find(({ name }) => name === region) ?? {};
  expect(gain * area).toBeCloseTo(4e-4, 12);
  expect(namesIn(pistonRegions(body, [{ region: 'driver' }]))).toEqual([
    'driver.front',
    'driver.back',
  ]);
});

it('counts only a thickness that the user did not give', async () => {
  const settings = settingsAt(1, 'rigid');
  expect(sheetError(await thickHorn(0.003), settings)).toEqual({ share: 0, amplitude: 0 });
  expect(sheetError(await thickHorn('auto'), settings).share).toBeGreaterThan(0.001);
});

it('keeps its own thickness small beside the neck of a resonator', async () => {
  const jar = squareProfile([
    [0, 0],
    [0.1, 0],
    [0.1, 0.2],
    [0.02, 0.2],
  ]);
  const body = await thickenBody(bodyFromMesh('jar', jar), 'auto');
  expect(body.report.sheets?.neck).toBeCloseTo(0.04, 9);
  expect(body.report.sheets?.thickness).toBeLessThan(0.04 / 1000);
  expect(neckLengthening(body)).toBeGreaterThan(0);
  expect(neckLengthening(await thickHorn('auto'))).toBe(0);
});
