import { expect, it } from 'vitest';
import { examples } from '../../../../main/frontends/app/examples.js';
import { loadBody } from '../../../../geometry/load-body.js';
import { typedDrivers } from '../../../../main/contract/driver-form.js';
import { readDriverFile } from '../../../../main/study/study-file.js';
import { packageFile } from '../../../../native/distributed-file.js';

it.each(examples)('the $id is one closed body that needs no mending', async ({ body }) => {
  const { report } = await loadBody(body.source, body);
  expect(report).toMatchObject({ closed: true, bodies: 1, problems: [] });
  expect(
    report.repairs.filter(
      ({ kind }) =>
        ![
          'welded-vertices',
          'mirrored',
          'smoothed',
          'enclosed-shells',
          'flipped-triangles',
        ].includes(kind),
    ),
  ).toEqual([]);
});

it("the loudspeaker's driver is the cone that was drawn", async () => {
  const [{ body }] = examples.filter(({ id }) => id === 'loudspeaker');
  const { regions } = (await loadBody(body.source)).report;
  const area = Math.PI * (0.025 ** 2 + (0.075 + 0.025) * Math.hypot(0.05, 0.025));
  expect(regions.find(({ name }) => name === 'driver')?.area).toBeCloseTo(area, 4);
});

it('the two-way box has the drivers of its chapter', () => {
  const [{ forms }] = examples.filter(({ id }) => id === 'loudspeaker-job');
  expect(typedDrivers(forms.excitation.drivers)).toEqual(
    readDriverFile(packageFile('assets/examples/two-way-drivers.toml'), expect.unreachable),
  );
});
