// What follows the pointer: one unchecked solve, for the surface and the pattern together.
import { convertedArray } from '../../contract/convention.js';
import type { Dataset } from '../../contract/dataset.js';
import type { Question } from '../../contract/question.js';
import type { Engine } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
import { stacked } from '../../observables/result.js';
import { studyOn } from '../../study/document.js';
import { runStudy } from '../../study/run.js';

export interface LiveView {
  /** The total pressure in Pa or, on a soft body, the normal velocity times ρc. */
  quantity: 'pressure' | 'velocity';
  /** For e^(−iωt): real and imaginary parts in turn, for each vertex of the patches' display mesh. */
  surface: Float32Array;
  /** Absent for an interior. */
  pattern?: Dataset;
  warnings: string[];
}

/** `question` asks for the pattern of one drive. */
export async function liveView(
  engine: Engine,
  factorization: Factorization,
  question: Question,
): Promise<LiveView> {
  const pattern = { ...question, errors: false, unchecked: true };
  const questions: Question[] = [{ ...pattern, result: { kind: 'surface' } }];
  if (!factorization.settings.interior) questions.push(pattern);
  const { results } = await runStudy(studyOn(factorization, questions), {
    engine,
    factorization,
    isLive: true,
  });
  const [
    {
      quantities: [{ name, values }],
      warnings,
    },
    far,
  ] = results.map(stacked);
  return {
    quantity: name === 'velocity' ? 'velocity' : 'pressure',
    surface: Float32Array.from(convertedArray(values, question.convention)),
    pattern: far,
    warnings,
  };
}
