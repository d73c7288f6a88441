import { Engine } from '../../../main/engine/engine.js';
import { stopwatch } from '../../../main/engine/stopwatch.js';
import { bentDuct, cornerReflector, slottedBox } from '../../support/block-bodies.js';
import { questionOf, settingsOf, valuesOf, type Problem } from '../../support/revolved-bodies.js';
import { outcomeOf, printOutcome, printOutcomes, type Outcome } from './run.js';

const driven = { velocities: { driver: 1 } };

/** Default settings against other, finer factors, whose answer is checked to a twentieth as much. */
export async function trialWithoutAxis(): Promise<void> {
  const engine = new Engine();
  const outcomes: Outcome[] = [];
  for (const [body, problem] of [
    [bentDuct(), { wavenumber: 6, ...driven }],
    [slottedBox(), { wavenumber: 1.2, ...driven }],
    [cornerReflector(), { wavenumber: 40 }],
  ] as [ReturnType<typeof bentDuct>, Problem][]) {
    const elapsed = stopwatch();
    const run = async (changes: object) => {
      const factorization = await engine.factor(body, settingsOf(problem, changes));
      return valuesOf(factorization, questionOf(problem)).finally(() => factorization.close());
    };
    const found = await run({});
    const seconds = elapsed();
    const finer = await run({ accuracy: 5e-4 });
    outcomes.push(outcomeOf(body.name, found, finer.values));
    printOutcome(
      outcomes.at(-1),
      `${seconds.toFixed(1)} s; the finer run states ${(100 * finer.check.errorEstimate).toPrecision(2)} %`,
    );
  }
  await engine.close();
  printOutcomes('Bodies with no axis', outcomes);
}
