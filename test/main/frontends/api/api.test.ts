import { join } from 'node:path';
import { expect, it } from 'vitest';
import { factor, InputError, loadBody, open, toCsv } from '../../../../main/frontends/api/index.js';
import { fixturePath } from '../../../support/fixtures.js';
import { cliOutput } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

const echo = {
  excitation: { kind: 'monostatic' },
  result: { kind: 'farField', receivers: { azimuths: [0, 40], elevations: [0] } },
} as const;

it('writes the CSV of the command line, from a project that it saved', async () => {
  const path = join(scratchFolder(), 'a.echolu');
  const body = await loadBody('shape:box,x=3,y=2,z=1', { unit: 'cm' });
  expect(body.report.volume).toBeCloseTo(6e-6, 12);
  const project = await factor(body, { frequency: 500, medium: 'air', pointsPerWavelength: 300 });
  await project.save(path);
  const [result] = await Promise.all([project.solve(echo), project.close()]);
  expect(toCsv(result)).toBe(await cliOutput(['solve', path, '--monostatic', '--azimuth', '0,40']));
  await expect(project.solve(echo)).rejects.toThrow('closed');
});

it('names what is wrong with an argument', async () => {
  const project = await open(fixturePath('sphere-v1'));
  const { body } = project;
  for (const [call, message] of [
    [() => loadBody('shape:sphere,radius=1', { units: 'mm' }), 'units: There is no such option.'],
    [() => loadBody('absent.stl'), 'no such file'],
    [() => open('absent.echolu'), 'no such file'],
    [() => factor(body, { frequency: -1 }), 'frequency: The frequency must be'],
    [() => factor(body, { frequency: 1, medium: 'oil' }), 'water, air'],
    [
      () =>
        factor(body, { frequency: 1, boundary: { absorption: 0.1, impedance: { re: 1, im: 0 } } }),
      'only one kind',
    ],
    [() => factor(body, { frequency: 1 }, { threads: 0 }), 'threads:'],
    [() => factor({ ...body }, { frequency: 1 }), 'must come from loadBody'],
    [() => project.solve({ ...echo, result: { kind: 'surface' } }), 'only a far field'],
    [
      () => project.solve({ ...echo, result: { ...echo.result, axis: 1 } }),
      'result.axis: There is no',
    ],
  ] as const) {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  }
  await expect(factor(body, { frequency: 1 }, { signal: AbortSignal.abort('stop') })).rejects.toBe(
    'stop',
  );
  await project.close();
});
