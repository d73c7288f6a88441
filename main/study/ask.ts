import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import type { GivenSettings } from '../contract/region-groups.js';
import type { Dataset } from '../contract/dataset.js';
import type { Question } from '../contract/question.js';
import type { Engine } from '../engine/engine.js';
import type { Factorization } from '../engine/factorization.js';
import type { JobOptions } from '../engine/job.js';
import { studyOn } from './document.js';
import { stacked } from '../observables/result.js';
import { runStudy, type RunOptions } from './run.js';
import { solvableStudy } from './solvable.js';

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

/** Runs the study that asks nothing, and keeps its factors. The caller closes them. */
export async function factorStudy(
  engine: Engine,
  body: Body,
  settings: GivenSettings<Settings>,
  options: Omit<RunOptions, 'engine'> = {},
): Promise<Factorization> {
  const study = { body, settings, frequencies: [settings.frequency], questions: [] };
  const { factorization } = await runStudy(await solvableStudy(study, engine, options.signal), {
    ...options,
    engine,
    keepsFactors: true,
  });
  if (!factorization) throw new Error('The run kept no factors.');
  return factorization;
}
