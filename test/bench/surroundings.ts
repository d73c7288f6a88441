import { join } from 'node:path';
import { relativeDifference } from '../../common/complex.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { mirrorBody } from '../../geometry/planes/mirror.js';
import { splitMesh } from '../../geometry/planes/split-mesh.js';
import { media } from '../../main/contract/media.js';
import { Engine } from '../../main/engine/engine.js';
import { asking, vibrating } from '../support/exact-cases.js';
import { translateMesh } from '../support/mesh-generators.js';
import { AZIMUTHS, valuesOf } from '../support/revolved-bodies.js';
import { settingsAt } from '../support/settings.js';
import { hasShared, sharedDirectory } from '../support/shared.js';
import { printTable, rigidJob, secondsOf, verdict, withFolder } from './measure.js';

export function groundCost(): void {
  const jobs = {
    'Sphere, ka = 15, a radius over it': ['shape:sphere,radius=1 --wavenumber 15', -2],
    'Submarine, k = 4, its keel 0.5 m over it': [rigidJob, -4.25],
  };
  const rows = Object.entries(jobs).map(([name, [job, height]]) => {
    const [alone, above] = ['', ` --ground ${height}`].map((more) =>
      withFolder((folder) => secondsOf(`factor ${job}${more} -o ${folder}/a.echolu`)),
    );
    return [
      name,
      alone.toFixed(1),
      `${(above / alone).toFixed(2)} ${verdict(above <= 1.5 * alone)}`,
    ];
  });
  printTable('Factoring over a ground plane', [['', 'Alone, s', '≤ 1.5'], ...rows]);
}

/** The loudspeaker is symmetric in y. Its quarter is cut through the woofer too, and stands for a cabinet that is. */
export async function mirrorGain(): Promise<void> {
  if (!hasShared) return console.log('\nThe loudspeaker is absent, so its mirrors are skipped.');
  const engine = new Engine();
  const real = await engine.loadBody({
    source: join(sharedDirectory, 'meshes', 'Loudspeaker.msh'),
  });
  const half = splitMesh(real.mesh, { axis: 1, offset: 0, sign: 1 }).front;
  const quarter = splitMesh(translateMesh(half, [0.045, 0, 0]), {
    axis: 0,
    offset: 0,
    sign: -1,
  }).front;
  const result = {
    kind: 'farField' as const,
    receivers: { azimuths: AZIMUTHS, elevations: [-30, 45, 80] },
  };
  const questions = [
    asking(vibrating('2'), result),
    asking({ kind: 'planeWaves', directions: [{ azimuth: 30, elevation: 20 }] }, result),
  ];
  const rows = [];
  for (const [name, part, mirrors] of [
    ['Half', half, ['y']],
    ['Quarter', quarter, ['x', 'y']],
  ] as const) {
    const unfolded = mirrorBody(bodyFromMesh(name, part), [...mirrors], false);
    for (const frequency of [2000, 10_000]) {
      const runs = [];
      for (const body of [
        unfolded,
        { ...unfolded, report: { ...unfolded.report, mirrors: [...mirrors] } },
      ]) {
        const factorization = await engine.factor(
          body,
          settingsAt(1, 'rigid', { frequency, medium: media.air }),
        );
        runs.push({
          ...factorization.summary,
          values: [
            await valuesOf(factorization, questions[0]),
            await valuesOf(factorization, questions[1]),
          ],
        });
        factorization.close();
      }
      const [whole, own] = runs;
      const miss = Math.max(
        ...own.values.map(({ values }, at) => relativeDifference(values, whole.values[at].values)),
      );
      const gain = whole.seconds.total / own.seconds.total;
      rows.push([
        name,
        frequency,
        `${(100 * miss).toPrecision(2)} % ${verdict(miss <= 0.01)}`,
        whole.seconds.total.toFixed(1),
        `${gain.toFixed(2)} ${verdict(gain >= 2 ** mirrors.length)}`,
        (whole.seconds.factor / own.seconds.factor).toFixed(2),
        (whole.factorBytes / own.factorBytes).toFixed(2),
      ]);
    }
  }
  await engine.close();
  printTable('A mirrored loudspeaker against the whole', [
    ['', 'Hz', 'Difference', 'Whole, s', 'Gain in time', 'in elimination', 'in factors'],
    ...rows,
  ]);
}
