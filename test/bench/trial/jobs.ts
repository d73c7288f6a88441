import { coordinateValues } from '../../../main/contract/dataset.js';
import { Engine } from '../../../main/engine/engine.js';
import { stopwatch } from '../../../main/engine/stopwatch.js';
import { stacked } from '../../../main/observables/result.js';
import { runStudy } from '../../../main/study/run.js';
import { drawJobs } from '../../support/generated-jobs.js';
import { errorOf } from '../../support/judge-job.js';
import { printTable, verdict } from '../measure.js';

const percent = (share: number) => `${(100 * share).toPrecision(2)} %`;

/** Whole jobs at default settings, from the study to the final table, against closed forms. */
export async function trialOfJobs(): Promise<void> {
  const {
    ECHOLU_TRIAL_SEED: seed = '1',
    ECHOLU_TRIAL_JOBS: count = '200',
    ECHOLU_TRIAL_KIND: only = '',
    ECHOLU_TRIAL_THREADS: threads,
  } = process.env;
  const engine = new Engine(threads ? { threads: Number(threads) } : {});
  const outcomes = [];
  for (const [index, job] of drawJobs(Number(seed), Number(count)).entries()) {
    const { bands, questions } = job.study;
    const name = `${index} ${job.name}, ${bands ? 'bands' : questions[0].result.kind}`;
    if (!new RegExp(only).test(name)) continue;
    const elapsed = stopwatch();
    let solves = 0;
    const { results } = await runStudy(job.study, { engine, onFrame: () => solves++ });
    const dataset = stacked(results[0]);
    const seconds = elapsed().toFixed(1);
    const [error, stated] = [errorOf(job, dataset), dataset.check.errorEstimate];
    const isTold = stated > dataset.check.accuracy && dataset.warnings.length > 0;
    outcomes.push({ error, stated, isTold });
    const rows = coordinateValues(dataset, dataset.axes[0].coordinates[0].name).length;
    console.log(
      `${name}: off by ${percent(error)}, stated ${percent(stated)}${isTold ? ', warned' : ''}; ${rows} rows from ${solves} solves in ${seconds} s`,
    );
  }
  await engine.close();
  const silent = outcomes.filter(({ error, isTold }) => !(error <= 0.02) && !isTold).length;
  const within = outcomes.filter(({ error }) => error <= 0.01).length;
  printTable(`The trial of whole jobs, of seed ${seed}`, [
    ['Over 2 % without a warning', silent, verdict(silent === 0)],
    ['Within 1 %', `${within} of ${outcomes.length}`, ''],
    ['Warned', outcomes.filter(({ isTold }) => isTold).length, ''],
    ['Largest error', percent(Math.max(...outcomes.map(({ error }) => error))), ''],
  ]);
}
