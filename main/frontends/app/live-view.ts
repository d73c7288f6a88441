// What follows the pointer: one unchecked solve, for the surface and the pattern together.
import { convertedArray } from '../../contract/convention.js';
import type { Probe } from '../../contract/requests.js';
import type { Question } from '../../contract/question.js';
import type { Engine } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
import { stacked } from '../../observables/result.js';
import { studyOn } from '../../study/document.js';
import { runStudy } from '../../study/run.js';

/** `question` asks for the pattern of one drive. */
export async function liveView(
  engine: Engine,
  factorization: Factorization,
  question: Question,
): Promise<Probe> {
  const pattern = { ...question, errors: false, unchecked: true };
  const questions: Question[] = [{ ...pattern, result: { kind: 'surface' } }];
  if (!factorization.settings.interior) questions.push(pattern);
  const { results } = await runStudy(studyOn(factorization, questions), {
    engine,
    factorization,
    isLive: true,
  });
  const [{ quantities, warnings }, far] = results.map(stacked);
  const [{ name, values }] = quantities;
  const motion = quantities.find((each) => each.name === 'motion');
  return {
    quantity: name === 'velocity' ? 'velocity' : 'pressure',
    surface: Float32Array.from(convertedArray(values, question.convention)),
    motion: motion && Float32Array.from(convertedArray(motion.values, question.convention)),
    pattern: far,
    warnings,
  };
}
