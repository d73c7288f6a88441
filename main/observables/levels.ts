// The level at 1 m, in directions that may count from the source's own axis.
import { decibels, derived } from '../contract/dataset.js';
import { directionOfVector } from '../contract/directions.js';
import { directionList, isOriented } from '../contract/question.js';
import { farFieldReading, farFieldValues, readingToward } from './far-field.js';
import { angles } from './loads.js';
import { andThen, type Observable } from './observable.js';
import { orientationOf, toward } from './orientation.js';

export const levels: Observable<'levels'> = {
  title: 'Level at 1 m',
  keys: ['receivers'],
  optionalKeys: ['axis', 'up', 'isMap', 'withDirect'],
  flag: 'the far field at --azimuth as a level and a phase at 1 m',
  isDriven: true,

  /** What is measured has the model's own angles, by which its travel delay is known. */
  declare(problem, question) {
    const { receivers, withDirect = true } = question.result;
    if (!isOriented(question))
      return andThen(farFieldReading(problem, question, { receivers, withDirect }), (measured) => ({
        ...measured,
        axes: measured.axes.slice(1),
      }));
    const orientation = orientationOf(problem, question);
    const ways = directionList(receivers).map((each) => toward(orientation, each));
    const coordinates = angles('receiver_', ways.map(directionOfVector));
    return readingToward(problem, question, ways, [{ name: 'receiver', coordinates }], {
      withDirect,
    });
  },

  present(dataset, question) {
    const asked = farFieldValues('none', question.result.receivers, new Float64Array()).axes[1];
    const pressure = { ...dataset.quantities[0], name: 'pressure_at_1m', unit: 'Pa' };
    const { values } = pressure;
    const phase = derived(
      pressure,
      'phase',
      'deg',
      (row) => (180 / Math.PI) * Math.atan2(values[2 * row + 1], values[2 * row]),
    );
    const level = decibels(pressure, 'level_at_1m', Math.SQRT2 * dataset.referencePressure);
    return {
      ...dataset,
      axes: [dataset.axes[0], asked],
      quantities: [pressure, level, ...(pressure.isComplex ? [phase] : [])],
    };
  },
};
