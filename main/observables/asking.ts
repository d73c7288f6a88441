// Which questions make sense, by what each observable says of itself.
import * as z from 'zod';
import { directionCount, maximumDirections } from '../contract/directions.js';
import { formatCount } from '../contract/format.js';
import {
  isDriven,
  keysIn,
  questionSchema,
  resultKeys,
  type Question,
  type Wanted,
} from '../contract/question.js';
import { waveCount } from './loads.js';
import { observableOf, observables } from './observables.js';

const [firstKind, ...otherKinds] = [...observables].map(([kind, { keys, optionalKeys = [] }]) =>
  z.object({
    kind: z.literal(kind),
    ...Object.fromEntries(keys.map((key) => [key, resultKeys.shape[key]])),
    ...Object.fromEntries(optionalKeys.map((key) => [key, resultKeys.shape[key].optional()])),
  }),
);

/** For what a user wrote: each kind of result has its own keys, and no others. */
export const writtenQuestionFields = questionSchema.extend({
  result: z.discriminatedUnion('kind', [firstKind, ...otherKinds]) as z.ZodType<Wanted, Wanted>,
});

export const writtenQuestionSchema = writtenQuestionFields.superRefine((question, context) => {
  const objection = objectionTo(question);
  if (objection) context.addIssue(objection);
});

/** Why a question cannot be answered, on any body. */
export function objectionTo(question: Question): string | undefined {
  const { excitation, result, errors, unchecked } = question;
  const observable = observableOf(question);
  const missing = observable.keys.find((key) => !(key in result));
  if (missing) return `That result needs its ${missing}.`;
  if (errors && unchecked) return 'An unchecked answer has no errors to give.';
  if (observable.isDriven && !isDriven(excitation))
    return 'That result is for a vibration or for point sources. A plane wave has a far field and totals.';
  const own = observable.objection?.(question);
  if (own) return own;
  const { receivers, points = [] } = keysIn(question);
  if (excitation.kind === 'monostatic' && !receivers && !observable.excitation)
    return 'A monostatic sweep gives only a far field. Give the direction of the source.';
  const drives =
    result.kind === 'impulseResponses' && excitation.kind === 'pointSources'
      ? excitation.sources.length
      : waveCount(excitation);
  return drives * (receivers ? directionCount(receivers) : points.length / 3) > maximumDirections
    ? `There may be at most ${formatCount(maximumDirections)} pairs of source and receiver.`
    : undefined;
}
