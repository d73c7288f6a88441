import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { polar, times } from '../../../common/complex.js';
import { geometryOf } from '../../../geometry/curved-triangle.js';
import { exportSurface } from '../../../geometry/export/export-surface.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { dot, pointAt, type Vector } from '../../../geometry/vector.js';
import { unitVector } from '../../../main/contract/directions.js';
import { waveGroups } from '../../../solver/check/wave-basis.js';
import { sphereFarField } from '../../support/exact-sphere.js';
import { icosphere, translateMesh } from '../../support/mesh-generators.js';
import { cliOutput, parseCsv, runCli } from '../../support/run-cli.js';
import { sharedScratchFolder } from '../../support/scratch-folder.js';

const folder = sharedScratchFolder();
const [WAVENUMBER, CENTRE] = [4.5, [2, -1, 0.5] as Vector];

beforeAll(async () => {
  const mesh = translateMesh(icosphere(1, 3, 3), CENTRE);
  writeFileSync(
    join(folder, 'ball.msh'),
    exportSurface({ ...mesh, geometry: geometryOf(mesh) }, 'msh'),
  );
  await cliOutput(
    `factor ball.msh --wavenumber ${WAVENUMBER} --order 2 --points-per-wavelength 3 --threads 1 -o ball.echolu`,
    folder,
  );
});

async function solved(question: string) {
  const { stdout, stderr } = await runCli(
    `solve ball.echolu ${question} --errors --threads 1`,
    folder,
  );
  const rows = parseCsv(stdout).map((row) => {
    const [source, receiver] = ['source', 'receiver'].map((end) =>
      unitVector({ azimuth: row[`${end}_azimuth_deg`], elevation: row[`${end}_elevation_deg`] }),
    );
    const { re, im } = times(
      sphereFarField('rigid', WAVENUMBER, 1, -dot(source, receiver)),
      polar(1, -WAVENUMBER * (dot(source, CENTRE) + dot(receiver, CENTRE))),
    );
    const error = Math.hypot(row.amplitude_re_m - re, row.amplitude_im_m - im);
    return { error, stated: row.error_estimate, size: Math.hypot(re, im) };
  });
  return { rows, stderr };
}

it('makes each of many waves from a basis that is far smaller', () => {
  const directions = spherePoints(5000);
  const groups = [...waveGroups(directions, { min: [-2, -1, 0], max: [2, 1, 0] }, 3)];
  expect(groups.flatMap(({ members }) => members).sort((a, b) => a - b)).toEqual([
    ...Array(5000).keys(),
  ]);
  expect(groups.flatMap(({ basis }) => basis).length).toBeLessThan(250);
  const corner: Vector = [2, -1, 0];
  const waveAt = (index: number) => polar(1, 3 * dot(pointAt(directions, index), corner));
  const misses = groups.flatMap(({ members, basis, weightsOf }) =>
    members.map((index, member) => {
      let { re, im } = waveAt(index);
      weightsOf(member).forEach((weight, at) => {
        re -= weight * waveAt(basis[at]).re;
        im -= weight * waveAt(basis[at]).im;
      });
      return Math.hypot(re, im);
    }),
  );
  expect(Math.max(...misses)).toBeLessThan(0.02);
});

it("measures the error of each of the factors' own echoes", async () => {
  const { rows } = await solved('--monostatic --azimuth 0:359:1 --elevation 20');
  expect(Math.max(...rows.map(({ error, size }) => error / size))).toBeGreaterThan(0.01);
  for (const { error, stated } of rows) expect(error).toBeLessThan(1.2 * stated);
});

it.each([
  '--monostatic --azimuth 0:359:1 --elevation 20',
  '--source 0:350:10,20 --azimuth 0:300:60',
])('brings the worst value of %s within the accuracy', async (question) => {
  const { rows, stderr } = await solved(`${question} --accuracy 1%`);
  expect(stderr).toContain('checked, within');
  expect(Math.max(...rows.map(({ error, size }) => error / size))).toBeLessThan(0.01);
});

it('gives the same echoes and verdict for a shuffled list', async () => {
  const azimuths = Array.from({ length: 20 }, (_, at) => 9 * at);
  const shuffle = (at: number) => (7 * at + 3) % 20;
  const [plain, shuffled] = await Promise.all(
    [azimuths, azimuths.map((_, at) => azimuths[shuffle(at)])].map((list) =>
      solved(`--monostatic --azimuth ${list.join()} --accuracy 1%`),
    ),
  );
  const verdictOf = ({ stderr }: { stderr: string }) => /The answer is checked.*/.exec(stderr)?.[0];
  expect(verdictOf(shuffled)).toBe(verdictOf(plain) ?? 'a verdict');
  shuffled.rows.forEach(({ stated }, at) =>
    expect(stated / plain.rows[shuffle(at)].stated).toBeCloseTo(1, 2),
  );
});
