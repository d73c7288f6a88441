import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkText } from '../../../main/contract/check.js';
import { numbered, quantityOf, type Dataset } from '../../../main/contract/dataset.js';
import { pressureValues, withLevel } from '../../../main/observables/pressure.js';
import { withUnresolved } from '../../../main/observables/unresolved.js';
import { blockBody } from '../../support/block-bodies.js';
import { objText } from '../../support/mesh-writers.js';
import { parseCsv, runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';

const common = {
  kind: 'points',
  convention: 'physics' as const,
  referencePressure: 2e-5,
  check: { errorEstimate: 0.005, accuracy: 0.01, isCorrected: true },
  warnings: [],
};

function judged(totals: number[], error: number): Dataset {
  const values = pressureValues(new Float64Array(3 * totals.length), {
    scattered: new Float64Array(2 * totals.length).fill(1),
    total: Float64Array.from(totals.flatMap((each) => [each, 0])),
    isVoid: new Uint8Array(totals.length),
    errors: new Float64Array(totals.length).fill(error),
  });
  return withUnresolved(withLevel({ ...common, ...values }));
}

it('gives no level to a total that is all error, and fails the verdict', () => {
  const dataset = judged([1e-5], 1e-3);
  expect([...quantityOf(dataset, 'level').values]).toEqual([NaN]);
  expect(checkText(dataset.check)).toMatch(/may be off by 10000 %, and some values are smaller/);
  expect(dataset.warnings).toHaveLength(1);
});

it('names a null between lobes in the verdict, with no warning', () => {
  const dataset = judged([1, 1e-5, 1], 1e-3);
  expect(Array.from(quantityOf(dataset, 'level').values, Number.isNaN)).toEqual([
    false,
    true,
    false,
  ]);
  expect(checkText(dataset.check)).toMatch(/within 0.5 %, and some values are smaller/);
  expect(dataset.warnings).toEqual([]);
});

it('judges a signal by its peak', () => {
  const signal = (error: number) =>
    withUnresolved({
      ...common,
      axes: [{ name: 'time', coordinates: [numbered('time', 's', [0, 1, 2])] }],
      quantities: [
        {
          name: 'pressure',
          unit: 'Pa',
          values: Float64Array.of(1, 1e-6, -1),
          errors: new Float64Array(3).fill(error),
        },
      ],
    }).check?.hasUnresolved;
  expect([signal(0.01), signal(2)]).toEqual([undefined, true]);
});

it('gives exact silence beyond a hood on the ground, and sound under it', async () => {
  const folder = scratchFolder();
  const across = [-0.5, -0.3, 0.3, 0.5];
  const { mesh } = blockBody('hood', [across, across, [0, 0.4, 0.6]], (x, y, z) =>
    x === 1 && y === 1 && z === 0 ? undefined : 'wall',
  );
  writeFileSync(join(folder, 'hood.obj'), objText(mesh));
  writeFileSync(join(folder, 'points.csv'), 'x,y,z\n2,0,1\n0.1,0.1,0.1\n');
  const { stdout, stderr } = await runCli(
    'sweep hood.obj --medium air --ground 0 --frequency 100 --order 2 --points-per-wavelength 20 --point-source 0,0,0.2 --points points.csv --threads 1',
    folder,
  );
  const [outside, inside] = parseCsv(stdout);
  expect([outside.total_re_pa, outside.total_im_pa]).toEqual([0, 0]);
  expect(stdout.split('\n')[1]).toMatch(/,0,0,\r?$/);
  expect(inside.level_db).toBeGreaterThan(80);
  expect(stderr).toContain('Walls seal some points off');
});
