import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { open } from '../../../../main/frontends/api/index.js';
import { cliOutput, expectRefusal, runCli, startCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { smallDisk } from '../../../support/small-disk.js';
import { isLong } from '../../../support/long.js';

const small = 'factor shape:sphere,radius=1 --order 4 --points-per-wavelength 12 -o a.echolu';
const larger = 'factor shape:spheroid,major=4,minor=1 --wavenumber 5 -o a.echolu';

/** Starts the larger job, and resolves when it has reported the end of a phase. */
async function factorUntil(phase: string, folder: string) {
  const run = startCli(larger, folder);
  await new Promise((resolve) => {
    run.child.stderr.on('data', (text) => text.includes(phase) && resolve(text));
    void run.result.then(resolve);
  });
  return run;
}

it.runIf(isLong)(
  'leaves the earlier project whole when killed or interrupted in any phase',
  async () => {
    const folder = scratchFolder();
    const path = join(folder, 'a.echolu');
    await cliOutput(`${small} --wavenumber 1`, folder);
    const earlier = fs.readFileSync(path);
    for (const [phase, signal, status] of [
      ['Forecast', 'SIGKILL', null],
      ['Preparing', 'SIGINT', 130],
      ['Quadrature', 'SIGKILL', null],
      ['Level', 'SIGINT', 130],
      ['Level 2', 'SIGKILL', null],
    ] as const) {
      const { child, result } = await factorUntil(phase, folder);
      child.kill(signal);
      expect((await result).status, phase).toBe(status);
      expect(fs.readFileSync(path).equals(earlier)).toBe(true);
      // Its own, once it has begun to write, and none of the runs before it.
      if (phase !== 'Forecast')
        expect(fs.readdirSync(folder)).toHaveLength(signal === 'SIGKILL' ? 2 : 1);
    }
    await cliOutput(`${small} --wavenumber 1`, folder);
    expect(fs.readdirSync(folder)).toEqual(['a.echolu']);
  },
);

it('leaves the earlier project whole when the disk is small, or fills meanwhile', async ({
  skip,
}) => {
  const folder = smallDisk(200, skip);
  await cliOutput(`${small} --wavenumber 1`, folder);
  const earlier = fs.readFileSync(join(folder, 'a.echolu'));
  const { child, result } = await factorUntil('Preparing', folder);
  child.kill('SIGSTOP');
  expect(() => fs.writeFileSync(join(folder, 'filler'), Buffer.alloc(210e6))).toThrow('ENOSPC');
  child.kill('SIGCONT');
  expect(await result).toMatchObject({ status: 2, stderr: expect.stringMatching(/disk is full/) });
  expect(await runCli(larger, folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs about .* of disk/),
  });
  expectRefusal(await runCli('export a.echolu -o a.stl', folder), /a\.stl: the disk is full/);
  expect(fs.readdirSync(folder).sort()).toEqual(['a.echolu', 'filler']);
  expect(fs.readFileSync(join(folder, 'a.echolu')).equals(earlier)).toBe(true);
});

it('keeps answering from a project that two other processes replace at once', async () => {
  const folder = scratchFolder();
  await cliOutput(`${small} --wavenumber 1`, folder);
  const project = await open(join(folder, 'a.echolu'));
  await Promise.all([2, 3].map((k) => cliOutput(`${small} --wavenumber ${k}`, folder)));
  expect(project.summary.wavenumber).toBeCloseTo(1);
  expect((await project.verify()).residual).toBeLessThan(1e-4);
  await project.close();

  const replaced = await open(join(folder, 'a.echolu'));
  expect([2, 3]).toContain(Math.round(replaced.summary.wavenumber));
  expect((await replaced.verify()).residual).toBeLessThan(1e-4);
  await replaced.close();
  expect(fs.readdirSync(folder)).toEqual(['a.echolu']);
});
