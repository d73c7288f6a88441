import { join } from 'node:path';
import { printTable, rigidJob, secondsOf, verdict, withFolder } from './measure.js';
import { releasedProgram } from './release.js';

const jobs = {
  'Rigid sphere, ka = 15': 'shape:sphere,radius=1 --wavenumber 15',
  'Soft torus, k = 6': 'shape:wiggly-torus --wavenumber 6 --boundary soft',
  'Rigid submarine, k = 4': rigidJob,
};

/** What checking costs on bodies that needed none, against the release that did not check. */
export function checkCost(): void {
  const programs = [releasedProgram(), undefined];
  const rows = Object.entries(jobs).map(([name, job]) => {
    const [before, now] = programs.map((program) =>
      withFolder((folder) => {
        const project = join(folder, 'bench.echolu');
        const solve = `solve ${project} --monostatic --azimuth 0:359:1`;
        const factoring = secondsOf(`factor ${job} -o ${project}`, program);
        return [factoring, Math.min(secondsOf(solve, program), secondsOf(solve, program))];
      }),
    );
    const cells = [1.3, 1.2].flatMap((most, at) => [
      now[at].toFixed(1),
      `${(now[at] / before[at]).toFixed(2)} ${verdict(now[at] <= most * before[at])}`,
    ]);
    return [name, ...cells];
  });
  printTable('Whole commands, over those of the first release', [
    ['', 'factor, s', '≤ 1.3', '360 echoes, s', '≤ 1.2'],
    ...rows,
  ]);
}
