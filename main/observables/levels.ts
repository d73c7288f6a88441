// The level at 1 m, in directions that may count from the source's own axis.
import { countOf, decibels, type Axis } from '../contract/dataset.js';
import { directionOfVector, type DirectionGrid } from '../contract/directions.js';
import { directionList, isOriented } from '../contract/question.js';
import { remembered } from '../contract/remembered.js';
import { farFieldReading, farFieldValues, readingToward } from './far-field.js';
import { angles } from './loads.js';
import { andThen, type Observable } from './observable.js';
import { orientationOf, toward } from './orientation.js';

const askedAxis = remembered(
  (receivers: DirectionGrid): Axis => farFieldValues('none', receivers, new Float64Array()).axes[1],
);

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
    const pressure = { ...dataset.quantities[0], name: 'pressure_at_1m', unit: 'Pa' };
    const { values } = pressure;
    const [phases, sizes] = [0, 1].map(() => new Float64Array(countOf(pressure)));
    // One plain loop, since a map runs through it at each step of a drag.
    for (let row = 0; row < sizes.length && pressure.isComplex; row++) {
      phases[row] = (180 / Math.PI) * Math.atan2(values[2 * row + 1], values[2 * row]);
      sizes[row] = Math.sqrt(values[2 * row] ** 2 + values[2 * row + 1] ** 2);
    }
    const phase = { name: 'phase', unit: 'deg', values: phases };
    const size = pressure.isComplex ? { ...pressure, isComplex: false, values: sizes } : pressure;
    const level = decibels(size, 'level_at_1m', Math.SQRT2 * dataset.referencePressure);
    return {
      ...dataset,
      axes: [dataset.axes[0], askedAxis(question.result.receivers)],
      quantities: [pressure, level, ...(pressure.isComplex ? [phase] : [])],
    };
  },
};
