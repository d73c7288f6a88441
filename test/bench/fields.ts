import { Engine } from '../../main/engine/engine.js';
import { stopwatch } from '../../main/engine/stopwatch.js';
import { settingsAt } from '../support/settings.js';
import { printTable, verdict } from './measure.js';
import * as needs from '../support/needs.js';

/** Many points, and a vibrating body, against the time that the factorization took. */
export async function fields(): Promise<void> {
  const engine = new Engine();
  const body = await engine.loadBody({ source: 'shape:wiggly-torus,cells=71' });
  const factorization = await engine.factor(body, settingsAt(4, 'rigid', { order: 4 }));
  const { unknowns, seconds } = factorization.summary;
  const slice = new Float64Array(3 * 500 * 500).map((_, at) => {
    const point = Math.floor(at / 3);
    return [(point % 500) / 40 - 6.2, Math.floor(point / 500) / 40 - 6.2, 0.3][at % 3];
  });
  const row = async (name: string, work: () => Promise<unknown>) => {
    const elapsed = stopwatch();
    await work();
    const ratio = elapsed() / seconds.factor;
    return [name, elapsed().toFixed(1), ratio.toFixed(2), verdict(ratio < 1)];
  };
  const rows = [
    await row('A slice of 500 × 500', () =>
      needs.pressure(factorization, { kind: 'planeWave', direction: [1, 0, 0] }, slice, {
        unchecked: true,
      }),
    ),
    await row('The whole body vibrating', () =>
      needs.radiate(
        factorization,
        { kind: 'vibration', velocities: [{ velocity: { re: 1, im: 0 } }] },
        Float64Array.of(1, 0, 0),
        { unchecked: true },
      ),
    ),
  ];
  factorization.close();
  await engine.close();
  printTable(`Rigid torus, n = ${unknowns}, factored in ${seconds.factor.toFixed(1)} s`, [
    ['', 'Seconds', 'Ratio', '< 1'],
    ...rows,
  ]);
}
