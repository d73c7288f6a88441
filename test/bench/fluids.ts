import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { modulus } from '../../common/complex.js';
import { Engine } from '../../main/engine/engine.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { asking, nestedSpheres, type Ball } from '../support/exact-cases.js';
import { projectRoot } from '../support/project-root.js';
import { valuesOf } from '../support/revolved-bodies.js';
import { parseCsv } from '../support/csv-rows.js';
import { hasShared, referenceSoundSpeed, sharedDirectory } from '../support/shared.js';
import { echolu, printTable, secondsOf, verdict, withFolder } from './measure.js';

const ball = (radius: number, density: number, speed: number): Ball => [
  radius,
  density / 1026.8,
  speed / referenceSoundSpeed,
];
const [weak, flesh] = [ball(0.01, 1028.9, 1480.3), ball(0.01, 1070, 1570)];

/** The spheres of Jech et al. (2015), against their series. */
export async function fluidSpheres(): Promise<void> {
  const spheres: Record<string, [Ball[], { radius: number; condition: 'soft' }?]> = {
    Gas: [[ball(0.01, 1.24, 345)]],
    Weak: [[weak]],
    'Shell on a soft core': [[weak], { radius: 0.009, condition: 'soft' }],
    'Shell on a weak core': [[weak, ball(0.009, 1031, 1483.3)]],
    'Shell on gas': [[flesh, ball(0.009, 1.24, 345)]],
  };
  const engine = new Engine();
  const echo = asking(
    { kind: 'monostatic' },
    { kind: 'farField', receivers: { azimuths: [0], elevations: [0] } },
  );
  console.log('\nThe spheres of Jech et al.: the error of the echo, which may be 0.1 dB');
  for (const kilohertz of (process.env.ECHOLU_KILOHERTZ ?? '12,38,70,120,200,400')
    .split(',')
    .map(Number)) {
    for (const [name, [balls, core]] of Object.entries(spheres).filter(([own]) =>
      new RegExp(process.env.ECHOLU_SPHERES ?? '').test(own),
    )) {
      const { body, settings, series } = nestedSpheres(
        (2000 * Math.PI * kilohertz) / referenceSoundSpeed,
        balls,
        core,
      );
      const elapsed = stopwatch();
      const factorization = await engine.factor(
        typeof body === 'string' ? await engine.loadBody({ source: body }) : body,
        settings,
      );
      const {
        values: [re, im],
        errorEstimates: [stated],
      } = await valuesOf(factorization, echo);
      factorization.close();
      const right = series.amplitude(-1);
      const [level, error] = [
        20 * Math.log10(Math.hypot(re, im) / modulus(right)),
        Math.hypot(re - right.re, im - right.im),
      ];
      console.log(
        `${name}, ${kilohertz} kHz: ${level.toFixed(4)} dB, stated over true ${(stated / error).toPrecision(2)}, n = ${factorization.summary.unknowns}, ${elapsed().toFixed(0)} s, ${verdict(Math.abs(level) <= 0.1 && 3 * stated >= error)}`,
      );
    }
  }
  await engine.close();
}

/** Against the paper's table, and against the distorted-wave Born approximation, which is closed for a spheroid. */
export function weakSpheroid(): void {
  if (!hasShared) return console.log('\nThe table is absent, so the weak spheroid is skipped.');
  const table = parseCsv(
    readFileSync(join(sharedDirectory, 'reference', 'jech2015-angle.csv'), 'utf8').replaceAll(
      '\r',
      '',
    ),
  );
  const rows = parseCsv(
    echolu(
      `sweep shape:spheroid,major=0.07,minor=0.01 --frequency 38kHz --sound-speed ${referenceSoundSpeed} --density 1026.8 --boundary fluid:1028.9,1480.3 --monostatic --azimuth 0:90:2 --errors`,
    ),
  );
  const [k, g, h] = [(2 * Math.PI * 38_000) / referenceSoundSpeed, weak[1], weak[2]];
  const born = (degrees: number) => {
    const x =
      ((2 * k) / h) *
      Math.hypot(
        0.07 * Math.cos((degrees * Math.PI) / 180),
        0.01 * Math.sin((degrees * Math.PI) / 180),
      );
    return (
      20 *
      Math.log10(
        Math.abs(
          ((k / h) ** 2 *
            0.07 *
            0.01 ** 2 *
            (1 / (g * h * h) - 2 + 1 / g) *
            (Math.sin(x) - x * Math.cos(x))) /
            x ** 3,
        ),
      )
    );
  };
  printTable('The weak spheroid at 38 kHz, in dB', [
    ['Angle', 'EchoLU', 'Stated error', 'The table less EchoLU', 'Born less EchoLU'],
    ...rows.map(({ target_strength_db: level, error_estimate: error }, at) => [
      2 * at,
      ...[
        level,
        20 * Math.log10(1 + error / 10 ** (level / 20)),
        table[at].ProlateSpheroid_WeaklyScattering - level,
        born(2 * at) - level,
      ].map((value) => value.toFixed(2)),
    ]),
  ]);
}

export function fishCost(): void {
  const rows = ['38kHz', '120kHz'].map((frequency) => {
    const [rigid, fluid] = ['rigid', 'flesh'].map((boundary) =>
      withFolder((folder) => {
        const elapsed = stopwatch();
        const { factorBytes } = JSON.parse(
          echolu(
            `factor ${join(projectRoot, 'assets/examples/herring.toml')} --frequency ${frequency} --boundary ${boundary} -o ${folder}/a.echolu --json`,
          ),
        );
        const factoring = elapsed();
        return [
          factoring,
          factoring +
            secondsOf(`solve ${folder}/a.echolu --monostatic --azimuth 0 --elevation 45:90:1`),
          factorBytes,
        ];
      }),
    );
    return [
      frequency,
      fluid[0].toFixed(1),
      ...[6, 6, 5].map(
        (most, at) =>
          `${(fluid[at] / rigid[at]).toFixed(2)} ${verdict(fluid[at] <= most * rigid[at])}`,
      ),
    ];
  });
  printTable('A fish of flesh over the same fish rigid', [
    ['', 'factor, s', 'factor ≤ 6', 'with 46 tilts ≤ 6', 'Factors ≤ 5'],
    ...rows,
  ]);
}
