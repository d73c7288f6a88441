// The level at 1 m, in directions that may count from the source's own axis.
import { directionOfVector } from '../contract/directions.js';
import { directionList, isOriented } from '../contract/question.js';
import { measureToward } from './directivity.js';
import { farFieldValues, levels as plainLevels } from './far-field.js';
import { angles } from './loads.js';
import type { Observable } from './observable.js';
import { orientationOf, toward } from './orientation.js';

export const levels: Observable<'levels'> = {
  ...plainLevels,

  /** What is measured has the model's own angles, by which its travel delay is known. */
  async measure(factorization, question, options) {
    if (!isOriented(question)) return plainLevels.measure(factorization, question, options);
    const orientation = orientationOf(factorization, question);
    const ways = directionList(question.result.receivers).map((each) => toward(orientation, each));
    const coordinates = angles('receiver_', ways.map(directionOfVector));
    return {
      ...(await measureToward(factorization, question, ways, options)),
      axes: [{ name: 'receiver', coordinates }],
    };
  },

  present(dataset, question, surroundings) {
    const asked = farFieldValues('none', question.result.receivers, new Float64Array()).axes[1];
    const own = isOriented(question) ? { ...dataset, axes: [dataset.axes[0], asked] } : dataset;
    return plainLevels.present?.(own, question, surroundings) ?? own;
  },
};
