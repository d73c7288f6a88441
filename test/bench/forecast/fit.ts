// Fits the forecast's constants to runs.jsonl, which is a copy of the benchmark's output/runs.jsonl.
// Every third run is left out of the fit, and judges it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { sum } from '../../../geometry/measure.js';
import { bodyFrom, bodyOptions } from '../../../main/frontends/cli/body-options.js';
import { threadsOption } from '../../../main/frontends/cli/options.js';
import { settingsFrom, settingsOptions } from '../../../main/frontends/cli/settings-options.js';
import { Engine } from '../../../main/engine/engine.js';
import type { Constants } from '../../../solver/forecast/constants.js';
import { costsOf } from '../../../solver/forecast/costs.js';
import { sizeJob } from '../../../solver/forecast/forecast.js';
import { projectRoot } from '../../support/project-root.js';
import { printTable, verdict } from '../measure.js';
import { leastSquares } from './least-squares.js';
import type { Run } from './runs.js';
import { modelOf } from '../../../solver/model.js';

/** Round first guesses. A weak pull toward them settles the constants that the runs leave open. */
const OF_RANKS = {
  rankPerDigit: 0.5,
  rankPerWave: 1,
  bendGain: 2.5,
  bendPower: 0.7,
  proxyRank: 0.4,
  trueRowsShare: 0.9,
  trueRowsRank: 0.08,
  fullShell: 6,
  knee: 2.5,
};
const OF_COSTS = {
  ownEntries: 2.5,
  nearEntries: 0.13,
  leastEntries: 13,
  ownSeconds: 1e-9,
  nearSeconds: 2e-10,
  rootPower: 0.35,
  rootSeconds: 1e-7,
  rootCubedSeconds: 5e-12,
  processBytes: 150000000.0,
  unknownBytes: 1000,
  triangleBytes: 600,
  correctionEntries: 18,
  updateShare: 0.6,
  deferredShare: 1,
  gapBytes: 7500,
  frontShare: 1.5,
  farRowBytes: 30,
  checkUnknownBytes: 8000,
  checkCorrectionBytes: 100,
  checkBytesPower: 0.1,
  imageBytesPower: 0.5,
  unknownSeconds: 4e-5,
  correctionSeconds: 4e-6,
  doubleSlowing: 2,
  checkUnknownSeconds: 0.0002,
  checkCorrectionSeconds: 5e-6,
  checkSecondsPower: 1,
  imageSecondsPower: 0.7,
};
const PULL = 0.25;

async function sized(run: Run, engine: Engine) {
  const command = new Command().argument('<body>');
  for (const option of [...bodyOptions(), ...settingsOptions(), threadsOption()])
    command.addOption(option);
  const options = command.parse(run.job.split(' '), { from: 'user' }).opts();
  const [source] = command.args;
  const body = await bodyFrom(
    engine,
    source.startsWith('shape:') ? source : join(projectRoot, source),
    options,
    new AbortController().signal,
  );
  return {
    run,
    ...sizeJob(modelOf(body, settingsFrom(options)), settingsFrom(options), options.threads ?? 2),
  };
}

/** Fits the logarithms of the constants, so that each stays positive. */
function fitted<Some extends Partial<Constants>>(
  start: Some,
  misfits: (constants: Some) => number[],
  steps: number,
): Some {
  const at = (shifts: number[]) =>
    Object.fromEntries(
      Object.entries(start).map(([name, value], index) => [name, value * Math.exp(shifts[index])]),
    ) as Some;
  return at(
    leastSquares(
      (shifts) => [...misfits(at(shifts)), ...shifts.map((shift) => PULL * shift)],
      Object.keys(start).length,
      steps,
    ),
  );
}

export async function fitForecast(): Promise<void> {
  const engine = new Engine({ threads: 1 });
  const cases: Awaited<ReturnType<typeof sized>>[] = [];
  for (const line of readFileSync(join(projectRoot, 'test/bench/forecast/runs.jsonl'), 'utf8')
    .trim()
    .split('\n'))
    cases.push(await sized(JSON.parse(line), engine));
  await engine.close();
  const isLeftOut = (at: number) => at % 3 === 2;

  // Only the ranks call for a new rehearsal.
  const rehearsalsByRanks = new Map<string, ReturnType<(typeof cases)[number]['rehearsed']>[]>();
  const ratiosWith = (trial: Constants) => {
    const key = Object.keys(OF_RANKS)
      .map((name) => trial[name])
      .join();
    if (!rehearsalsByRanks.has(key))
      rehearsalsByRanks.set(
        key,
        cases.map(({ rehearsed }) => rehearsed(trial)),
      );
    return rehearsalsByRanks.get(key).map((rehearsal, at) => {
      const { run, work } = cases[at];
      const { factorBytes, workspaceBytes, seconds } = costsOf(work, rehearsal, trial);
      return {
        root: (rehearsal.root + 500) / (run.root + 500),
        memory: workspaceBytes / run.peakBytes,
        factors: factorBytes / run.factorBytes,
        time: sum(seconds) / sum(run.seconds),
        phases: seconds.map((each, phase) => each / run.seconds[phase]),
      };
    });
  };
  // A run that the check refined was factored twice, which no forecast can know.
  const isRefined = (at: number) =>
    Math.abs(cases[at].run.unknowns / cases[at].work.unknowns - 1) > 0.05;
  const misfitsOf = (trial: Constants) =>
    ratiosWith(trial).flatMap(({ root, memory, factors, time, phases }, at) => {
      // Memory matters most, and most of all in the large runs.
      const weight = (cases[at].run.peakBytes / 5e8) ** 0.25;
      const misfits = [root, memory ** 4, factors ** 1.5, time, ...phases.map(Math.sqrt)];
      return isLeftOut(at) || isRefined(at) ? [] : misfits.map((ratio) => weight * Math.log(ratio));
    });
  // A rehearsal jumps with its ranks, which stalls the fit. So the costs are then fitted alone.
  const first = fitted({ ...OF_RANKS, ...OF_COSTS }, misfitsOf, 5);
  const constants = {
    ...first,
    ...fitted(OF_COSTS, (costs) => misfitsOf({ ...first, ...costs }), 40),
  };

  const rounded = Object.entries(constants).map(([name, value]) => [
    name,
    Number(value.toPrecision(3)),
  ]);
  writeFileSync(
    join(projectRoot, 'solver/forecast/constants.json'),
    `${JSON.stringify(Object.fromEntries(rounded), null, 2)}\n`,
  );
  printTable('The forecast over each recorded run: memory within 25 %, time within a factor of 2', [
    ['Job', 'Unknowns', 'Root', 'Factors', 'Memory', 'Time', 'If left out'],
    ...ratiosWith(constants).map(({ root, memory, factors, time }, at) => [
      cases[at].run.job.replace('assets/examples/', '').slice(0, 70),
      `${cases[at].run.unknowns}${isRefined(at) ? ', refined' : ''}`,
      ...[root, factors, memory, time].map((each) => each.toFixed(2)),
      isLeftOut(at) ? verdict(Math.abs(memory - 1) <= 0.25 && time >= 0.5 && time <= 2) : '',
    ]),
  ]);
}
