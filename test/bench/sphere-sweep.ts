import { Engine } from '../../main/engine/engine.js';
import { norm } from '../../common/complex.js';
import { settingsAt } from '../support/settings.js';
import { hasShared, referenceColumn, referenceSoundSpeed } from '../support/shared.js';
import { printTable, verdict } from './measure.js';
import { writePlot, type Curve } from './svg-plot.js';
import * as needs from '../support/needs.js';

/** Every frequency of the published sphere table, at default settings. */
export async function sphereSweep(): Promise<void> {
  if (!hasShared)
    return console.log('\nThe published table is absent, so the sphere sweep is skipped.');
  const columns = [
    ['rigid', 'Sphere_Rigid'],
    ['soft', 'Sphere_PressureRelease'],
  ] as const;
  const sweeps = await Promise.all(
    columns.map(async ([boundary, column]) => {
      const engine = new Engine({ threads: 1 });
      const body = await engine.loadBody({ source: 'shape:sphere,radius=0.01' });
      const rows = [];
      for (const { frequency, targetStrength } of referenceColumn(column)) {
        const factorization = await engine.factor(
          body,
          settingsAt((2 * Math.PI * frequency) / referenceSoundSpeed, boundary),
        );
        const found =
          20 * Math.log10(norm(await needs.monostatic(factorization, Float64Array.of(0, 1, 0))));
        factorization.close();
        rows.push({ kilohertz: frequency / 1000, published: targetStrength, found });
      }
      await engine.close();
      return {
        boundary,
        rows,
        worst: Math.max(...rows.map(({ found, published }) => Math.abs(found - published))),
      };
    }),
  );
  printTable('A sphere of radius 1 cm against Jech et al. (2015), 12 to 400 kHz', [
    ['', 'Frequencies', 'Worst dB', '≤ 0.1'],
    ...sweeps.map(({ boundary, rows, worst }) => [
      boundary,
      rows.length,
      worst.toFixed(3),
      verdict(worst <= 0.1),
    ]),
  ]);
  const curves = (value: (row: (typeof sweeps)[0]['rows'][0]) => number) =>
    sweeps.map(({ boundary, rows }): Curve => ({
      name: boundary,
      style: 'line',
      points: rows.map((row) => [row.kilohertz, value(row)]),
    }));
  writePlot(
    'sphere-sweep',
    ['Frequency, kHz', 'Target strength, dB re 1 m²'],
    'value',
    curves(({ found }) => found),
  );
  writePlot(
    'sphere-sweep-error',
    ['Frequency, kHz', 'EchoLU less published, dB'],
    'value',
    curves(({ found, published }) => found - published),
  );
}
