import type { Dataset } from '../contract/dataset.js';
import type { Question } from '../contract/question.js';
import type { Engine } from '../engine/engine.js';
import type { Factorization } from '../engine/factorization.js';
import type { JobOptions } from '../engine/job.js';
import { studyOn } from './document.js';
import { stacked } from '../observables/result.js';
import { runStudy } from './run.js';

/** Runs the study that is one question on factors that are there already. */
export async function ask(
  engine: Engine,
  factorization: Factorization,
  question: Question,
  options: JobOptions = {},
): Promise<Dataset> {
  const { results } = await runStudy(studyOn(factorization, [question]), {
    ...options,
    engine,
    factorization,
  });
  return stacked(results[0]);
}
