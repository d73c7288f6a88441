// Each kind of job and each door, on a small and a large mesh of other people's, against the last release.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stringify } from 'smol-toml';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { distributedFile } from '../../native/distributed-file.js';
import { echolu, printTable, verdict, withFolder } from './measure.js';
import type { ProductOptions } from './products.js';
import { LAST_RELEASE, releasedProgram } from './release.js';

/** `meshes` is the folder of the meshes, and `folder` an empty one. */
type Job = (meshes: string, folder: string, program: string) => void;

const PATTERN = '--source 0,0 --azimuth 0:180:5';
const OVER_GROUND = '--medium air --source 0,45 --azimuth 0:180:5 --elevation 20';

const sweep =
  (line: string): Job =>
  (meshes, folder, program) =>
    echolu(`sweep ${meshes}/${line} --threads 1 -o ${folder}/a.csv`, {}, program);

const factorThenSolve =
  (body: string, question: string): Job =>
  (meshes, folder, program) => {
    echolu(`factor ${meshes}/${body} --threads 1 -o ${folder}/a.echolu`, {}, program);
    echolu(`solve ${folder}/a.echolu ${question} --threads 1 -o ${folder}/a.csv`, {}, program);
  };

const room =
  (line: string, point: string): Job =>
  (meshes, folder, program) => {
    writeFileSync(join(folder, 'points.csv'), point);
    sweep(`${line} --medium air --interior --points ${folder}/points.csv`)(meshes, folder, program);
  };

const question = {
  excitation: { kind: 'planeWaves', directions: [{ azimuth: 0, elevation: 0 }] },
  result: { kind: 'farField', receivers: { azimuths: [0, 90, 180], elevations: [0] } },
};

const study =
  (file: string, unit: string, frequency: number): Job =>
  (meshes, folder, program) => {
    const text = stringify({
      frequencies: [frequency],
      body: { source: join(meshes, file), unit },
      outputs: [{ file: 'a.csv', ...question }],
    });
    writeFileSync(join(folder, 'study.toml'), text);
    echolu(`run ${folder}/study.toml --threads 1`, {}, program);
  };

const script =
  (file: string, unit: string, frequency: number): Job =>
  (meshes, folder, program) => {
    const api = pathToFileURL(join(program, '../api.js')).href;
    const code = `const { factor, loadBody } = await import(${JSON.stringify(api)});
      const body = await loadBody(${JSON.stringify(join(meshes, file))}, { unit: '${unit}' });
      const project = await factor(body, { frequency: ${frequency} }, { threads: 1 });
      await project.solve(${JSON.stringify(question)});
      await project.close();`;
    writeFileSync(join(folder, 'job.mjs'), code);
    execFileSync(process.execPath, [join(folder, 'job.mjs')]);
  };

const jobs: Record<string, [small: Job, large: Job]> = {
  'A fluid': [
    sweep(`quadraticsphere.msh --boundary fluid:1200,1700 --frequency 1kHz ${PATTERN}`),
    sweep(`ribcage4-h-4.msh --unit mm --boundary fluid:1900,3500 --frequency 50kHz ${PATTERN}`),
  ],
  'A ground': [
    sweep(`20mm-xyz-cube.stl --unit mm --ground=-0.04 --frequency 8kHz ${OVER_GROUND}`),
    sweep(`torus.STL --ground=-0.6 --frequency 700 ${OVER_GROUND}`),
  ],
  'An interior': [
    room(
      'cuboid_quadrangle.msh --boundary impedance:5 --frequency 200 --point-source 0.3,0.2,0.1',
      '0.7,0.6,0.5',
    ),
    room(
      'just_cube.inp --unit cm --boundary impedance:10 --frequency 1500 --point-source 0.3,0.2,-0.1',
      '0.7,0.6,-0.5',
    ),
  ],
  Bands: [
    sweep(
      'sphere_bbe.ply --unit cm --medium air --frequency 250:500:1/3oct --bands 1/3 --source 0,0 --azimuth 0:180:30',
    ),
    sweep(
      'Loudspeaker.msh --medium air --frequency 1kHz:2kHz:1/3oct --bands 1/3 --vibrate 2=1 --totals',
    ),
  ],
  'A pulse': [
    sweep(
      'sphere_ascii.ply --unit cm --boundary soft --pulse 38kHz,0.2ms --monostatic --azimuth 0',
    ),
    sweep('quadknot.obj --unit mm --boundary soft --pulse 5kHz,2ms --monostatic --azimuth 0'),
  ],
  'Factor, then one source': [
    factorThenSolve('quadknot.obj --unit mm --medium air --frequency 1500', PATTERN),
    factorThenSolve(
      '../products/head/head.obj --medium air --frequency 6kHz',
      '--vibrate ear=0.1 --azimuth 0:355:5',
    ),
  ],
  'Factor, then 360 echoes': [
    factorThenSolve(
      '20mm-xyz-cube.stl --unit mm --frequency 38kHz',
      '--monostatic --azimuth 0:359:1',
    ),
    factorThenSolve(
      'ribcage4-h-4.msh --unit mm --frequency 40kHz',
      '--monostatic --azimuth 0:359:1',
    ),
  ],
  'A study file': [
    study('sphere_bbe.ply', 'mm', 50_000),
    study('brainImageSmooth.vtk', 'mm', 38_000),
  ],
  'The API': [script('sphere_bbe.ply', 'mm', 50_000), script('torus.STL', 'm', 3000)],
};

export function doors({ products }: ProductOptions): void {
  const programs = [distributedFile('echolu.js'), releasedProgram(LAST_RELEASE)];
  const rows = Object.entries(jobs).flatMap(([name, sizes]) =>
    sizes.map((job, at) => {
      const [now, before] = programs.map((program) =>
        withFolder((folder) => {
          const elapsed = stopwatch();
          job(join(products, '../meshes'), folder, program);
          return elapsed();
        }),
      );
      const times = [now, before, before / now].map((value) => value.toFixed(1));
      return [`${name}, ${at === 0 ? 'small' : 'large'}`, ...times, verdict(now < before)];
    }),
  );
  printTable('Whole jobs on one core, in seconds', [
    ['', 'Now', LAST_RELEASE, 'Gain', '> 1'],
    ...rows,
  ]);
}
