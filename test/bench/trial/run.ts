import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Engine } from '../../../main/engine/engine.js';
import { stopwatch } from '../../../main/engine/stopwatch.js';
import { median, moduli } from '../../../solver/check/value-errors.js';
import { difference, norm } from '../../../common/complex.js';
import { projectRoot } from '../../support/project-root.js';
import {
  AZIMUTHS,
  bodyOf,
  capped,
  drawProblems,
  questionOf,
  settingsOf,
  valuesOf,
} from '../../support/revolved-bodies.js';
import { hasShared, sharedDirectory } from '../../support/shared.js';
import { printTable, verdict } from '../measure.js';

/** A smaller error is within that of the mesh and of the reference. */
const LEAST_ERROR_JUDGED = 1e-3;

/** 40 wavelengths long and seen end on, where the echo is far weaker than the forward lobe. */
const longHull = {
  name: 'long hull',
  profile: capped(1, 0.1, 90),
  meshing: { size: 0.025 },
  wavenumber: 40 * Math.PI,
};

export interface Outcome {
  name: string;
  /** Relative, in L². */
  error: number;
  stated: number;
  isWarned: boolean;
  /** Stated over true, for each value whose true error is large enough to judge. */
  ratios: number[];
}

export function outcomeOf(
  name: string,
  { values, errorEstimates = new Float64Array(), warnings }: Awaited<ReturnType<typeof valuesOf>>,
  right: Float64Array,
): Outcome {
  const [errors, sizes] = [moduli(difference(values, right)), moduli(right)];
  const isJudged = (at: number) =>
    errors[at] > LEAST_ERROR_JUDGED * Math.max(sizes[at], median(sizes));
  return {
    name,
    error: norm(errors) / norm(right),
    stated: norm(errorEstimates) / norm(right),
    isWarned: warnings.length > 0,
    ratios: [...errors.keys()].filter(isJudged).map((at) => errorEstimates[at] / errors[at]),
  };
}

export function printOutcomes(title: string, outcomes: Outcome[]): void {
  const silent = outcomes.filter(({ error, isWarned }) => error > 0.02 && !isWarned).length;
  const within = outcomes.filter(({ error }) => error <= 0.01).length;
  const ratios = outcomes
    .filter(({ error }) => error > LEAST_ERROR_JUDGED)
    .map(({ error, stated }) => stated / error);
  const ofValues = outcomes.flatMap((outcome) => outcome.ratios);
  const judge = (name: string, all: number[]) => {
    const [least, middle] = [Math.min(...all), median(Float64Array.from(all))];
    const text = `${all.length} judged: least ${least.toFixed(2)}, median ${middle.toFixed(2)}`;
    return [`Stated over true error, ${name}`, text, verdict(least >= 1 / 3 && middle <= 5)];
  };
  printTable(title, [
    ['Over 2 % without a warning', silent, verdict(silent === 0)],
    ['Within 1 %', `${within} of ${outcomes.length}`, verdict(within >= 0.9 * outcomes.length)],
    [
      'Largest error',
      `${(100 * Math.max(...outcomes.map(({ error }) => error))).toPrecision(2)} %`,
      '',
    ],
    judge('by body', ratios),
    judge('by value', ofValues),
  ]);
}

export function printOutcome(
  { name, error, stated, isWarned, ratios }: Outcome,
  detail: string,
): void {
  const percent = (share: number) => `${(100 * share).toPrecision(2)} %`;
  const least = ratios.length > 0 ? `, least ratio ${Math.min(...ratios).toFixed(2)}` : '';
  console.log(
    `${name}: off by ${percent(error)}, stated ${percent(stated)}${least}${isWarned ? ', warned' : ''}; ${detail}`,
  );
}

/** Generated bodies of revolution at default settings, against an axisymmetric solver. */
export async function trial(): Promise<void> {
  if (!hasShared) return console.log('\nThe reference solver is absent, so the trial is skipped.');
  const {
    ECHOLU_TRIAL_SEED: seed = '1',
    ECHOLU_TRIAL_BODIES: count = '44',
    ECHOLU_TRIAL_KIND: only = '',
  } = process.env;
  const problems = [...drawProblems(Number(seed), Number(count)), longHull]
    .map((problem, index) =>
      // In the second half, an open face across each mouth makes the inside a space of its own.
      'mouth' in problem && index >= Number(count) / 2
        ? { ...problem, index, isAssembly: true, name: `${problem.name}, as an assembly` }
        : { ...problem, index },
    )
    .filter(({ index, name }) => new RegExp(only).test(`${index} ${name}`));
  const references = execFileSync(
    'python3',
    [join(projectRoot, 'test/bench/trial/reference.py'), join(sharedDirectory, 'tools')],
    {
      input: JSON.stringify(problems.map((problem) => ({ ...problem, azimuths: AZIMUTHS }))),
      encoding: 'utf8',
    },
  ).split('\n');

  const engine = new Engine();
  const outcomes: Outcome[] = [];
  for (const [at, { index, ...drawn }] of problems.entries()) {
    const { wavenumber, values } = JSON.parse(references[at]);
    const problem = { ...drawn, wavenumber };
    const elapsed = stopwatch();
    // Every other body is factored as a response would do it.
    const factorization = await engine.factor(bodyOf(problem), settingsOf(problem), {
      isSingleUse: index % 2 === 1,
    });
    const factoring = elapsed();
    const found = await valuesOf(factorization, questionOf(problem));
    factorization.close();
    const name = `${index} ${problem.name}${problem.meshing.sides ? ', flat' : ''}`;
    outcomes.push(outcomeOf(name, found, Float64Array.from(values)));
    const seconds = `${factoring.toFixed(1)} + ${(elapsed() - factoring).toFixed(1)} s`;
    printOutcome(
      outcomes[at],
      `k = ${wavenumber.toPrecision(3)}, n = ${factorization.summary.unknowns}, ${seconds}`,
    );
  }
  await engine.close();
  printOutcomes(`The trial of seed ${seed}`, outcomes);
}
