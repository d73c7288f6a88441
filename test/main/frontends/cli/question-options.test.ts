import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it } from 'vitest';
import { conventionOption } from '../../../../main/frontends/cli/convention-option.js';
import { questionFrom, questionOptions } from '../../../../main/frontends/cli/question-options.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

async function questionOf(line: string) {
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const option of [...questionOptions(), conventionOption()]) command.addOption(option);
  return questionFrom(command.parse(line.split(' '), { from: 'user' }).opts());
}

it('reads velocities by region, and a plane', async () => {
  expect(await questionOf('--vibrate -1 --vibrate a=b=2,-3 --slice Z=-0.5,4')).toEqual({
    excitation: {
      kind: 'vibration',
      velocities: [{ velocity: { re: -1, im: 0 } }, { region: 'a=b', velocity: { re: 2, im: -3 } }],
    },
    result: { kind: 'slice', slice: { plane: 'z', offset: -0.5, width: 4 } },
    convention: 'physics',
  });
});

it.each([
  ['--azimuth 0', 'farField'],
  ['--azimuth 0 --with-direct', 'farField'],
  ['--azimuth 0 --levels --up y', 'levels'],
  ['--azimuth 0 --pulse 1kHz,5ms', 'pulse'],
  ['--points FILE', 'points'],
  ['--points FILE --contributions', 'contributions'],
  ['--points FILE --pulse 1kHz,5ms', 'pulse'],
  ['--points FILE --sample-rate 48kHz', 'impulseResponses'],
  ['--totals --axis 0,0', 'totals'],
  ['--cta2034', 'cta2034'],
])('takes %s for %s', async (line, kind) => {
  const file = join(scratchFolder(), 'points.csv');
  writeFileSync(file, 'x,y,z\n0,0,4\n');
  const { result } = await questionOf(`--point-source 1,0,0 ${line.replace('FILE', file)}`);
  expect(result.kind).toBe(kind);
});

it.each([
  ['--vibrate 1 --azimuth 0 --slice z=0', /cannot be used with/],
  ['--vibrate 1 --power --up z', /cannot be used with/],
  ['--vibrate 1 --azimuth 0 --axis 0,0', /are for --levels/],
  ['--vibrate 1 --contributions', /Give the points/],
  ['--azimuth 0', /Give --monostatic/],
  ['--monostatic', /Give the receivers/],
  ['--monostatic --vibrate 1 --azimuth 0', /cannot be used with/],
  ['--vibrate 1 --surface --elevation 3', /cannot be used with/],
  ['--monostatic --surface', /only a far field/],
  ['--source 0:10:5,0 --surface', /one plane wave, not 3/],
  ['--source 0:359:0.01,0 --azimuth 0:359:1', /at most 5,000,000 pairs/],
  ['--source 0:359:0.1,0:90:1 --totals', /at most 100,000 sources/],
  ['--source 0,0 --azimuth 0 --with-direct', /Only point sources/],
  ['--vibrate 0 --totals', /velocity is zero/],
  ['--vibrate cone --totals', /not a finite number/],
  ['--vibrate 1 --slice w=0', /Write a slice/],
  ['--vibrate 1 --slice z=0,-1', /must be positive/],
  ['--vibrate 1 --slice z=0,1,5000', /from 2 to 2,000/],
  ['--vibrate 1 --slice 0,0,0:1,0,0:2,0,0:9', /parallel/],
  ['--vibrate 1 --points absent.csv', /Cannot read absent\.csv/],
])('refuses %s', async (line, cause) => {
  await expect(questionOf(line)).rejects.toThrow(cause);
});
