// Other people's products, from a mesh file to a CSV file at default settings, against the last release.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatBytes } from '../../main/contract/format.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import type { StudyForecast } from '../../main/study/forecast.js';
import { projectRoot } from '../support/project-root.js';
import { echolu, printTable, verdict, withFolder } from './measure.js';
import { LAST_RELEASE, releasedProgram } from './release.js';

export interface ProductOptions {
  /** Holds `head/`, `horn-sub/` and `vented-sub/`, and lies beside `meshes/` and `tools/`. See docs/performance.md. */
  products: string;
  /** Leaves out the last release, which takes most of the time. */
  alone?: boolean;
}

/** Of the whole process, which reports its own peak as it ends. */
function costOf(job: string, program?: string): { seconds: number; peakBytes: number } {
  return withFolder((folder) => {
    const report = `process.on('exit', () => process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(join(folder, 'peak'))}, String(process.resourceUsage().maxRSS)))`;
    const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(report)}`;
    const elapsed = stopwatch();
    echolu(`sweep ${job} -o ${folder}/a.csv`, { NODE_OPTIONS }, program);
    const seconds = elapsed();
    return { seconds, peakBytes: 1024 * Number(readFileSync(join(folder, 'peak'), 'utf8')) };
  });
}

function compare(
  title: string,
  job: string,
  { alone }: ProductOptions,
  { gain, mostBytes = Infinity, rounds = 1 }: { gain: number; mostBytes?: number; rounds?: number },
): void {
  const programs = alone ? [undefined] : [undefined, releasedProgram(LAST_RELEASE)];
  const runs = Array.from({ length: rounds }, () => programs.map((each) => costOf(job, each)));
  const [now, before] = programs.map(
    (_, at) => runs.map((round) => round[at]).toSorted((a, b) => a.seconds - b.seconds)[0],
  );
  const { forecast }: StudyForecast = JSON.parse(echolu(`sweep ${job} --dry-run --json`));
  const time = forecast.seconds / now.seconds;
  const memory = (forecast.peakBytes + forecast.factorBytes) / now.peakBytes;
  const against = before && [
    LAST_RELEASE,
    before.seconds.toFixed(2),
    formatBytes(before.peakBytes),
    `${(before.seconds / now.seconds).toFixed(1)}× ≥ ${gain}× ${verdict(before.seconds >= gain * now.seconds)}`,
  ];
  printTable(title, [
    ['', 'Seconds', 'Peak', 'Target'],
    [
      'Now',
      now.seconds.toFixed(2),
      formatBytes(now.peakBytes),
      mostBytes < Infinity ? `${formatBytes(mostBytes)} ${verdict(now.peakBytes < mostBytes)}` : '',
    ],
    ...(against ? [against] : []),
    [
      'Forecast over now',
      time.toFixed(2),
      memory.toFixed(2),
      `2× ${verdict(time >= 0.5 && time <= 2)}, 30 % ${verdict(Math.abs(memory - 1) <= 0.3)}`,
    ],
  ]);
}

export function realHead(options: ProductOptions): void {
  const folder = join(options.products, 'head');
  for (const [frequency, gain] of [
    ['10kHz', 5],
    ['4kHz', 3],
  ] as const)
    compare(
      `A real head at ${frequency}: one ear, 120 microphones, one core`,
      `${folder}/head.obj --medium air --frequency ${frequency} --vibrate ear=0.1 --points ${folder}/microphones.csv --threads 1`,
      options,
      { gain },
    );
}

const subwooferAt = (frequencies: string, { products }: ProductOptions) =>
  `${products}/horn-sub/joined.obj --unit mm --mirror x,y --medium air --frequency ${frequencies} --vibrate DriverFront=1 --points ${products}/far-microphone.csv --threads 1`;

export function subwoofer(options: ProductOptions): void {
  compare('A horn subwoofer at 60 Hz, one core', subwooferAt('60', options), options, {
    gain: 10,
    mostBytes: 1.5e9,
  });
}

/** Seconds to set up, and for a frequency. The script costs the same at each, so a few stand for all. Needs SciPy and meshio. */
function scriptCost(
  { products }: ProductOptions,
  name = 'horn-sub',
  regions: object = { DriverFront: 1 },
): number[] {
  const script = `
import json, sys, time
sys.path.insert(0, sys.argv[1] + "/../../tools")
from cabinet import Cabinet, Driver
start = time.perf_counter()
box = Cabinet(sys.argv[1] + "/inside.msh", sys.argv[1] + "/outside.msh", scale=1e-3, mirrors="xy")
cone = Driver(json.loads(sys.argv[2]), axis=(0, 0, 1), parts=2, re=4.5, le=5e-3, bl=40, mmd=0.36, cms=6e-5, rms=9)
ready = time.perf_counter()
for frequency in (20, 60, 160, 400):
    box.drive(frequency, [cone], volts=2.83, point=(0, 0, 10))
print(ready - start, (time.perf_counter() - ready) / 4)`;
  return execFileSync(
    'python3',
    ['-B', '-c', script, join(products, name), JSON.stringify(regions)],
    {
      encoding: 'utf8',
      env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
    },
  )
    .split(' ')
    .map(Number);
}

function againstScript(title: string, job: string, [setUp, each]: number[], gain: number): void {
  const [{ seconds, peakBytes }, peer] = [costOf(job), setUp + 100 * each];
  printTable(`${title} at 100 frequencies from 20 to 400 Hz, one core`, [
    ['Now', seconds.toFixed(0), formatBytes(peakBytes)],
    [
      `cabinet.py, ${setUp.toFixed(1)} s and then ${each.toFixed(1)} s a frequency`,
      peer.toFixed(0),
      `${(peer / seconds).toFixed(1)}× ≥ ${gain}× ${verdict(peer >= gain * seconds)}`,
    ],
  ]);
}

export function ventedSubwoofer(options: ProductOptions): void {
  const { products } = options;
  const source = join(products, 'vented-sub');
  withFolder((folder) => {
    const motor = [
      're = 4.5',
      'le = 0.0051',
      'bl = 40',
      'mmd = 0.362',
      'cms = 0.000059',
      'rms = 9.01',
    ];
    const cone = ['name = "woofer"', 'regions = { CONE = 1, SURROUND = 0.7 }', 'axis = [0, 0, 1]'];
    writeFileSync(`${folder}/drivers.toml`, ['[[drivers]]', ...cone, ...motor].join('\n'));
    againstScript(
      'A vented subwoofer with its drivers',
      `${source}/inside.msh ${source}/outside.msh --boundary inside.INTERFACE=open --unit mm --mirror x,y --medium air --frequency 20:400:100log --drivers ${folder}/drivers.toml --threads 1`,
      scriptCost(options, 'vented-sub', { CONE: 1, SURROUND: 0.7 }),
      3,
    );
  });
}

export function subwooferByParts(options: ProductOptions): void {
  const { products } = options;
  const [setUp, each] = scriptCost(options);
  const files = `${products}/horn-sub/inside.msh ${products}/horn-sub/outside.msh --boundary inside.interface=open`;
  const { seconds, peakBytes } = costOf(subwooferAt('60', options).replace(/^\S+/, files));
  printTable('A horn subwoofer from its designer’s two files at 60 Hz, one core', [
    ['Now', seconds.toFixed(1), formatBytes(peakBytes)],
    [
      `cabinet.py, ${setUp.toFixed(1)} s to set up and ${each.toFixed(1)} s to solve`,
      (setUp + each).toFixed(1),
      verdict(seconds < setUp + each),
    ],
  ]);
}

/** Needs Gmsh. */
export function silencer(): void {
  const rows = withFolder((folder) =>
    [
      ['Second order, 30 mm', '0.03', '2'],
      ['Flat facets, 12 mm', '0.012', '1'],
    ].map(([name, size, order]) => {
      const source = join(projectRoot, 'test/bench/silencer.geo');
      execFileSync(
        'gmsh',
        ['-2', source, '-clmax', size, '-order', order, '-o', `${folder}/a.msh`],
        { stdio: 'ignore' },
      );
      const { seconds } = costOf(
        `${folder}/a.msh --medium air --interior --boundary perforate=perforate:3mm,1mm,0.25 --fill 0.2,0.05,0=porous:5000 --frequency 10:3000:10 --transmission-loss inlet,outlet`,
      );
      return [name, seconds.toFixed(0), `under 120 s ${verdict(seconds < 120)}`];
    }),
  );
  printTable('A whole silencer with a perforated pipe and wool, 300 frequencies to 3 kHz', rows);
}

export function subwooferResponse(options: ProductOptions): void {
  againstScript('A horn subwoofer', subwooferAt('20:400:100log', options), scriptCost(options), 2);
}

export function verticalPolar(options: ProductOptions): void {
  compare(
    'A real loudspeaker at 200 frequencies from 100 Hz to 10 kHz: the vertical polar',
    `${options.products}/../meshes/Loudspeaker.msh --medium air --frequency 100:10kHz:200log --vibrate 2=1 --azimuth 0 --elevation=-90:90:5`,
    options,
    { gain: 10 },
  );
}

/** Needs Gmsh. */
export function waveguide(options: ProductOptions): void {
  withFolder((folder) => {
    const source = join(projectRoot, 'test/bench/horn.geo');
    execFileSync('gmsh', ['-2', source, '-o', `${folder}/horn.msh`], { stdio: 'ignore' });
    compare(
      'A quarter of a horn in its cabinet at 100 frequencies from 200 Hz to 20 kHz: both polar planes',
      `${folder}/horn.msh --mirror x,y --medium air --frequency 200:20kHz:100log --vibrate driver=1 --levels --azimuth 0,90 --elevation=-90:90:5`,
      options,
      { gain: 6 },
    );
  });
}

export function smallJob(options: ProductOptions): void {
  compare(
    'One echo of a sphere at ka = 1: the least of 5 runs',
    'shape:sphere,radius=1 --wavenumber 1 --monostatic --azimuth 0',
    options,
    { gain: 3, rounds: 5 },
  );
}
