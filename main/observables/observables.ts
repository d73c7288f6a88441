// From the questions of a study to their datasets.
import { InputError } from '../../common/input-error.js';
import { convertedArray, type Convention } from '../contract/convention.js';
import { frequencyAxis, type Dataset } from '../contract/dataset.js';
import { formatNumber } from '../contract/format.js';
import { isGas, referencePressure } from '../contract/level.js';
import { isMoving, type Question, type Wanted } from '../contract/question.js';
import type { Factorization, Need, SolveOptions } from '../engine/factorization.js';
import { withFloor } from './floor.js';
import * as kinds from './kinds.js';
import type { Measured, Observable, Posed, Surroundings } from './observable.js';
import { withUnresolved } from './unresolved.js';
import { verdictOn } from './verdict.js';
import { withBodyError } from './body-error.js';
import type { Checked } from '../../solver/check/measurement.js';
import { isDeepStrictEqual } from 'node:util';
import { withCoupling } from './drivers/coupling.js';
import { modalPart, SHORTER_SUM, withTruncation } from './dry-modes.js';

/** By kind. */
export const observables = new Map(Object.entries(kinds) as [string, Observable<Wanted['kind']>][]);

export function observableOf({
  result: { kind },
}: Pick<Question, 'result'>): Observable<Wanted['kind']> {
  const observable = observables.get(kind);
  if (!observable) throw new InputError(`There is no result of the kind ${JSON.stringify(kind)}.`);
  return observable;
}

/** At the factorization's frequency. Questions that aim at one accuracy are solved and checked together. */
export async function measure(
  factorization: Factorization,
  questions: Question[],
  {
    isLive,
    ...job
  }: Omit<SolveOptions, 'accuracy' | 'unchecked' | 'modes'> & Pick<Posed, 'isLive'>,
): Promise<Dataset[]> {
  const { body, settings } = factorization;
  const problem = { body, settings, isLive };
  const readings = questions.map((each) =>
    withCoupling(observableOf(each).declare(problem, each), problem, each),
  );
  const datasets = new Array<Dataset>(questions.length);
  for (const [first, { accuracy, unchecked, modes }] of questions.entries()) {
    if (first in datasets) continue;
    const alike = [...questions.keys()].filter(
      (at) =>
        questions[at].accuracy === accuracy &&
        !questions[at].unchecked === !unchecked &&
        isDeepStrictEqual(questions[at].modes, modes),
    );
    const options = { ...job, accuracy, unchecked, modes: modes && modalPart(body, modes) };
    const asked = alike.flatMap((at) => readings[at].needs);
    // The outputs of the same drivers all need their reactions.
    const firstOf = (need: Need): Need =>
      asked.find((other) => need.kind === 'reactions' && isDeepStrictEqual(other, need)) ?? need;
    const needs = [...new Set(asked.map(firstOf))];
    const answers = await factorization.answerAll(needs, options);
    const sums: (typeof answers)[] = [];
    for (const share of modes && !unchecked ? [1, SHORTER_SUM] : [])
      sums.push(
        await factorization.answerAll(needs, {
          ...job,
          unchecked: true,
          modes: modes && modalPart(body, modes, share),
        }),
      );
    for (const at of alike) {
      const ownOf = (all: typeof answers): typeof answers =>
        readings[at].needs.map((need) => all[needs.indexOf(firstOf(need))]);
      const own = ownOf(answers);
      datasets[at] = await datasetOf(
        factorization,
        questions[at],
        own,
        readings[at].read(own),
        options,
      );
      if (modes && !unchecked)
        datasets[at] = withTruncation(
          datasets[at],
          modes,
          settings.frequency,
          sums.map((all) => readings[at].read(ownOf(all))),
        );
    }
  }
  return datasets;
}

/** The warnings begin with those of the factorization that still hold. */
async function datasetOf(
  factorization: Factorization,
  question: Question,
  answers: (Partial<Checked> & Pick<Dataset, 'witnesses'>)[],
  { axes, warnings: own = [], coupling, ...values }: Measured,
  options: SolveOptions,
): Promise<Dataset> {
  const { frequency, medium } = factorization.settings;
  const outcomes = answers.flatMap(({ outcome }) => outcome ?? []);
  const worst = outcomes.toSorted((a, b) => b.error - a.error).at(0);
  const { check, warnings } = verdictOn(factorization, worst, options);
  warnings.push(...new Set(answers.flatMap((answer) => answer.warnings ?? [])), ...own);
  const reshaped =
    check &&
    (await withBodyError(factorization, { axes, quantities: values.quantities }, check, options));
  warnings.push(...(reshaped?.warnings ?? []));
  const needsDensity =
    isMoving(question.excitation) ||
    values.quantities.some(({ unit }) => unit === 'W' || unit === 'm/s');
  if (needsDensity && isGas(medium) && medium.density > 500) {
    warnings.push(
      `The medium has the sound speed of a gas but a density of ${formatNumber(medium.density)} kg/m³, and this result depends on the density.`,
    );
  }
  const whole = (parts: Pick<Dataset, 'axes' | 'quantities'>): Dataset => ({
    ...parts,
    kind: question.result.kind,
    axes: [frequencyAxis([frequency]), ...parts.axes],
    convention: 'physics',
    referencePressure: referencePressure(medium),
    check,
    warnings: [],
  });
  return {
    ...whole({ ...values, axes }),
    ...(coupling && { coupling: whole(coupling) }),
    ...(answers[0].witnesses && { witnesses: answers[0].witnesses }),
    ...reshaped,
    warnings,
  };
}

export function inConvention(dataset: Dataset, convention: Convention): Dataset {
  if (convention === dataset.convention) return dataset;
  const quantities = dataset.quantities.map((each) =>
    each.isComplex ? { ...each, values: convertedArray(each.values, 'engineering') } : each,
  );
  return { ...dataset, quantities, convention };
}

/** What the user asked for, from what was measured. A result in time has no convention. */
export function present(
  measured: Dataset,
  question: Question,
  surroundings: Surroundings,
): Dataset {
  const observable = observableOf(question);
  const floored = withFloor(question, measured);
  const dataset = observable.frequencies ? floored : inConvention(floored, question.convention);
  return withUnresolved(observable.present?.(dataset, question, surroundings) ?? dataset);
}
