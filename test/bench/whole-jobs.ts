// Whole jobs, from a mesh file to a CSV file, against the first release.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { geometryOf } from '../../geometry/curved-triangle.js';
import { exportSurface } from '../../geometry/export/export-surface.js';
import type { Mesh } from '../../geometry/mesh.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { formatBytes } from '../../main/contract/format.js';
import { parseCsv } from '../support/csv-rows.js';
import { projectRoot } from '../support/project-root.js';
import { lumpyBody } from '../support/scan.js';
import { sharedDirectory } from '../support/shared.js';
import { echolu, printTable, secondsOf, verdict, withFolder, withProject } from './measure.js';
import { releasedProgram } from './release.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { sphereFarField } from '../support/exact-sphere.js';

const HULL = join(projectRoot, 'assets/examples/submarine.msh');
const HULL_METRES = 62;
const ECHOES = '--monostatic --azimuth 0:359:1';

/** The largest difference between two CSV files, over each value or the median one, if that is larger. */
function largestDifference(path: string, reference: string, column: string): number {
  const [own, other] = [path, reference].map((each) =>
    parseCsv(readFileSync(each, 'utf8')).map((row) => [
      row[column.replace('*', 're')],
      row[column.replace('*', 'im')],
    ]),
  );
  const sizes = other.map((value) => Math.hypot(...value));
  const median = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
  return Math.max(
    ...own.map(
      ([re, im], at) =>
        Math.hypot(re - other[at][0], im - other[at][1]) / Math.max(sizes[at], median),
    ),
  );
}

const percent = (share: number) => `${(100 * share).toPrecision(2)} %`;

function gainRow(name: string, now: number, before: number, least: number) {
  return [
    name,
    now.toFixed(1),
    before.toFixed(1),
    `${(before / now).toFixed(1)}×`,
    `≥ ${least}× ${verdict(before >= least * now)}`,
  ];
}

const GAIN_COLUMNS = ['', 'Seconds', 'First release', 'Gain', 'Target'];

/** Needs Gmsh. The reference keeps the head's own facets, and is corrected to the next order. */
export function head(): void {
  withFolder((folder) => {
    const sizes = '-setnumber finest 0.001 -setnumber coarsest 0.01 -setnumber grading 1.55';
    // Gmsh warns of the tiny triangles at the tip of the nose, and then ends with status 0.
    execFileSync(
      'gmsh',
      [
        '-2',
        join(projectRoot, 'build/examples/head.geo'),
        ...sizes.split(' '),
        '-o',
        `${folder}/head.msh`,
      ],
      { stdio: 'ignore' },
    );
    const points = spherePoints(120).map((value) => 1.2 * value);
    writeFileSync(
      `${folder}/points.csv`,
      Array.from({ length: 120 }, (_, at) => points.subarray(3 * at, 3 * at + 3).join()).join('\n'),
    );
    const rows = [4, 10].map((kilohertz) => {
      const body = `${folder}/head.msh --medium air --frequency ${kilohertz}kHz`;
      const question = `--vibrate concha=1 --points ${folder}/points.csv`;
      const now = secondsOf(`sweep ${body} ${question} --threads 1 -o ${folder}/now.csv`);
      const before = [
        `factor ${body} --threads 1 -o ${folder}/a.echolu`,
        `solve ${folder}/a.echolu ${question} --threads 1 -o ${folder}/before.csv`,
      ].reduce((sum, line) => sum + secondsOf(line, releasedProgram()), 0);
      echolu(
        `sweep ${body} ${question} --order 2 --accuracy 5% --tolerance 5e-4 -o ${folder}/fine.csv`,
      );
      const errors = ['now', 'before'].map((name) =>
        percent(largestDifference(`${folder}/${name}.csv`, `${folder}/fine.csv`, 'total_*_pa')),
      );
      return [...gainRow(`${kilohertz} kHz`, now, before, 3), ...errors];
    });
    printTable('A graded head of 17,000 triangles: one ear, 120 points, one core', [
      [...GAIN_COLUMNS, 'Error', 'First release'],
      ...rows,
    ]);
  });
}

/**
 * The first release factors at every frequency, so every tenth one stands for ten. It runs on one
 * core and is credited with a perfect use of the others, since so few frequencies would leave them idle.
 */
export function loudspeaker(): void {
  withFolder((folder) => {
    const job = `sweep ${join(sharedDirectory, 'meshes/Loudspeaker.msh')} --medium air --vibrate 2=1 --azimuth 0:355:5 -o ${folder}/a.csv --frequency`;
    const sampled = Array.from({ length: 20 }, (_, at) => 100 * 100 ** ((10 * at + 4.5) / 199));
    const [now, before] = [
      secondsOf(`${job} 100:10kHz:200log`),
      (10 * secondsOf(`${job} ${sampled.join()} --threads 1`, releasedProgram())) /
        availableParallelism(),
    ];
    printTable('A real loudspeaker at 200 frequencies and 72 directions', [
      GAIN_COLUMNS,
      gainRow('100 Hz to 10 kHz', now, before, 10),
    ]);
  });
}

const hullAt = (wavelengths: number) =>
  `${HULL} --wavenumber ${(2 * Math.PI * wavelengths) / HULL_METRES}`;

function hullJob(wavelengths: number, echoes: string) {
  const elapsed = stopwatch();
  return withProject(hullAt(wavelengths), (summary, project) => {
    echolu(`solve ${project} ${ECHOES} -o ${echoes}`);
    return { ...summary, wholeSeconds: elapsed() };
  });
}

function releasedHullJob(wavelengths: number, echoes: string) {
  const program = releasedProgram();
  const elapsed = stopwatch();
  const summary = JSON.parse(
    echolu(`factor ${hullAt(wavelengths)} -o ${echoes}.echolu --json`, {}, program),
  );
  echolu(`solve ${echoes}.echolu ${ECHOES} -o ${echoes}`, {}, program);
  return { ...summary, wholeSeconds: elapsed() };
}

export function hull(wavelengths: number): void {
  withFolder((folder) => {
    const [own, other] = ['now.csv', 'before.csv'].map((name) => join(folder, name));
    const [now, before] = [hullJob(wavelengths, own), releasedHullJob(wavelengths, other)];
    printTable(`A rigid hull ${wavelengths} wavelengths long, and 360 echoes`, [
      GAIN_COLUMNS,
      gainRow('Factoring and solving', now.wholeSeconds, before.wholeSeconds, 3),
      [
        'Peak memory',
        formatBytes(now.peakBytes),
        formatBytes(before.peakBytes),
        '',
        verdict(now.peakBytes <= before.peakBytes),
      ],
      ['Unknowns', now.unknowns, before.unknowns, '', ''],
      [
        'The largest difference of an echo',
        percent(largestDifference(own, other, 'amplitude_*_m')),
        '',
        '',
        '',
      ],
    ]);
  });
}

/** The reference has its own patches and factors, made for a tenth of the error, and no check. */
export function worstEcho(): void {
  withFolder((folder) => {
    const [own, reference] = ['own.csv', 'reference.csv'].map((name) => join(folder, name));
    const { wholeSeconds } = hullJob(50, own);
    echolu(`sweep ${hullAt(50)} --accuracy 0.1% --unchecked ${ECHOES} -o ${reference}`);
    const worst = largestDifference(own, reference, 'amplitude_*_m');
    printTable('A rigid hull 50 wavelengths long, and 360 echoes', [
      ['Seconds', wholeSeconds.toFixed(1), ''],
      ['The worst echo, off those at an accuracy of 0.1 %', percent(worst), verdict(worst <= 0.01)],
    ]);
  });
}

export function longHull(wavelengths: number, mostMinutes: number): void {
  const { unknowns, wholeSeconds, peakBytes } = withFolder((folder) =>
    hullJob(wavelengths, join(folder, 'echoes.csv')),
  );
  printTable(`The hull at ${wavelengths} wavelengths`, [
    ['Unknowns', unknowns, ''],
    ['Minutes', (wholeSeconds / 60).toFixed(1), verdict(wholeSeconds <= 60 * mostMinutes)],
    ['Peak memory', formatBytes(peakBytes), verdict(peakBytes <= 24 * 2 ** 30)],
  ]);
}

export function largestSphere(): void {
  const elapsed = stopwatch();
  withProject('shape:sphere,radius=1 --wavenumber 150', ({ unknowns, peakBytes }, project) => {
    const rows = parseCsv(echolu(`solve ${project} --source 0,0 --azimuth 0:180:1`));
    const minutes = elapsed() / 60;
    const error = Math.max(
      ...rows.map((row) => {
        const exact = sphereFarField(
          'rigid',
          150,
          1,
          -Math.cos((row.receiver_azimuth_deg * Math.PI) / 180),
        );
        return (
          Math.hypot(row.amplitude_re_m - exact.re, row.amplitude_im_m - exact.im) /
          Math.hypot(exact.re, exact.im)
        );
      }),
    );
    printTable('A rigid sphere at ka = 150', [
      ['Unknowns', unknowns, ''],
      ['Minutes', minutes.toFixed(1), verdict(minutes <= 60)],
      ['Peak memory', formatBytes(peakBytes), verdict(peakBytes <= 24 * 2 ** 30)],
      ['The worst of 181 directions, off the series', percent(error), verdict(error <= 0.01)],
    ]);
  });
}

export function scan(): void {
  withFolder((folder) => {
    const solve = (name: string, mesh: Mesh, options = '') => {
      writeFileSync(
        `${folder}/${name}`,
        exportSurface(
          { ...mesh, geometry: geometryOf(mesh) },
          name.endsWith('stl') ? 'stl' : 'msh',
        ),
      );
      const start = performance.now();
      return withProject(
        `${folder}/${name} --wavenumber ${10 * Math.PI}${options}`,
        ({ unknowns }, project) => {
          echolu(`solve ${project} ${ECHOES} -o ${folder}/${name}.csv`);
          return { unknowns, seconds: (performance.now() - start) / 1000 };
        },
      );
    };
    const [dense, clean] = [solve('scan.stl', lumpyBody(158)), solve('clean.msh', lumpyBody(7, 2))];
    solve('fine.msh', lumpyBody(16, 2), ' --order 4 --accuracy 0.2%');
    const [difference, ofClean] = ['scan.stl', 'clean.msh'].map((name) =>
      largestDifference(`${folder}/${name}.csv`, `${folder}/fine.msh.csv`, 'amplitude_*_m'),
    );
    printTable('A scan of 499,280 triangles, 5 wavelengths long, against 980 curved ones', [
      ['Unknowns', dense.unknowns, clean.unknowns, verdict(dense.unknowns <= 3 * clean.unknowns)],
      ['Seconds', dense.seconds.toFixed(1), clean.seconds.toFixed(1), ''],
      [
        '360 echoes, off those of 5,120 curved triangles',
        percent(difference),
        percent(ofClean),
        verdict(difference <= 0.01),
      ],
    ]);
  });
}
