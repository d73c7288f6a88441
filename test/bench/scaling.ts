import { Engine } from '../../main/engine/engine.js';
import { formatBytes } from '../../main/contract/format.js';
import { sum } from '../../geometry/measure.js';
import { settingsAt } from '../support/settings.js';
import { printTable, torusJob, verdict, withProject } from './measure.js';

/** The throughput of two separate runs at once over that of one: all that two cores can give. */
async function sideBySide(): Promise<number> {
  const run = async () => {
    const engine = new Engine({ threads: 1 });
    const body = await engine.loadBody({ source: 'shape:wiggly-torus,cells=40' });
    const made = await engine.factor(body, settingsAt(0.97, 'soft', { order: 4, tolerance: 5e-7 }));
    made.close();
    await engine.close();
    return made.summary.seconds.total;
  };
  const alone = await run();
  return (2 * alone) / Math.max(...(await Promise.all([run(), run()])));
}

export async function scaling(): Promise<void> {
  const run = (cells: number, threads: number) =>
    withProject(`${torusJob(cells, 4)} --threads ${threads}`, (summary) => summary);
  const median = (threads: number) =>
    [0, 1, 2].map(() => run(40, threads)).sort((a, b) => a.seconds.total - b.seconds.total)[1];
  const [serial, small, large] = [median(1), median(2), run(127, 2)];
  const speedUp = serial.seconds.total / small.seconds.total;
  const [time, memory] = [
    large.seconds.total / small.seconds.total,
    large.peakBytes / small.peakBytes,
  ];
  printTable('Scaling on the torus, order 4', [
    ['Unknowns', 'Cores', 'Whole run s', 'Peak', 'Factors', 'Residual'],
    ...[serial, small, large].map((each) => [
      each.unknowns,
      each === serial ? 1 : 2,
      each.seconds.total.toFixed(1),
      formatBytes(each.peakBytes),
      formatBytes(each.factorBytes),
      `${each.residual.toExponential(1)} ${verdict(each.residual <= 5e-7)}`,
    ]),
  ]);
  console.log(`Two cores against one: ${speedUp.toFixed(2)}, ≥ 1.7 ${verdict(speedUp >= 1.7)}`);
  console.log(`Two separate runs at once, against one: ${(await sideBySide()).toFixed(2)}`);
  console.log(
    `Ten times the unknowns: time ${time.toFixed(1)}, memory ${memory.toFixed(1)}, ≤ 11 ${verdict(Math.max(time, memory) <= 11)}`,
  );
}

/** Runs the schedule for 64 cores on one, and times each task and each iteration of its loops. */
async function taskGraph() {
  const engine = new Engine({ threads: 1 });
  const body = await engine.loadBody({ source: 'shape:wiggly-torus,cells=80' });
  const factorization = await engine.factor(
    body,
    settingsAt(0.97, 'soft', { order: 4, tolerance: 5e-7 }),
    { scheduledThreads: 64 },
  );
  factorization.close();
  await engine.close();
  const { levels } = factorization.summary;
  const total = {
    level: 'All',
    boxes: '',
    work: sum(levels.map(({ work }) => work)),
    span: sum(levels.map(({ span }) => span)),
  };
  return { levels, total, cores: total.work / total.span };
}

export async function criticalPath(): Promise<void> {
  const runs = [await taskGraph(), await taskGraph(), await taskGraph()];
  const { levels, total, cores } = runs.toSorted((a, b) => a.cores - b.cores)[1];
  printTable('The task graph for 64 cores: torus, order 4, n = 128,000', [
    ['Level', 'Boxes', 'Work s', 'Critical path s', 'Cores kept busy'],
    ...[...levels, total].map(({ level, boxes, work, span }) => [
      level || 'root',
      boxes,
      work.toFixed(2),
      span.toFixed(2),
      (work / span).toFixed(1),
    ]),
  ]);
  console.log(
    `Work over critical path, in three runs: ${runs.map((run) => run.cores.toFixed(1)).join(', ')}; median ≥ 32 ${verdict(cores >= 32)}`,
  );
}
