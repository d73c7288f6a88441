import type { Question } from '../../main/contract/question.js';
import type { Factorization } from '../../main/engine/factorization.js';
import { measure, present } from '../../main/observables/observables.js';
import { answerOf } from '../../main/frontends/api/answer.js';

export async function datasetFor(factorization: Factorization, question: Question) {
  const { body, settings } = factorization;
  const surroundings = { bounds: body.report.bounds, soundSpeed: settings.medium.soundSpeed };
  return present((await measure(factorization, [question], {}))[0], question, surroundings);
}

export async function answer(factorization: Factorization, question: Question) {
  return answerOf(await datasetFor(factorization, question), question);
}
