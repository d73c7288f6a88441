// Pipes, ports and small drivers from other people's meshes, through the command line.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { norm, relativeDifference } from '../../../common/complex.js';
import { cliOutput, parseCsv, runCli } from '../../support/run-cli.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { hasShared, sharedDirectory } from '../../support/shared.js';

const folder = join(sharedDirectory, 'cases');
const table = (name: string) =>
  hasShared
    ? Papa.parse(readFileSync(join(folder, name), 'utf8').trim(), { header: true }).data
    : [];
const expected = table('expected.csv');

// The two sharp resonances take minutes, and the trial has their like.
it.for(table('cases.csv').filter((row) => Number(row.reference_error) < 1e-3))(
  'gives the $case within its allowance, and does not understate its error',
  async ({ case: name, body, factor, solve, allowed }) => {
    const project = join(scratchFolder(), 'case.echolu');
    await cliOutput(['factor', body, ...factor.split(' '), '-o', project], folder);
    const { stdout, stderr } = await runCli(
      ['solve', project, ...solve.split(' '), '--errors'],
      folder,
    );
    const rows = parseCsv(stdout);
    const values = Float64Array.from(
      rows.flatMap((row) => [
        row.amplitude_re_m ?? row.total_re_pa,
        row.amplitude_im_m ?? row.total_im_pa,
      ]),
    );
    const right = Float64Array.from(
      expected.filter((row) => row.case === name).flatMap(({ re, im }) => [Number(re), Number(im)]),
    );
    const error = relativeDifference(values, right);
    const stated = norm(Float64Array.from(rows, (row) => row.error_estimate)) / norm(right);
    expect(error).toBeLessThan(Number(allowed));
    expect(error).toBeLessThan(Math.max(3 * stated, 1e-3));
    expect(stderr).toContain('checked, within');
  },
);
