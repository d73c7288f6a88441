import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../main/engine/engine.js';
import { relativeDifference } from '../../common/complex.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { pointAt, subtract } from '../../geometry/vector.js';
import { settingsAt } from '../support/settings.js';
import { hasShared, sharedDirectory } from '../support/shared.js';
import { printTable, verdict } from './measure.js';
import * as needs from '../support/needs.js';

const directions = spherePoints(6);

/** Every closed body that other people's tools saved, three wavelengths across, at default settings. */
export async function realMeshes(): Promise<void> {
  if (!hasShared) return console.log('\nThe third-party meshes are absent, so they are skipped.');
  const folder = join(sharedDirectory, 'meshes');
  const lines = readFileSync(join(folder, 'expected.csv'), 'utf8').split('\n');
  const engine = new Engine();
  const rows = [];
  for (const name of lines
    .filter((line) => line.includes(',yes,'))
    .map((line) => line.split(',')[0])) {
    const body = await engine.loadBody({ source: join(folder, name) });
    const length = Math.max(...subtract(body.report.bounds.max, body.report.bounds.min));
    for (const boundary of ['rigid', 'soft'] as const) {
      const factorization = await engine.factor(body, settingsAt((6 * Math.PI) / length, boundary));
      const there: number[] = [];
      for (let source = 0; source < 6; source++)
        there.push(
          ...(await needs.bistatic(factorization, pointAt(directions, source), directions)),
        );
      const back = there.map(
        (_, part) => there[12 * ((part >> 1) % 6) + 2 * Math.floor(part / 12) + (part % 2)],
      );
      const asymmetry = relativeDifference(Float64Array.from(there), Float64Array.from(back));
      const { unknowns, seconds, errorEstimate } = factorization.summary;
      factorization.close();
      rows.push([
        name,
        boundary,
        unknowns,
        seconds.total.toFixed(1),
        errorEstimate.toExponential(1),
        asymmetry.toExponential(1),
        verdict(asymmetry <= 0.02),
      ]);
    }
  }
  await engine.close();
  printTable('Real meshes', [
    ['File', '', 'Unknowns', 'Seconds', 'Estimate', 'Reciprocity', '≤ 2 %'],
    ...rows,
  ]);
}
